import type { Problem } from "../diagnostic";
import { nearestName } from "../nearest";

const error = (code: string, message: string, remedy: string): Problem => ({
  severity: "error",
  code,
  message,
  remedy,
});
const reasonOf = (cause: unknown): string =>
  cause instanceof Error ? cause.message || String((cause as NodeJS.ErrnoException).code) : String(cause);

export function unknownOption(name: string, key: string, known: readonly string[]): Problem {
  const nearest = nearestName(key, known);
  const remedy = nearest ? `Did you mean \`${nearest}\`?` : "docs/serving.md lists the options.";
  return error("serve-option-unknown", `\`devServer.${name}\` is not an option.`, remedy);
}

export const unsupportedOption = (name: string): Problem =>
  error(
    "serve-option-unsupported",
    `\`devServer.${name}\` is not supported.`,
    "Remove it. docs/serving.md lists the options.",
  );

export const wrongOption = (name: string, kinds: readonly string[]): Problem =>
  error(
    "serve-option-wrong",
    `\`devServer.${name}\` has a value that it cannot take.`,
    `It takes: ${kinds.join(", ")}.`,
  );

export const proxyWithoutTarget = (): Problem =>
  error(
    "serve-proxy-target",
    "A rule of `devServer.proxy` has no `target`.",
    'Write it as { context: ["/api"], target: "http://localhost:3000" }.',
  );

export const staticIsUrl = (url: string): Problem =>
  error(
    "serve-static-url",
    `The static folder ${url} is a URL.`,
    "Name a folder, or use `devServer.proxy` for another server.",
  );

export const setupReturnsNoList = (): Problem =>
  error(
    "serve-setup-result",
    "`devServer.setupMiddlewares` did not return a list.",
    "End it with `return middlewares`.",
  );

export const unreadableCertificate = (name: string, cause: unknown): Problem =>
  error(
    "serve-certificate",
    `The HTTPS ${name} cannot be used: ${reasonOf(cause)}`,
    "Give `key` and `cert` as paths or PEM text, or leave both out for a generated certificate.",
  );

export function cannotListen(address: string, port: number, cause: NodeJS.ErrnoException): Problem {
  const isTaken = cause.code === "EADDRINUSE";
  return error(
    "serve-listen",
    isTaken ? `Port ${port} of ${address} is in use.` : `Cannot listen on port ${port} of ${address}: ${cause.message}`,
    isTaken
      ? 'Stop the other server, choose another port, or set port: "auto".'
      : "Check `devServer.host` and `devServer.port`.",
  );
}

export const hostRefused = (): string =>
  "This Host header is not allowed. If the name is yours, add it to devServer.allowedHosts.\n";

export const crossSiteRefused = (): string =>
  "Another site may not load files from this server. If the site is yours, add it to devServer.allowedHosts.\n";

export const proxyFailed = (url: string | undefined, target: string, cause: unknown): string =>
  `Could not proxy ${url} to ${target}: ${reasonOf(cause)}. Is that server running?`;

export const watchFailed = (folder: string, cause: unknown): string =>
  `Changes in ${folder} will not reload the page: ${reasonOf(cause)}. Narrow \`devServer.static\`, or set its \`watch\` to false.`;

export const cannotOpen = (url: string, cause: unknown): string =>
  `Could not start a browser (${reasonOf(cause)}). Open ${url} yourself.`;
