import type { ServerOptions } from "node:https";
import type { ChokidarOptions } from "chokidar";
import type { Options as HistoryOptions } from "connect-history-api-fallback";
import type { ErrorRequestHandler, Express, Request, RequestHandler, Response } from "express";
import type { Options as ProxyMiddlewareOptions } from "http-proxy-middleware";
import type { DevServer } from "..";

type OneOrMore<T> = T | readonly T[];

export interface NamedMiddleware {
  name?: string;
  path?: string;
  middleware: RequestHandler | ErrorRequestHandler;
}

export type Middleware = NamedMiddleware | NamedMiddleware["middleware"];

type HeaderList = Record<string, string | readonly string[]> | readonly { key: string; value: string }[];

export type Headers =
  HeaderList | ((request: Request, response: Response, server: DevServer) => HeaderList | undefined);

export interface StaticFolder {
  directory?: string;
  publicPath?: OneOrMore<string>;
  serveIndex?: boolean | import("serve-index").Options;
  staticOptions?: Parameters<(typeof import("express"))["static"]>[1];
  watch?: boolean | ChokidarOptions;
}

/** http-proxy-middleware's options, in the spellings of its versions 2 and 3. */
export type ProxyRule = ProxyMiddlewareOptions & {
  context?: ProxyMiddlewareOptions["pathFilter"];
  path?: ProxyMiddlewareOptions["pathFilter"];
  /** Gives a path to serve in place of the proxy's answer, or false for a 404. */
  bypass?(request: Request, response: Response, rule: ProxyRule): unknown;
  logLevel?: string;
};

export interface WebSocketUrl {
  protocol?: string;
  hostname?: string;
  port?: number | string;
  pathname?: string;
  username?: string;
  password?: string;
}

type OverlayFilter = boolean | ((problem: Error) => boolean);

export interface ClientOptions {
  logging?: "none" | "error" | "warn" | "info" | "log" | "verbose";
  overlay?:
    | boolean
    | { errors?: OverlayFilter; warnings?: OverlayFilter; runtimeErrors?: boolean; trustedTypesPolicyName?: string };
  progress?: boolean | string;
  reconnect?: boolean | number;
  webSocketTransport?: string;
  webSocketURL?: string | WebSocketUrl;
}

export interface MemoryOptions {
  headers?: Headers;
  index?: boolean | string;
  mimeTypes?: Record<string, string>;
  publicPath?: string;
  stats?: boolean | string | Record<string, unknown>;
  writeToDisk?: boolean | ((path: string) => boolean);
}

export type OpenTarget = string | { target?: OneOrMore<string>; app?: string | { name: string; arguments?: string[] } };

/** `devServer`, as webpack-dev-server 5 spells it. */
export interface ServeOptions {
  allowedHosts?: OneOrMore<string>;
  client?: boolean | ClientOptions;
  compress?: boolean;
  devMiddleware?: MemoryOptions;
  headers?: Headers;
  historyApiFallback?: boolean | HistoryOptions;
  host?: string;
  hot?: boolean | "only";
  liveReload?: boolean;
  onListening?(server: DevServer): void;
  open?: boolean | OneOrMore<OpenTarget>;
  port?: number | string;
  proxy?: Record<string, string | ProxyRule> | ProxyRule | readonly (ProxyRule | (() => ProxyRule))[];
  server?: string | { type?: string; options?: ServerOptions };
  setupExitSignals?: boolean;
  setupMiddlewares?(middlewares: Middleware[], server: DevServer): Middleware[];
  static?: boolean | OneOrMore<string | StaticFolder>;
  watchFiles?: OneOrMore<string | { paths: OneOrMore<string>; options?: ChokidarOptions }>;
  webSocketServer?: false | string | { type?: string; options?: { path?: string } };
}

type AppSetup = (app: Express, server: DevServer, compiler: DevServer["compiler"]) => void;

/** The spellings of webpack-dev-server 1 to 4. */
export interface OlderOptions
  extends Omit<MemoryOptions, "headers">, Pick<ServerOptions, "key" | "cert" | "ca" | "pfx"> {
  after?: AppSetup;
  before?: AppSetup;
  clientLogLevel?: string;
  contentBase?: boolean | OneOrMore<string>;
  contentBasePublicPath?: OneOrMore<string>;
  disableHostCheck?: boolean;
  hotOnly?: boolean;
  https?: boolean | ServerOptions;
  inline?: boolean;
  noInfo?: boolean;
  onAfterSetupMiddleware?(server: DevServer): void;
  onBeforeSetupMiddleware?(server: DevServer): void;
  openPage?: OneOrMore<string>;
  overlay?: ClientOptions["overlay"];
  progress?: boolean;
  public?: string;
  quiet?: boolean;
  serveIndex?: boolean;
  setup?: AppSetup;
  sockHost?: string;
  sockPath?: string;
  sockPort?: number | string;
  staticOptions?: StaticFolder["staticOptions"];
  useLocalIp?: boolean;
  watchContentBase?: boolean;
  watchOptions?: import("../../../config/options").WatchOptions;
}

export type DevServerOptions = ServeOptions & OlderOptions;
