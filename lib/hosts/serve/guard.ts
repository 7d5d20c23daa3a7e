import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import type { RequestHandler } from "express";
import { crossSiteRefused, hostRefused } from "../../diagnostics/catalogue/serve";
import { socketUrlOf } from "./client-entry";
import type { ServeOptions } from "./options/types";

function hostnameOf(url: string | undefined): string | undefined {
  return url && URL.canParse(url) ? new URL(url).hostname.replace(/^\[|\]$/g, "") : undefined;
}

const hostOf = ({ headers }: IncomingMessage): string | undefined =>
  hostnameOf(headers.host && `http://${headers.host}`);

const isLoopback = (name: string): boolean => /^(?:(?:.+\.)?localhost|127\.\d+\.\d+\.\d+|::1)$/.test(name);

/** Keeps other sites from reading the project's code through the developer's browser. */
export class Guard {
  private readonly allowed: readonly string[];

  constructor(options: ServeOptions) {
    const names = [options.allowedHosts ?? [], options.host ?? [], socketUrlOf(options).hostname ?? []].flat();
    this.allowed = names.map((name) => name.toLowerCase()).filter((name) => name !== "auto");
  }

  private isTrusted(name: string | undefined): boolean {
    if (this.allowed.includes("all")) return true;
    if (!name) return false;
    return (
      isLoopback(name) ||
      this.allowed.some((allowed) => allowed === name || (allowed[0] === "." && `.${name}`.endsWith(allowed)))
    );
  }

  /** A foreign name that leads here is DNS rebinding. An address cannot be rebound. */
  private hasKnownHost(request: IncomingMessage): boolean {
    const host = hostOf(request);
    return this.isTrusted(host) || isIP(host ?? "") !== 0;
  }

  /** Anybody can put a page on an address, so as a page's origin only this server's own address will do. */
  private isOwnPage(request: IncomingMessage, pageUrl: string | undefined): boolean {
    const page = hostnameOf(pageUrl);
    return this.isTrusted(page) || (page !== undefined && page === hostOf(request));
  }

  /** Browsers always send `Origin` with a WebSocket, so a request without one is no page's. */
  allowsUpgrade(request: IncomingMessage): boolean {
    const { origin } = request.headers;
    return this.hasKnownHost(request) && (origin === undefined || this.isOwnPage(request, origin));
  }

  readonly middleware: RequestHandler = (request, response, next) => {
    const refuse = (text: string): void =>
      void response.status(403).type("text").set("X-Content-Type-Options", "nosniff").send(text);
    if (!this.hasKnownHost(request)) return refuse(hostRefused());
    if (this.isOwnPage(request, request.headers.referer)) return next();
    if (request.headers["sec-fetch-mode"] === "no-cors" && request.headers["sec-fetch-site"] === "cross-site") {
      return refuse(crossSiteRefused());
    }
    // Browsers send those two headers only to loopback and HTTPS. Elsewhere this one makes them refuse by themselves.
    response.setHeader("Cross-Origin-Resource-Policy", "same-site");
    next();
  };
}
