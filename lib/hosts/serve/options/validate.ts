import * as problems from "../../../diagnostics/catalogue/serve";
import { DiagnosticError, type Problem } from "../../../diagnostics/diagnostic";
import type { DevServerOptions } from "./types";

/** The kinds of value that each option takes. A word in quotes is that very string. */
const OPTIONS: Record<keyof DevServerOptions, string> = {
  after: "function",
  allowedHosts: "string array",
  before: "function",
  ca: "string object array",
  cert: "string object array",
  client: "boolean object",
  clientLogLevel: "string",
  compress: "boolean",
  contentBase: "boolean string array",
  contentBasePublicPath: "string array",
  devMiddleware: "object",
  disableHostCheck: "boolean",
  headers: "object array function",
  historyApiFallback: "boolean object",
  host: "string",
  hot: 'boolean "only"',
  hotOnly: "boolean",
  https: "boolean object",
  index: "boolean string",
  inline: "boolean",
  key: "string object array",
  liveReload: "boolean",
  mimeTypes: "object",
  noInfo: "boolean",
  onAfterSetupMiddleware: "function",
  onBeforeSetupMiddleware: "function",
  onListening: "function",
  open: "boolean string object array",
  openPage: "string array",
  overlay: "boolean object",
  pfx: "string object array",
  port: "number string",
  progress: "boolean",
  proxy: "object array",
  public: "string",
  publicPath: "string",
  quiet: "boolean",
  serveIndex: "boolean",
  server: '"http" "https" object',
  setup: "function",
  setupExitSignals: "boolean",
  setupMiddlewares: "function",
  sockHost: "string",
  sockPath: "string",
  sockPort: "number string",
  static: "boolean string object array",
  staticOptions: "object",
  stats: "boolean string object",
  useLocalIp: "boolean",
  watchContentBase: "boolean",
  watchFiles: "string object array",
  watchOptions: "object",
  webSocketServer: 'boolean "ws" object',
  writeToDisk: "boolean function",
};

const NESTED: Record<string, Record<string, string>> = {
  client: {
    logging: '"none" "error" "warn" "info" "log" "verbose"',
    overlay: "boolean object",
    progress: "boolean string",
    reconnect: "boolean number",
    webSocketTransport: '"ws"',
    webSocketURL: "string object",
  },
  "client.overlay": {
    errors: "boolean function",
    warnings: "boolean function",
    runtimeErrors: "boolean",
    trustedTypesPolicyName: "string",
  },
  "client.webSocketURL": {
    protocol: "string",
    hostname: "string",
    port: "number string",
    pathname: "string",
    username: "string",
    password: "string",
  },
  devMiddleware: {
    headers: OPTIONS.headers,
    index: OPTIONS.index,
    mimeTypes: OPTIONS.mimeTypes,
    publicPath: OPTIONS.publicPath,
    stats: OPTIONS.stats,
    writeToDisk: OPTIONS.writeToDisk,
  },
  server: { type: '"http" "https"', options: "object" },
  static: {
    directory: "string",
    publicPath: "string array",
    serveIndex: "boolean object",
    staticOptions: "object",
    watch: "boolean object",
  },
  watchFiles: { paths: "string array", options: "object" },
  webSocketServer: { type: '"ws"', options: "object" },
  "webSocketServer.options": { path: "string" },
};

/** webpack-dev-server's options that have no equal here. */
const UNSUPPORTED = new Set([
  "app",
  "bonjour",
  "filename",
  "http2",
  "ipc",
  "lazy",
  "magicHtml",
  "socket",
  "transportMode",
]);

function check(given: object, table: Record<string, string>, prefix: string): Problem[] {
  return Object.entries(given).flatMap(([key, value]: [string, unknown]) => {
    const name = prefix + key;
    if (value === undefined || value === null || (UNSUPPORTED.has(name) && value === false)) return [];
    if (UNSUPPORTED.has(name)) return [problems.unsupportedOption(name)];
    if (!Object.hasOwn(table, key)) return [problems.unknownOption(name, key, Object.keys(table))];
    const kinds = table[key].split(" ");
    const isAccepted =
      kinds.includes(Array.isArray(value) ? "array" : typeof value) ||
      (typeof value === "string" && kinds.includes(`"${value}"`));
    if (!isAccepted) return [problems.wrongOption(name, kinds)];
    const members = NESTED[name] ? [value].flat().filter((member) => typeof member === "object") : [];
    return members.flatMap((member) => check(member ?? {}, NESTED[name], `${name}.`));
  });
}

export function validateOptions(options: DevServerOptions): void {
  const found = check(options, OPTIONS, "");
  const { port } = options;
  if (found.length === 0 && port != null && port !== "auto" && !(/^\d+$/.test(String(port)) && Number(port) < 65536)) {
    found.push(problems.wrongOption("port", ["number from 0 to 65535", '"auto"']));
  }
  if (found.length > 0) throw new DiagnosticError(found);
}
