import querystring from "node:querystring";
import type { LoaderUse } from "../types";

/** A loader's options as an object, also when they were written as a query string. */
export function optionsOf({ options }: Pick<LoaderUse, "options">): Record<string, unknown> {
  if (typeof options !== "string") return options ?? {};
  if (options.startsWith("{")) return (require("json5") as typeof import("json5")).parse(options);
  return { ...querystring.parse(options) };
}

/** The loader as it is written in an inline request. */
export function requestOfLoader({ loader, options, ident }: LoaderUse): string {
  if (!options) return loader;
  return `${loader}?${typeof options === "string" ? options : ident ? `?${ident}` : JSON.stringify(options)}`;
}
