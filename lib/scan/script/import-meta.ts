import type { AnyNode } from "acorn";
import { badArgument } from "../../diagnostics/catalogue/scan";
import type { ContextRequest } from "../requests";
import { keepsImportMeta } from "./built-in-values";
import { evaluate, evaluateString, UNKNOWN } from "./evaluate";
import { writeNodePath } from "./free-names";
import { visitHot } from "./hot";
import { CONTEXT_MODES, EXPECT, hintOrder, literalValue, type Expectation } from "./magic-comments";
import { callAt, isWrite, keyOfProperty, useAt, type Call, type Site } from "./site";
import { writeDefinition } from "./substitute";
import { writeAssetUrl } from "./urls";
import type { Walker } from "./walker";

const CONTEXT_OPTIONS = new Map<string, Expectation>([
  ["regExp", EXPECT.regExp],
  ["include", EXPECT.regExp],
  ["exclude", EXPECT.regExp],
  ["recursive", EXPECT.boolean],
  ["mode", [`one of ${[...CONTEXT_MODES].join(", ")}`, (value) => CONTEXT_MODES.has(value)]],
  ["chunkName", EXPECT.string],
  ["exports", EXPECT.strings],
  ["prefetch", EXPECT.order],
  ["preload", EXPECT.order],
  ["fetchPriority", EXPECT.priority],
]);

const GLOB_OPTIONS = new Map<string, Expectation>([
  ["eager", EXPECT.boolean],
  ["import", EXPECT.string],
  ["query", ["a string or an object", (value) => EXPECT.string[1](value) || EXPECT.object[1](value)]],
  ["base", EXPECT.string],
  ["exhaustive", EXPECT.boolean],
  ["caseSensitive", EXPECT.boolean],
]);

function valueOf(walker: Walker, node: AnyNode): unknown {
  const value = evaluate(walker, node);
  return value === UNKNOWN ? literalValue(node) : value;
}

/** The second argument's valid options. Each other one is reported. */
function readOptions(
  walker: Walker,
  call: Call,
  name: string,
  expected: Map<string, Expectation>,
): Record<string, unknown> {
  const node = call.arguments[1];
  const options: Record<string, unknown> = {};
  if (node && node.type !== "ObjectExpression") walker.report(badArgument(name, "an object literal"), node);
  for (const property of node?.type === "ObjectExpression" ? node.properties : []) {
    const key = keyOfProperty(property) ?? "";
    const [description, test] = expected.get(key) ?? [`one of the options ${[...expected.keys()].join(", ")}`];
    const value = property.type === "Property" ? valueOf(walker, property.value) : undefined;
    if (test?.(value)) options[key] = value;
    else walker.report(badArgument(name, description), property);
  }
  return options;
}

function writeContext(walker: Walker, call: Call, folder: string, context: ContextRequest): void {
  const request = walker.request(folder, "require", "esm", call, { context, ...(walker.inTry && { optional: true }) });
  walker.edit(call.start, call.end, { kind: "require", request });
}

function visitWebpackContext(walker: Walker, call: Call): void {
  const name = "import.meta.webpackContext()";
  const folder = evaluateString(walker, call.arguments[0]);
  const { prefetch, preload, exports: _, ...options } = readOptions(walker, call, name, CONTEXT_OPTIONS);
  if (folder === undefined) {
    walker.report(badArgument(name, "the name of a folder"), call);
    return walker.replace(call, "(void 0)");
  }
  const hints = { prefetch: hintOrder(prefetch as number), preload: hintOrder(preload as number) };
  writeContext(walker, call, folder, { recursive: true, regExp: /^\.\/.*$/, mode: "sync", ...options, ...hints });
}

function visitGlob(walker: Walker, call: Call): void {
  const name = "import.meta.glob()";
  const patterns = call.arguments[0] && valueOf(walker, call.arguments[0]);
  const { query, ...options } = readOptions(walker, call, name, GLOB_OPTIONS);
  if (!EXPECT.strings[1](patterns)) {
    walker.report(badArgument(name, "a pattern or a list of patterns"), call);
    return walker.replace(call, "({})");
  }
  const glob = {
    ...options,
    patterns: [patterns as string].flat(),
    eager: options.eager === true,
    query: typeof query === "object" ? `?${new URLSearchParams(query as Record<string, string>)}` : (query as string),
  };
  const namespace = walker.options.type === "javascript/esm" ? "strict" : "interop";
  writeContext(walker, call, ".", {
    recursive: true,
    regExp: /^/,
    mode: glob.eager ? "sync" : "lazy",
    namespace,
    glob,
  });
}

/** Writes a key of `import.meta` that has a value in every bundle. False for any other. */
function writeValue(walker: Walker, node: AnyNode, key: string): boolean {
  if (key === "url" || key === "main") walker.edit(node.start, node.end, { kind: "module-value", value: key });
  else if (key === "webpack") walker.replace(node, "(5)");
  else if (key === "env") writeEnvironment(walker, node);
  else if (key !== "filename" && key !== "dirname") return false;
  else if (!writeNodePath(walker, node, `__${key}`)) {
    if (walker.options.outputModule) walker.replace(node, `${walker.options.importMetaName}.${key}`);
    else if (walker.options.targetsNode) walker.replace(node, `__${key}`);
    else walker.edit(node.start, node.end, { kind: "module-value", value: key });
    walker.scopes.get(`__${key}`).everFree = true;
  }
  return true;
}

/** The object of all that is defined under `import.meta.env`. */
function writeEnvironment(walker: Walker, node: AnyNode): void {
  const whole = walker.definitions.get("import.meta.env");
  if (whole) return writeDefinition(walker, node.start, node.end, whole, node);
  walker.replace(node, "({");
  for (const [key, definition] of walker.definitions.membersOf("import.meta.env")) {
    walker.writeLiteral(node.end, node.end, `${JSON.stringify(key)}: `);
    writeDefinition(walker, node.end, node.end, definition, node);
    walker.insert(node.end, ", ");
  }
  walker.insert(node.end, "})");
}

function writeObject(walker: Walker, node: AnyNode): void {
  const end = { ...node, start: node.end };
  const wanted = walker.narrowed?.node === node ? walker.narrowed.keys : ["url", "webpack", "main", "env"];
  walker.replace(node, "({");
  for (const key of wanted) {
    walker.writeLiteral(node.end, node.end, `${JSON.stringify(key)}: `);
    if (!writeValue(walker, end, key)) writeUnknownKey(walker, end, key);
    walker.insert(node.end, ", ");
  }
  walker.insert(node.end, "})");
}

function writeUnknownKey(walker: Walker, node: AnyNode, key: string): void {
  const { outputModule, importMetaName } = walker.options;
  walker.writeLiteral(node.start, node.end, outputModule ? `${importMetaName}[${JSON.stringify(key)}]` : "(void 0)");
}

/** A chain that starts at `import.meta`. */
export function visitImportMeta(walker: Walker, site: Site): AnyNode {
  const { keys, nodes } = site;
  const { parser, importMetaName } = walker.options;
  const key: string | undefined = keys[1];
  const call = callAt(site, 1);
  if (key === "webpackHot" && !keepsImportMeta(walker, key)) return visitHot(walker, site);
  if (call && (key === "glob" || (key === "webpackContext" && parser.importMetaContext !== false))) {
    (key === "glob" ? visitGlob : visitWebpackContext)(walker, call);
    return call;
  }
  if (keepsImportMeta(walker, key)) {
    walker.replace(nodes[0], importMetaName);
    return nodes[0];
  }
  if (key === undefined || isWrite(useAt(site, 1))) {
    writeObject(walker, nodes[0]);
    return nodes[0];
  }
  const request = key === "resolve" ? evaluateString(walker, call?.arguments[0]) : undefined;
  if (call && request !== undefined) {
    writeAssetUrl(walker, call, request);
    walker.insert(call.end, ".href");
    return call;
  }
  if (!writeValue(walker, nodes[1], key)) writeUnknownKey(walker, nodes[1], key);
  return nodes[1];
}
