import Module from "node:module";
import path from "node:path";
import { unknownSubpath } from "../../diagnostics/catalogue/compat";
import { WEBPACK_VERSION } from "../version";

/** Files of webpack that packages require, and whose exports are not a member of the namespace. */
const OTHER_FILES = new Map<string, () => unknown>([
  ["package.json", () => ({ name: "webpack", version: WEBPACK_VERSION })],
  ["lib/util/identifier", () => require("../members/identifier")],
  ["lib/RequestShortener", () => require("../services/request-shortener").RequestShortener],
  ["lib/ChunkGroup", () => require("../views/chunk").ChunkGroup],
  ["lib/Entrypoint", () => require("../views/chunk").ChunkGroup],
]);

const HOT_CLIENTS = /^hot\/(dev-server|only-dev-server|emitter|log|poll|signal)$/;

function exportsOf(subpath: string): unknown {
  if (OTHER_FILES.has(subpath)) return OTHER_FILES.get(subpath)!();
  const [top, ...names] = subpath.split("/");
  if (top !== "lib") return undefined;
  const memberOf = (owner: any, name: string): unknown =>
    owner && Object.hasOwn(owner, name) ? owner[name] : undefined;
  if (names[0] === "rules") return memberOf(require("../../load/rules/index"), names[1]);
  return names.reduce(memberOf, require("../webpack"));
}

const notFound = (request: string): Error =>
  Object.assign(new Error(unknownSubpath(request)), { code: "MODULE_NOT_FOUND" });

const subpathOf = (request: string): string => request.slice("webpack/".length).replace(/\.js$/, "");

/** The file name for a request of `webpack` or one of its files. A file that we lack comes from webpack, if installed. */
export function resolveStandIn(request: string, resolveAsUsual: () => string): string {
  const subpath = subpathOf(request);
  if (/^(lib(\/index|\/webpack)?)?$/.test(subpath)) return require.resolve("../webpack");
  if (HOT_CLIENTS.test(subpath)) return require.resolve(`../../runtime/hot-clients/${subpath.slice("hot/".length)}`);
  // No such file exists: `require` finds it in its cache.
  const filename = path.join(__dirname, "webpack", subpath);
  if (require.cache[filename]) return filename;
  const exports = exportsOf(subpath);
  if (exports !== undefined) {
    require.cache[filename] = Object.assign(new Module(filename), { filename, exports, loaded: true });
    return filename;
  }
  try {
    return resolveAsUsual();
  } catch {
    throw notFound(request);
  }
}

export function requireStandIn(request: string): unknown {
  const exports = exportsOf(subpathOf(request));
  if (exports === undefined) throw notFound(request);
  return exports;
}
