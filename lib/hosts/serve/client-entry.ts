import path from "node:path";
import type { Entry } from "../../config/features";
import { wrongOption } from "../../diagnostics/catalogue/serve";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import type { ClientOptions, ServeOptions, WebSocketUrl } from "./options/types";
import type { ClientSettings } from "./protocol";

const VERBOSITY = { none: 0, error: 1, warn: 2, info: 3, log: 3, verbose: 3 };

export const clientOptionsOf = ({ client }: ServeOptions): ClientOptions => (typeof client === "object" ? client : {});

export function socketPathOf({ webSocketServer }: ServeOptions): string {
  return (typeof webSocketServer === "object" && webSocketServer.options?.path) || "/ws";
}

/** The parts of `client.webSocketURL` that were given. */
export function socketUrlOf(options: ServeOptions): WebSocketUrl {
  const { webSocketURL = {} } = clientOptionsOf(options);
  if (typeof webSocketURL !== "string") return webSocketURL;
  if (!URL.canParse(webSocketURL) || !webSocketURL.includes("://")) {
    throw new DiagnosticError([
      wrongOption("client.webSocketURL", ['URL such as "ws://example.test:8080/ws"', "object"]),
    ]);
  }
  const { protocol, hostname, port, pathname, username, password } = new URL(webSocketURL);
  const usualPort = protocol === "auto:" ? 0 : /s:$/.test(protocol) && protocol !== "ws:" ? 443 : 80;
  return {
    protocol,
    hostname,
    port: port || usualPort,
    pathname: pathname.length > 1 ? pathname : undefined,
    username,
    password,
  };
}

/** The entry that puts the client in front of a configuration's own entries. */
export function clientEntryOf(options: ServeOptions, index: number, serverUrl: URL): Entry {
  const { logging = "info", reconnect = true, overlay = true } = clientOptionsOf(options);
  const { protocol = serverUrl.protocol, hostname = "", port, pathname, username, password } = socketUrlOf(options);
  const ownPort = serverUrl.port || (serverUrl.protocol === "https:" ? 443 : 80);
  const settings: ClientSettings = {
    index,
    socket: {
      protocol: protocol.startsWith("auto") ? "" : protocol.replace(/^http/, "ws").replace(/:?$/, ":"),
      credentials: username ? `${username}:${password ?? ""}@` : "",
      hostname: /^(?:0\.0\.0\.0|\[?::\]?)$/.test(hostname) ? "" : hostname,
      port: String(Number(port ?? ownPort) || ""),
      pathname: (pathname ?? socketPathOf(options)).replace(/^\/?/, "/"),
    },
    hot: options.hot ?? true,
    liveReload: options.liveReload ?? true,
    verbosity: VERBOSITY[logging],
    reconnect: reconnect === true ? null : Number(reconnect),
    runtimeErrors: typeof overlay === "object" ? overlay.runtimeErrors !== false : overlay,
  };
  const query = encodeURIComponent(JSON.stringify(settings)).replaceAll("!", "%21");
  return { name: undefined, context: path.join(__dirname, "client"), import: [`!!./index.js?${query}`] };
}
