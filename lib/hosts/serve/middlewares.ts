import express, { type RequestHandler } from "express";
import { setupReturnsNoList } from "../../diagnostics/catalogue/serve";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import type { DevServer } from ".";
import type { MemoryOutput } from "./memory";
import type { Headers, NamedMiddleware } from "./options/types";
import type { Proxy } from "./proxy";
import type { Folder } from "./static-folders";

function setHeaders(headers: Headers, server: DevServer): RequestHandler {
  return (request, response, next) => {
    const given = (typeof headers === "function" ? headers(request, response, server) : headers) ?? {};
    if (!Array.isArray(given)) response.set(given);
    else for (const { key, value } of given) response.append(key, value);
    next();
  };
}

function listFolder({ directory, serveIndex }: Folder): RequestHandler {
  let list: RequestHandler | undefined;
  return (request, response, next) => {
    if (request.method !== "GET" || !request.path.endsWith("/")) return next();
    list ??= (require("serve-index") as typeof import("serve-index"))(
      directory,
      typeof serveIndex === "object" ? serveIndex : {},
    );
    list(request, response, next);
  };
}

/** Mounts everything that answers requests, in the order that `setupMiddlewares` leaves. The names are webpack-dev-server's. */
export function mountMiddlewares(
  server: DevServer,
  memory: MemoryOutput,
  proxies: readonly Proxy[],
  folders: readonly Folder[],
): void {
  const { compress = true, headers, devMiddleware, historyApiFallback, setupMiddlewares } = server.options;
  const forEach = (
    list: readonly Folder[],
    name: string,
    create: (folder: Folder) => RequestHandler,
  ): NamedMiddleware[] =>
    list.flatMap((folder) =>
      [folder.publicPath ?? "/"].flat().map((path) => ({ name, path, middleware: create(folder) })),
    );
  const built = { name: "webpack-dev-middleware", middleware: memory.middleware };
  const statics = forEach(folders, "express-static", ({ directory, staticOptions }) =>
    express.static(directory, staticOptions),
  );

  const list: NamedMiddleware[] = [];
  if (compress)
    list.push({ name: "compression", middleware: (require("compression") as typeof import("compression"))() });
  for (const given of [headers, devMiddleware?.headers]) {
    if (given) list.push({ name: "set-headers", middleware: setHeaders(given, server) });
  }
  // A proxy's `bypass` and the history fallback rewrite the URL, so the files get another turn after each.
  list.push(built);
  if (proxies.length > 0)
    list.push(...proxies.map(({ middleware }) => ({ name: "http-proxy-middleware", middleware })), built);
  list.push(...statics);
  if (historyApiFallback) {
    const fallback = require("connect-history-api-fallback") as typeof import("connect-history-api-fallback");
    const middleware = fallback(historyApiFallback === true ? {} : historyApiFallback) as RequestHandler;
    list.push({ name: "connect-history-api-fallback", middleware }, built, ...statics);
  }
  list.push(
    ...forEach(
      folders.filter(({ serveIndex }) => serveIndex !== false),
      "serve-index",
      listFolder,
    ),
  );

  const chosen = setupMiddlewares!(list, server);
  if (!Array.isArray(chosen)) throw new DiagnosticError([setupReturnsNoList()]);
  for (const item of chosen) {
    const { path = "/", middleware } = typeof item === "function" ? { middleware: item } : item;
    server.app.use(path, middleware);
  }
}
