import type { ClientOptions, DevServerOptions, ServeOptions } from "./types";

const LOG_LEVELS: Record<string, ClientOptions["logging"]> = {
  silent: "none",
  warning: "warn",
  debug: "verbose",
  trace: "verbose",
};

function defined<T extends object>(object: T): Partial<T> {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value != null)) as Partial<T>;
}

function clientOf(given: DevServerOptions): ServeOptions["client"] {
  if (given.inline === false || given.client === false) return false;
  const { overlay, progress, clientLogLevel: level, sockHost: hostname, sockPort: port, sockPath: pathname } = given;
  const socket = defined({ hostname, port, pathname });
  const publicUrl = given.public?.replace(/^(?![a-z]+:\/\/)/i, "auto://").replace(/^(\w+:\/\/[^/]*).*/, "$1");
  const older = defined({
    overlay,
    progress,
    logging: level === undefined ? undefined : (LOG_LEVELS[level] ?? (level as ClientOptions["logging"])),
    webSocketURL: Object.keys(socket).length > 0 ? socket : publicUrl,
  });
  return { ...(given.client === true ? {} : given.client), ...older };
}

function staticOf(given: DevServerOptions): ServeOptions["static"] {
  const { contentBase, contentBasePublicPath = "/", staticOptions, serveIndex, watchContentBase = false } = given;
  if (contentBase === undefined || contentBase === true) return given.static;
  if (contentBase === false) return false;
  return [contentBase].flat().map((directory, index) => ({
    directory,
    publicPath: typeof contentBasePublicPath === "string" ? contentBasePublicPath : contentBasePublicPath[index],
    staticOptions,
    serveIndex,
    watch: watchContentBase,
  }));
}

function setupOf(given: DevServerOptions): ServeOptions["setupMiddlewares"] {
  const { setup, before, after, onBeforeSetupMiddleware, onAfterSetupMiddleware, setupMiddlewares } = given;
  return (middlewares, server) => {
    for (const addRoutes of [setup, before]) addRoutes?.(server.app, server, server.compiler);
    onBeforeSetupMiddleware?.(server);
    const list = setupMiddlewares ? setupMiddlewares(middlewares, server) : middlewares;
    if (!after && !onAfterSetupMiddleware) return list;
    // Their routes must follow the list, which is not mounted yet, so they go on an app of their own at its end.
    const app = (require("express") as typeof import("express"))();
    after?.(app, server, server.compiler);
    onAfterSetupMiddleware?.(Object.create(server, { app: { value: app } }));
    return [...list, { name: "after", middleware: app }];
  };
}

function openOf({ open, openPage }: DevServerOptions): ServeOptions["open"] {
  if (!open || openPage === undefined) return open;
  // Beside `openPage`, a string names the browser.
  return { target: openPage, app: typeof open === "string" ? open : undefined };
}

/** Lays the overrides over the configuration's options, and gives the result in today's spelling. */
export function translateOptions(configured: DevServerOptions, overrides: DevServerOptions): ServeOptions {
  const given: DevServerOptions = { ...defined(configured), ...defined(overrides) };
  if (overrides.hot !== undefined && overrides.hotOnly === undefined) given.hotOnly = undefined;
  if (typeof configured.client === "object" && typeof overrides.client === "object") {
    given.client = { ...configured.client, ...overrides.client };
  }
  const { https, key, cert, ca, pfx, index, mimeTypes, publicPath, writeToDisk, quiet, noInfo } = given;
  const stats = quiet ? "none" : noInfo ? "errors-warnings" : given.stats;
  const tls = { ...defined({ key, cert, ca, pfx }), ...(typeof https === "object" && https) };
  return {
    ...given,
    allowedHosts: given.disableHostCheck ? "all" : given.allowedHosts,
    client: clientOf(given),
    devMiddleware: { ...given.devMiddleware, ...defined({ index, mimeTypes, publicPath, writeToDisk, stats }) },
    host: given.useLocalIp ? "local-ipv4" : given.host,
    hot: given.hotOnly ? "only" : (given.hot ?? true),
    open: openOf(given),
    server: https ? { type: "https", options: tls } : given.server,
    setupMiddlewares: setupOf(given),
    static: staticOf(given),
    webSocketServer: given.webSocketServer ?? (given.sockPath ? { options: { path: given.sockPath } } : undefined),
  };
}
