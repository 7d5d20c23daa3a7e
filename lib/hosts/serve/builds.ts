import type { HostInput, HostResult, HostWatcher } from "../../compat/bundler";
import type { Compiler } from "../../compat/compiler";
import type { MultiCompiler } from "../../compat/multi-compiler";
import type { WatchOptions } from "../../config/options";
import { type Diagnostic, DiagnosticError } from "../../diagnostics/diagnostic";
import { formatDiagnostic } from "../../diagnostics/format";
import { clientOptionsOf } from "./client-entry";
import type { MemoryOutput } from "./memory";
import type { ServeOptions } from "./options/types";
import { type Pages, shownProblemsOf } from "./pages";

/** What the tool that starts the server adds. */
export interface ServeHost {
  log?(text: string): void;
  onBuild?(error: Error | null, result?: HostResult): void;
  input?(): HostInput | Promise<HostInput>;
}

export const compilersOf = (bundler: Compiler | MultiCompiler): Compiler[] =>
  "compilers" in bundler ? bundler.compilers : [bundler];

function diagnosticsOfCrash(error: Error): readonly Diagnostic[] {
  return error instanceof DiagnosticError
    ? error.diagnostics
    : [{ severity: "error", code: "build-crashed", message: error.stack ?? error.message }];
}

/** Keeps building, and takes each result to the memory, the open pages and the terminal. */
export function startBuilds(
  bundler: Compiler | MultiCompiler,
  options: ServeOptions & { watchOptions?: WatchOptions },
  memory: MemoryOutput,
  pages: Pages,
  host: ServeHost & Required<Pick<ServeHost, "log">>,
): HostWatcher {
  const compilers = compilersOf(bundler);
  const { context } = compilers[0];
  const client = clientOptionsOf(options);
  const { writeToDisk, stats: statsOption } = options.devMiddleware ?? {};

  for (const compiler of compilers) {
    compiler.hooks.invalid.tap("DevServer", () => {
      memory.hold();
      pages.send({ type: "building" });
    });
    let lastStep: string;
    const tell = (fraction: number, step: string): void => {
      if (step !== lastStep)
        pages.send({ type: "progress", text: `${Math.round(fraction * 100)}% ${(lastStep = step)}` });
    };
    if (client.progress) compiler.progressListeners.push(tell);
  }

  async function take(result: HostResult): Promise<void> {
    const changed = result.changedFiles();
    const compilations = ("stats" in result.stats ? result.stats.stats : [result.stats]).map(
      ({ compilation }) => compilation,
    );
    memory.update(changed, compilations);
    if (typeof writeToDisk !== "function") return;
    const { writeFiles } = require("../../compat/write") as typeof import("../../compat/write");
    await writeFiles(changed.filter(({ path }) => writeToDisk(path)));
  }

  async function onBuild(crash: Error | null, result?: HostResult): Promise<void> {
    const error =
      crash ??
      (await take(result!).then(
        () => null,
        (thrown: Error) => thrown,
      ));
    memory.release();
    const diagnostics = error ? diagnosticsOfCrash(error) : result!.stats.diagnostics;
    const hashes = compilers.map(({ compilation }) => compilation?.hash ?? "");
    pages.send({ type: "built", hashes, pages: memory.pages, problems: shownProblemsOf(diagnostics, context, client) });
    const report = error
      ? diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, { context })).join("\n\n")
      : result!.stats.toString(statsOption);
    if (report) host.log(report);
    host.onBuild?.(error, result);
  }

  const input = async (): Promise<HostInput> => ({ ...(await host.input?.()), write: writeToDisk === true });
  return bundler.watchBuilds(input, onBuild, options.watchOptions);
}
