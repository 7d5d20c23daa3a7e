import type { AnyNode } from "acorn";
import { mockedNodeName } from "../../diagnostics/catalogue/scan";
import type { RuntimeFeature } from "../../runtime/features";
import { Trait } from "../facts";
import { visitDefine } from "./amd";
import { typeOfBuiltIn } from "./built-in-values";
import { visitExportsObject, visitModuleObject } from "./commonjs-exports";
import { visitDynamicImport } from "./dynamic-import";
import { evaluateString } from "./evaluate";
import { visitImportMeta } from "./import-meta";
import { visitCreatedRequire, visitRequire } from "./require";
import { callAt, isWrite, Use, useAt, type Site } from "./site";
import { substitute } from "./substitute";
import type { Walker } from "./walker";

/** webpack's module variables that are just other names for parts of the runtime. */
const VARIABLES = new Map<string, readonly [code: string, ...needs: RuntimeFeature[]]>([
  ["__webpack_public_path__", ["__webpack_require__.p"]],
  ["__webpack_base_uri__", ["__webpack_require__.b"]],
  ["__webpack_modules__", ["__webpack_require__.m"]],
  ["__webpack_chunk_load__", ["__webpack_require__.e"]],
  ["__webpack_nonce__", ["__webpack_require__.nc"]],
  ["__webpack_hash__", ["__webpack_require__.h()"]],
  ["__webpack_chunkname__", ["__webpack_require__.cn"]],
  ["__webpack_get_script_filename__", ["__webpack_require__.u"]],
  ["__webpack_runtime_id__", ["__webpack_require__.j"]],
  ["__webpack_amd_options__", ["__webpack_require__.amdO"]],
  ["__webpack_global__", ["__webpack_require__.g"]],
  // Only the wrapper of a `system` library declares it.
  ["__system_context__", ['(typeof __system_context__ === "undefined" ? void 0 : __system_context__)']],
  ["__webpack_module__", ["__webpack_module__", "moduleId", "moduleLoaded"]],
]);

export const BUILT_IN_ROOTS: ReadonlySet<string> = new Set([
  ...VARIABLES.keys(),
  ..."require define requirejs module exports arguments global __dirname __filename System import.meta".split(" "),
  ..."__webpack_require__ __non_webpack_require__ __resourceQuery __resourceFragment __webpack_layer__".split(" "),
  ..."__webpack_is_included__ __webpack_exports_info__ __webpack_exports__".split(" "),
]);

/** `__filename` and `__dirname`, or their `import.meta` twins, as the `node` option has them. False leaves it alone. */
export function writeNodePath(walker: Walker, node: AnyNode, name: "__filename" | "__dirname"): boolean {
  const { outputModule, targetsNode } = walker.options;
  const setting = walker.options.node[name];
  const isFile = name === "__filename";
  if (setting === true) {
    walker.edit(node.start, node.end, { kind: "module-value", value: isFile ? "relativeFilename" : "relativeDirname" });
  } else if (setting === "mock" || setting === "warn-mock") {
    if (setting === "warn-mock") walker.report(mockedNodeName(name), node);
    walker.replace(node, isFile ? '"/index.js"' : '"/"');
  } else if (outputModule && (setting === "node-module" || (setting === "eval-only" && targetsNode))) {
    walker.replace(node, `__webpack${name.slice(1)}__`, "nodePaths");
  } else return false;
  return true;
}

function visitRuntime(walker: Walker, { keys, nodes }: Site): AnyNode {
  if (keys.length === 1 || !/^\w+$/.test(keys[1])) {
    walker.replace(nodes[0], "__webpack_require__");
    return nodes[0];
  }
  walker.replace(nodes[1], `__webpack_require__.${keys[1]}`);
  return nodes[1];
}

function visitIsIncluded(walker: Walker, site: Site): AnyNode | undefined {
  const call = callAt(site, 0);
  const text = evaluateString(walker, call?.arguments[0]);
  if (!call || text === undefined) return undefined;
  const request = walker.request(text, "resolve", "commonjs", call, { weak: true, optional: true });
  walker.edit(call.start, call.end, { kind: "included", request });
  return call;
}

/** Names that are replaced whatever follows them. */
function visitVariable(walker: Walker, site: Site): boolean {
  const [name] = site.keys;
  const [node] = site.nodes;
  const { options } = walker;
  const variable = VARIABLES.get(name);
  if (variable) {
    walker.replace(node, ...variable);
    return true;
  }
  if (name === "__non_webpack_require__") {
    if (options.outputModule && options.targetsNode) walker.replace(node, "__webpack_node_require__", "nodeRequire");
    else walker.replace(node, "require");
    walker.scopes.get("require").everFree = true;
    return true;
  }
  if (isWrite(useAt(site, 0))) return false;
  switch (name) {
    case "__resourceQuery":
    case "__resourceFragment":
      walker.writeLiteral(
        node.start,
        node.end,
        JSON.stringify(name === "__resourceQuery" ? options.query : options.fragment),
      );
      return true;
    case "__webpack_layer__":
      walker.edit(node.start, node.end, { kind: "module-value", value: "layer" });
      return true;
    case "__webpack_exports__":
      walker.replace(node, name);
      return true;
    case "__filename":
    case "__dirname":
      if (node !== walker.dirnameAsDot) return writeNodePath(walker, node, name);
      walker.replace(node, '"."');
      return true;
    case "global":
      if (options.node.global === "warn") walker.report(mockedNodeName(name), node);
      if (options.node.global) walker.replace(node, "__webpack_require__.g");
      return Boolean(options.node.global);
    default:
      return false;
  }
}

function visitBuiltIn(walker: Walker, site: Site): AnyNode | undefined {
  const { keys, nodes, parent } = site;
  const type = site.use === Use.Typeof ? typeOfBuiltIn(walker, keys.join(".")) : undefined;
  if (type !== undefined) {
    walker.replace(parent!, `"${type}"`);
    return parent;
  }
  switch (keys[0]) {
    case "require":
    case "requirejs":
      return visitRequire(walker, site);
    case "createRequire()":
      return visitCreatedRequire(walker, site);
    case "define":
      return walker.hasAmd && !walker.isModule ? visitDefine(walker, site) : undefined;
    case "module":
      return walker.hasModuleObject ? visitModuleObject(walker, site) : undefined;
    case "exports":
      if (walker.isModule) return undefined;
      walker.traits |= Trait.NamesExports;
      walker.commonJs.aliasReassigned ||= isWrite(useAt(site, 0));
      return visitExportsObject(walker, site, 0);
    case "arguments":
      if (walker.thisDepth === 0 && !walker.isModule) walker.traits |= Trait.UsesEval;
      return undefined;
    case "import.meta":
      return visitImportMeta(walker, site);
    case "System": {
      const call = walker.options.parser.system && keys[1] === "import" ? callAt(site, 1) : undefined;
      if (!call?.arguments[0]) return undefined;
      visitDynamicImport(walker, call, call.arguments[0], undefined);
      return call;
    }
    case "__webpack_require__":
      return visitRuntime(walker, site);
    case "__webpack_is_included__":
      return visitIsIncluded(walker, site);
    case "__webpack_exports_info__": {
      const last = nodes.at(-1)!;
      walker.edit(last.start, last.end, { kind: "exports-info", path: keys.slice(1) });
      return last;
    }
    default:
      return visitVariable(walker, site) ? nodes[0] : undefined;
  }
}

/**
 * Deals with a chain that starts at a name which the source does not declare. Gives the node up to which it has,
 * which may be the site's parent, or undefined when it has left all of it alone.
 */
export function visitFreeName(walker: Walker, site: Site): AnyNode | undefined {
  const [root] = site.nodes;
  walker.isSpecial ||= site.keys[0] !== "arguments" && site.keys[0] !== "URL";
  const marks = walker.marks.length;
  const { roots, holders } = walker.definitions;
  const mayBeDefined = roots.has(site.keys[0]) || holders.has(site.keys[0]);
  const covered = (mayBeDefined && substitute(walker, site)) || visitBuiltIn(walker, site);
  if (site.use === Use.Shorthand && root.type === "Identifier" && walker.marks.length > marks) {
    // The key goes before whatever has replaced the value.
    const replacement = walker.marks.splice(marks);
    walker.writeLiteral(root.start, root.start, `${root.name}: `);
    walker.marks.push(...replacement);
  }
  return covered;
}
