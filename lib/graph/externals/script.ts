import type { Options } from "../../config/options";
import { externalNotFound, loadExternalScript } from "../../runtime/externals";
import type { External } from "../types";
import { partsOf } from "./describe";

const quote = JSON.stringify;
const members = (names: readonly string[]): string => names.map((name) => `[${quote(name)}]`).join("");
const thenPick = (names: readonly string[]): string =>
  names.length > 0 ? `.then(function (value) { return value${members(names)}; })` : "";

function scriptTag(parts: readonly string[]): string {
  const at = parts[0].indexOf("@");
  const [url, global, ...path] = parts.length > 1 ? parts : [parts[0].slice(at + 1), parts[0].slice(0, at)];
  const read = `function () { return typeof ${global} === "undefined" ? undefined : ${global}; }`;
  return `(${loadExternalScript})(${quote(url)}, ${quote(global)}, ${read}, __webpack_require__.l)${thenPick(path)}`;
}

/** An expression for the external's exports, and the part of it that is undefined when the external is not there. */
function expressionOf(external: External, { output }: Options): [value: string, probe?: string] {
  const { type, variable, attributes } = external;
  if (variable && type !== "module") return [variable, variable];
  const parts = partsOf(external);
  const [name, ...path] = parts;
  switch (type) {
    case "module":
      return [variable + members(path)];
    case "import": {
      const rest = attributes ? `, { with: ${quote(attributes)} }` : "";
      return [`${output.importFunctionName}(/* webpackIgnore: true */ ${quote(name)}${rest})${thenPick(path)}`];
    }
    case "script":
      return [scriptTag(parts)];
    case "promise":
      return [`Promise.resolve(${name}${members(path)})`, name];
    case "var":
    case "assign":
      return [name + members(path), name];
    case "this":
      return [`(function () { return this${members(parts)}; })()`];
    case "window":
    case "self":
      return [type + members(parts)];
    case "global":
      return [output.globalObject + members(parts)];
    case "asset":
    case "asset-url":
    case "css-url":
      return [quote(name)];
    case "css-import":
      return ["{}"];
    default: {
      const bare = output.environment.nodePrefixForCoreModules === false ? name.replace(/^node:/, "") : name;
      return [`__non_webpack_require__(${quote(bare)})${members(path)}`];
    }
  }
}

/** The script of an external module. */
export function externalScript(external: External, options: Options): string {
  const [value, probe] = expressionOf(external, options);
  const assignment = `module.exports = ${value};\n`;
  if (!external.optional || !probe) return assignment;
  const name = typeof external.request === "string" ? external.request : quote(external.request);
  return `if (typeof (${probe}) === "undefined") throw (${externalNotFound})(${quote(name)});\n${assignment}`;
}
