import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import os from "node:os";
import { cannotListen, unreadableCertificate } from "../../diagnostics/catalogue/serve";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import type { ServeOptions } from "./options/types";

const FIRST_PORT = 8080;
const PORTS_TO_TRY = 100;

export async function createServer(
  { server }: ServeOptions,
  context: string,
  listener: http.RequestListener,
): Promise<http.Server> {
  const { type, options = {} } = typeof server === "object" ? server : { type: server };
  if (type !== "https") return http.createServer(listener);
  const tls = await (require("./certificate") as typeof import("./certificate")).tlsOptionsOf(options, context);
  try {
    return (require("node:https") as typeof import("node:https")).createServer(tls, listener);
  } catch (cause) {
    throw new DiagnosticError([unreadableCertificate("key or cert", cause)]);
  }
}

function addressOf(host = "localhost"): string {
  // `localhost` may mean ::1 alone, which tools that ask for 127.0.0.1 cannot reach.
  if (host === "localhost") return "127.0.0.1";
  if (!/^local-ip(?:v[46])?$/.test(host)) return host.replace(/^\[|\]$/g, "");
  const family = host === "local-ipv6" ? "IPv6" : "IPv4";
  const found = Object.values(os.networkInterfaces())
    .flat()
    .find((each) => each?.family === family && !each.internal && !each.scopeid);
  return found?.address ?? (family === "IPv6" ? "::1" : "127.0.0.1");
}

/** Listens, on loopback unless `host` says otherwise, and gives the URL to open. */
export async function listen(server: http.Server, { host, port = "auto" }: ServeOptions): Promise<URL> {
  const address = addressOf(host);
  for (let candidate = port === "auto" ? FIRST_PORT : Number(port); !server.listening; candidate++) {
    try {
      await once(server.listen(candidate, address), "listening");
    } catch (error) {
      const mayTryNext = port === "auto" && candidate < FIRST_PORT + PORTS_TO_TRY;
      const cause = error as NodeJS.ErrnoException;
      if (!mayTryNext || cause.code !== "EADDRINUSE")
        throw new DiagnosticError([cannotListen(address, candidate, cause)]);
    }
  }
  const isLocal = host === undefined || ["localhost", "0.0.0.0", "::"].includes(host);
  const name = isLocal ? "localhost" : address.includes(":") ? `[${address}]` : address;
  return new URL(
    `${server instanceof http.Server ? "http" : "https"}://${name}:${(server.address() as AddressInfo).port}/`,
  );
}
