import type { Server } from "node:http";
import type { Socket } from "node:net";
import path from "node:path";
import { promisify } from "node:util";
import express, { type Express } from "express";
import type { WebSocket } from "ws";
import type { HostWatcher } from "../../compat/bundler";
import type { Compiler } from "../../compat/compiler";
import { createCompiler } from "../../compat/create-compiler";
import type { MultiCompiler } from "../../compat/multi-compiler";
import type { Configuration } from "../../config/options";
import { resolveConfig } from "../../config/resolve-config";
import { compilersOf, type ServeHost, startBuilds } from "./builds";
import { clientEntryOf, socketPathOf } from "./client-entry";
import { Guard } from "./guard";
import { createServer, listen } from "./listen";
import { MemoryOutput } from "./memory";
import { mountMiddlewares } from "./middlewares";
import { openBrowser, pagesToOpen } from "./open-browser";
import { translateOptions } from "./options/translate";
import type { DevServerOptions, ServeOptions } from "./options/types";
import { validateOptions } from "./options/validate";
import { Pages } from "./pages";
import { createProxies, type Proxy } from "./proxy";
import { type Folder, staticFoldersOf, watchPages } from "./static-folders";

export type { DevServerOptions, ServeHost };

/** Editors and generators write several files at once, which should be one reload. */
const RELOAD_DELAY = 50;

/** A running server. `setupMiddlewares` and `onListening` get it too, so it has the members of webpack-dev-server's that they use. */
export class DevServer {
  url = "";
  port = 0;
  server!: Server;
  readonly app: Express = express().disable("x-powered-by");
  /** Settles once `close` has finished. */
  readonly closed: Promise<void>;
  private readonly pages = new Pages();
  private readonly connections = new Set<Socket>();
  private pageWatchers: { close(): Promise<void> }[] = [];
  private watcher: HostWatcher | undefined;
  private reloadTimer: NodeJS.Timeout | undefined;
  private closing: Promise<void> | undefined;
  private markClosed!: () => void;

  constructor(
    readonly compiler: Compiler | MultiCompiler,
    readonly options: ServeOptions,
  ) {
    this.closed = new Promise((resolve) => (this.markClosed = resolve));
  }

  get webSocketServer(): { clients: WebSocket[] } {
    return { clients: [...this.pages.clients] };
  }

  /** The types `content-changed` and `static-changed` reload the pages. */
  sendMessage(clients: Iterable<WebSocket>, type: string, data?: unknown): void {
    this.pages.send(/^(?:content|static)-changed$/.test(type) ? { type: "reload" } : { type, data }, clients);
  }

  /** Builds again. */
  invalidate(callback?: () => void): void {
    this.watcher?.invalidate(callback);
  }

  close(): Promise<void> {
    return (this.closing ??= this.shutDown().finally(this.markClosed));
  }

  async start(host: ServeHost): Promise<void> {
    const { options, app } = this;
    const { log = console.log } = host;
    const compilers = compilersOf(this.compiler);
    const { context } = compilers[0];
    const guard = new Guard(options);
    const memory = new MemoryOutput(options.devMiddleware ?? {});
    const proxies = createProxies(options, log);
    const folders = staticFoldersOf(options, context);

    this.server = await createServer(options, context, app);
    this.server.on("connection", (socket) => {
      this.connections.add(socket.on("close", () => this.connections.delete(socket)));
    });
    this.server.on("upgrade", (request, socket: Socket, head) => {
      socket.on("error", () => socket.destroy());
      if (guard.allowsUpgrade(request)) this.upgrade(request, socket, head, proxies);
      else socket.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n");
    });
    app.use(guard.middleware);
    mountMiddlewares(this, memory, proxies, folders);

    const url = await listen(this.server, options);
    this.url = url.href;
    this.port = (this.server.address() as { port: number }).port;
    for (const [index, compiler] of compilers.entries()) {
      const hasClient =
        options.client !== false && options.webSocketServer !== false && compiler.options.devServer !== false;
      if (hasClient && compiler.platform.web !== false) compiler.extraEntries.push(clientEntryOf(options, index, url));
    }
    this.watcher = startBuilds(this.compiler, options, memory, this.pages, { ...host, log });
    if (options.liveReload !== false) this.reloadOnChanges(folders, log);

    log(`Serving at ${this.url}`);
    options.onListening?.(this);
    for (const page of pagesToOpen(options, this.url)) void openBrowser(page, log);
  }

  private upgrade(
    request: Parameters<Proxy["upgrade"]>[0],
    socket: Socket,
    head: Buffer,
    proxies: readonly Proxy[],
  ): void {
    const isOurs = this.options.webSocketServer !== false && request.url?.split("?")[0] === socketPathOf(this.options);
    if (isOurs) return this.pages.accept(request, socket, head);
    const isTaken =
      proxies.some((proxy) => proxy.upgrade(request, socket, head)) || this.server.listenerCount("upgrade") > 1;
    if (!isTaken) socket.end("HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n");
  }

  private reloadOnChanges(folders: readonly Folder[], log: (text: string) => void): void {
    const compilers = compilersOf(this.compiler);
    const isBuiltBy = ({ compilation, outputPath }: Compiler, file: string): boolean =>
      Boolean(compilation?.trace.files.has(file)) ||
      Boolean(compilation?.outputFiles().has(path.relative(outputPath, file).replaceAll(path.sep, "/")));
    this.pageWatchers = watchPages(folders, this.options, {
      context: compilers[0].context,
      isBuilt: (file) => compilers.some((compiler) => isBuiltBy(compiler, file)),
      onChange: () => {
        clearTimeout(this.reloadTimer);
        this.reloadTimer = setTimeout(() => this.pages.send({ type: "reload" }), RELOAD_DELAY);
      },
      log,
    });
  }

  private async shutDown(): Promise<void> {
    clearTimeout(this.reloadTimer);
    const stopped = this.server?.listening && promisify(this.server.close).call(this.server);
    for (const socket of this.connections) socket.destroy();
    const closeCompiler = promisify((done: (error?: Error | null) => void) => this.compiler.close(done));
    await Promise.all([stopped, closeCompiler(), ...this.pageWatchers.map((watcher) => watcher.close())]);
  }
}

function withServing(config: Configuration, { hot }: ServeOptions): Configuration {
  const makeHot = (compiler: Compiler): void => {
    new compiler.webpack.HotModuleReplacementPlugin().apply(compiler);
    compiler.features.hotSkipsFailedBuilds = true;
  };
  const plugins = hot && config.devServer !== false ? [...(config.plugins ?? []), { apply: makeHot }] : config.plugins;
  return { ...config, mode: config.mode ?? "development", plugins };
}

/** Serves a configuration until `close`. It resolves once the server listens, while the first build may still run. */
export async function serve(
  config: Parameters<typeof resolveConfig>[0],
  overrides: DevServerOptions = {},
  host: ServeHost = {},
): Promise<DevServer> {
  const resolved = await resolveConfig(config, { WEBPACK_SERVE: true }, {});
  const configured: DevServerOptions = [resolved].flat().find(({ devServer }) => devServer)?.devServer || {};
  validateOptions(configured);
  validateOptions(overrides);
  const options = translateOptions(configured, overrides);
  const served = Array.isArray(resolved)
    ? resolved.map((each) => withServing(each, options))
    : withServing(resolved, options);
  const server = new DevServer(createCompiler(served), options);
  try {
    await server.start(host);
  } catch (error) {
    await server.close();
    throw error;
  }
  return server;
}
