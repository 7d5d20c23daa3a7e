import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import type { Request, RequestHandler } from "express";
import { proxyFailed, proxyWithoutTarget } from "../../diagnostics/catalogue/serve";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import type { ProxyRule, ServeOptions } from "./options/types";

export interface Proxy {
  readonly middleware: RequestHandler;
  /** Takes a WebSocket if it is this rule's, and tells whether it did. */
  upgrade(request: IncomingMessage, socket: Socket, head: Buffer): boolean;
}

function rulesOf(proxy: NonNullable<ServeOptions["proxy"]>): ProxyRule[] {
  if (Array.isArray(proxy)) return proxy.map((rule) => (typeof rule === "function" ? rule() : rule));
  if ("target" in proxy || "router" in proxy) return [proxy as ProxyRule];
  return Object.entries(proxy as Record<string, string | ProxyRule>).map(([pattern, rule]) => ({
    ...(typeof rule === "string" ? { target: rule } : rule),
    // In this form `/api/*` means all that is below `/api`.
    context: pattern.replace(/^\*$/, "**").replace(/\/\*$/, "") || "/",
  }));
}

function matcherOf(filter: ProxyRule["context"] = "/"): (request: IncomingMessage) => boolean {
  const pathOf = ({ url = "/" }: IncomingMessage): string => url.split("?")[0];
  if (typeof filter === "function") return (request) => filter(pathOf(request), request);
  const picomatch = require("picomatch") as typeof import("picomatch");
  const testOf = (pattern: string): ((path: string) => boolean) =>
    picomatch.scan(pattern).isGlob ? picomatch(pattern, { dot: true }) : (path) => path.startsWith(pattern);
  const patterns = [filter].flat();
  const included = patterns.filter((pattern) => pattern[0] !== "!").map(testOf);
  const excluded = patterns.filter((pattern) => pattern[0] === "!").map((pattern) => testOf(pattern.slice(1)));
  return (request) => {
    const passes = (test: (path: string) => boolean): boolean => test(pathOf(request));
    return (included.length === 0 || included.some(passes)) && !excluded.some(passes);
  };
}

/** Version 2 of the library has `onProxyReq` where version 3 has `on.proxyReq`. */
function listenersOf(rule: ProxyRule): ProxyRule["on"] {
  const older = Object.entries(rule).filter(([key]) => /^on[A-Z]/.test(key));
  return {
    ...Object.fromEntries(older.map(([key, listener]) => [key[2].toLowerCase() + key.slice(3), listener])),
    ...rule.on,
  };
}

function createProxy(rule: ProxyRule, log: (text: string) => void): Proxy {
  const { context, path, pathFilter, bypass, logLevel, ws, ...options } = rule;
  if (!options.target && !options.router && !bypass) throw new DiagnosticError([proxyWithoutTarget()]);
  const matches = matcherOf(context ?? path ?? pathFilter);
  const { createProxyMiddleware } = require("http-proxy-middleware") as typeof import("http-proxy-middleware");
  const report: NonNullable<ProxyRule["plugins"]>[number] = (server) => {
    server.on(
      "error",
      (error, request) => logLevel !== "silent" && log(proxyFailed(request.url, String(options.target), error)),
    );
  };
  // With `ws` the library would listen for upgrades by itself, and so get past the guard.
  const settings = { ...options, ws: false, on: listenersOf(rule), plugins: [...(options.plugins ?? []), report] };
  const forward = options.target || options.router ? createProxyMiddleware(settings) : undefined;
  return {
    async middleware(request: Request, response, next) {
      if (!matches(request)) return next();
      const bypassed = await bypass?.(request, response, rule);
      if (response.headersSent) return;
      if (bypassed === false) return void response.sendStatus(404);
      if (typeof bypassed === "string") request.url = bypassed;
      return forward && typeof bypassed !== "string" ? forward(request, response, next) : next();
    },
    upgrade(request, socket, head) {
      if (!ws || !forward || !matches(request)) return false;
      forward.upgrade(request, socket, head);
      return true;
    },
  };
}

export function createProxies({ proxy }: ServeOptions, log: (text: string) => void): Proxy[] {
  return proxy ? rulesOf(proxy).map((rule) => createProxy(rule, log)) : [];
}
