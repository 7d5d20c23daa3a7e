import { isPlain } from "../lib/config/plain";
import { isPlugin } from "../lib/hosts/shared/merge";
import type { Grunt } from "./grunt";

/** A string that is nothing but the name of a property stands for that property's value, of any type. */
const WHOLE_PROPERTY = /^<%=\s*([\w$]+(?:\.[\w$]+)*)\s*%>$/;

/** Copies arrays and object literals with their templates expanded. Plugins and other instances stay themselves. */
export function expandTemplates(grunt: Grunt, value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value === "string") {
    if (!value.includes("<%")) return value;
    const property = WHOLE_PROPERTY.exec(value)?.[1];
    const named = property && grunt.config.getRaw(property);
    return named && typeof named === "object" ? expandTemplates(grunt, named, copies) : grunt.config.process(value);
  }
  if (copies.has(value)) return copies.get(value);
  if (!Array.isArray(value) && (!isPlain(value) || isPlugin(value))) return value;
  const copy = Array.isArray(value) ? [] : {};
  copies.set(value, copy);
  for (const [key, member] of Object.entries(value)) {
    const expanded = expandTemplates(grunt, member, copies);
    Object.defineProperty(copy, key, { value: expanded, enumerable: true, writable: true, configurable: true });
  }
  return copy;
}
