import type { Problem } from "../diagnostic";

export function minifyFailed(name: string, cause: string, excerpt: string | undefined): Problem {
  const shown = excerpt
    ?.split("\n", 1)[0]
    .slice(0, 80)
    .replace(/\p{Cc}/gu, " ");
  return {
    severity: "error",
    code: "minify-failed",
    message: `${name} could not be minified: ${cause}${shown ? `\nThe code there reads: ${shown}` : ""}`,
    remedy:
      "Look for that code in a file that `module.noParse` or a plugin let through, or set `optimization.minimize: false`.",
  };
}
