import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { stripVTControlCharacters } from "node:util";
import { type WebSocket, WebSocketServer } from "ws";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import { formatDiagnostic } from "../../diagnostics/format";
import type { ClientOptions } from "./options/types";
import type { Message, ShownProblem } from "./protocol";

/** More would fill the screen many times over. The terminal has them all. */
const MOST_PROBLEMS = 50;

export function shownProblemsOf(
  diagnostics: readonly Diagnostic[],
  context: string,
  { overlay = true }: ClientOptions,
): ShownProblem[] {
  const { errors = true, warnings = false } = typeof overlay === "object" ? overlay : { errors: overlay };
  return diagnostics
    .toSorted((a, b) => a.severity.localeCompare(b.severity))
    .slice(0, MOST_PROBLEMS)
    .map((diagnostic) => {
      const { severity } = diagnostic;
      const text = stripVTControlCharacters(formatDiagnostic(diagnostic, { context }));
      const filter = severity === "error" ? errors : warnings;
      return { severity, text, overlay: typeof filter === "function" ? filter(new Error(text)) : filter };
    });
}

/** The open pages. One that connects hears of the last build at once, and so catches up. */
export class Pages {
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: 1024 });
  private lastBuild: Message | undefined;

  get clients(): ReadonlySet<WebSocket> {
    return this.sockets.clients;
  }

  accept(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    this.sockets.handleUpgrade(request, socket, head, (client) => {
      client.on("error", () => client.terminate());
      if (this.lastBuild) client.send(JSON.stringify(this.lastBuild));
    });
  }

  send(message: Message | { type: string; data?: unknown }, clients: Iterable<WebSocket> = this.clients): void {
    if (message.type === "built") this.lastBuild = message as Message;
    if (message.type === "building") this.lastBuild = undefined;
    for (const client of clients) client.send(JSON.stringify(message));
  }
}
