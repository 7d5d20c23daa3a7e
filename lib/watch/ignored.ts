import path from "node:path";
import type { WatchOptions } from "../config/options";

type Test = (file: string) => boolean;

const withSlashes = (file: string): string => (path.sep === "/" ? file : file.replaceAll(path.sep, "/"));

function globTest(glob: string): Test {
  const picomatch = require("picomatch") as typeof import("picomatch");
  const pattern = withSlashes(glob).replace(/\/$/, "");
  // A pattern that matches a folder ignores all that is in it.
  const matches = picomatch([pattern, `${pattern}/**`], { dot: true });
  const literal = `${pattern}/`;
  return (file) => matches(withSlashes(file)) || `${withSlashes(file)}/`.startsWith(literal);
}

/** `watchOptions.ignored`, whose strings are globs, and `WatchIgnorePlugin`'s paths, whose strings are prefixes. */
export function compileIgnored(
  ignored: WatchOptions["ignored"],
  paths: readonly (string | RegExp)[],
): Test | undefined {
  const tests = [
    ...[ignored || []].flat().map((item): Test => {
      if (typeof item === "function") return item;
      return typeof item === "string" ? globTest(item) : (file) => withSlashes(file).search(item) !== -1;
    }),
    ...paths.map(
      (item): Test =>
        (file) =>
          typeof item === "string" ? file.startsWith(item) : file.search(item) !== -1,
    ),
  ];
  return tests.length > 0 ? (file) => tests.some((test) => test(file)) : undefined;
}
