import type { AnyNode, NewExpression } from "acorn";
import { requestText, writeContextCall } from "./contexts";
import { evaluateString, freeChainOf } from "./evaluate";
import { isIgnored, readMagicComments } from "./magic-comments";
import { keyOfMember, keyOfProperty, rootOf, type Call } from "./site";
import type { Walker } from "./walker";

const DEFAULT_WORKERS = ["Worker", "SharedWorker", "navigator.serviceWorker.register()", "Worker from worker_threads"];

/** How `parser.worker` would spell a callee: `Worker`, `Worker from worker_threads`, `*context.audioWorklet.addModule`. */
function spellingsOf(walker: Walker, callee: AnyNode): string[] {
  const root = rootOf(callee);
  if (root.type !== "Identifier") return [];
  let keys = "";
  for (let link = callee; link.type === "MemberExpression"; link = link.object) keys = `.${keyOfMember(link)}${keys}`;
  const imported = walker.importOf(root.name);
  if (!imported) return [walker.scopes.freeName(root.name) ? root.name + keys : "", `*${root.name}${keys}`];
  const names = [
    imported.name + keys,
    ...(keys && (imported.name === "*" || imported.name === "default") ? [keys.slice(1)] : []),
  ];
  return names.map((name) => `${name} from ${imported.request.replace(/^node:/, "")}`);
}

function startsWorker(walker: Walker, call: Call): boolean {
  const setting = walker.options.parser.worker;
  if (setting === false) return false;
  const forms =
    typeof setting === "object"
      ? setting.flatMap((form) => (form === "..." ? DEFAULT_WORKERS : form))
      : DEFAULT_WORKERS;
  const suffix = call.type === "CallExpression" ? "()" : "";
  return spellingsOf(walker, call.callee).some((spelling) => forms.includes(spelling.replace(/(?= from )|$/, suffix)));
}

/** `new URL(request, import.meta.url)` */
export function isModuleUrl(walker: Walker, node: AnyNode | undefined): node is NewExpression {
  if (node?.type !== "NewExpression" || node.arguments.length !== 2 || node.callee.type !== "Identifier") return false;
  if (freeChainOf(walker, node.arguments[1]) !== "import.meta.url") return false;
  const imported = walker.importOf(node.callee.name);
  return imported
    ? imported.name === "URL" && /^(?:node:)?url$/.test(imported.request)
    : walker.scopes.freeName(node.callee.name) === "URL";
}

/** Writes up to the first argument. The source's own name for the constructor is kept, as `URL` may mean another thing. */
function openUrl(walker: Walker, node: AnyNode): void {
  if (node.type !== "NewExpression") return walker.replace(node, "new URL(");
  walker.write(node.start, node.callee.start, "new (");
  walker.visit(node.callee);
  walker.write(node.callee.end, node.end, ")(");
}

function noteUrlUse(walker: Walker): void {
  walker.scopes.get("URL").everFree = true;
  walker.readsImportMeta = true;
}

/** Replaces a node with the `URL` of an asset. */
export function writeAssetUrl(walker: Walker, node: AnyNode, text: string): void {
  const request = walker.request(text, "url", "url", node, walker.inTry ? { optional: true } : undefined);
  noteUrlUse(walker);
  if (walker.options.parser.url === "relative") walker.replace(node, "new __webpack_require__.U(");
  else openUrl(walker, node);
  walker.edit(node.end, node.end, { kind: "require", request });
  walker.insert(node.end, walker.options.parser.url === "relative" ? ")" : ", __webpack_require__.b)");
}

/** Leaves the request to run time, where it is relative to the output and not to the source. */
function keepUrl(walker: Walker, url: NewExpression): void {
  const { outputModule, importMetaName } = walker.options;
  noteUrlUse(walker);
  walker.visitAll([url.callee, url.arguments[0]]);
  walker.replace(url.arguments[1], outputModule ? `${importMetaName}.url` : "__webpack_require__.b");
}

function visitUrl(walker: Walker, url: NewExpression): boolean {
  if (walker.options.parser.url === false) return false;
  const [argument, base] = url.arguments;
  const text = requestText(walker, argument);
  if (isIgnored(walker, url, argument)) keepUrl(walker, url);
  // A folder is no asset: `new URL(".", import.meta.url)` asks where the module is.
  else if (text !== undefined && /(?:^|\/)\.{0,2}$/.test(text)) return false;
  else if (text !== undefined) writeAssetUrl(walker, url, text);
  else if (walker.options.parser.dynamicUrl !== false && startsWithFolder(walker, argument)) {
    noteUrlUse(walker);
    walker.visit(url.callee);
    writeContextCall(walker, argument, argument, {
      call: "new URL()",
      dependencyType: "url",
      context: { mode: "sync" },
    });
    walker.replace(base, "__webpack_require__.b");
  } else return false;
  return true;
}

/** A template such as `./icons/${name}.svg`, which is as good as a list of files. */
function startsWithFolder(walker: Walker, node: AnyNode): boolean {
  if (node.type === "BinaryExpression" && node.operator === "+") return startsWithFolder(walker, node.left);
  const text = node.type === "TemplateLiteral" ? node.quasis[0].value.cooked : requestText(walker, node);
  return /^\.\.?\/.*\//.test(text ?? "");
}

/** A chunk is a classic script unless the output is ES modules, whatever the source was. */
function writeWorkerType(walker: Walker, call: Call): void {
  const type = walker.options.outputModule ? '"module"' : "void 0";
  const [url, options] = call.arguments;
  if (!options) {
    if (walker.options.outputModule) walker.insert(url.end, `, { type: ${type} }`);
    return;
  }
  // `new SharedWorker(url, "name")`
  walker.insert(
    options.start,
    '(function (given) { return Object.assign({}, typeof given == "string" ? { name: given } : given, ',
  );
  walker.insert(options.start, `{ type: ${type} }); })(`);
  walker.visit(options);
  walker.insert(options.end, ")");
  walker.scopes.get("Object").everFree = true;
  walker.visitAll(call.arguments, 2);
}

function visitWorker(walker: Walker, call: Call, url: NewExpression): boolean {
  const text = requestText(walker, url.arguments[0]);
  const outer = readMagicComments(walker, call, url, call.arguments[1]?.start);
  if (text === undefined || outer.webpackIgnore) return false;
  const comments = { ...outer, ...readMagicComments(walker, url, url.arguments[0]) };
  if (comments.webpackIgnore) return false;
  const worker = comments.webpackEntryOptions ?? {};
  const options = call.arguments[1]?.type === "ObjectExpression" ? call.arguments[1].properties : [];
  const named = options.find((property) => keyOfProperty(property) === "name");
  const givenName = named?.type === "Property" ? evaluateString(walker, named.value) : undefined;
  const name = comments.webpackChunkName ?? (worker.name as string | undefined) ?? givenName;
  const splitPoint = walker.split(call, { name, worker });
  walker.request(text, "worker", "worker", url.arguments[0], { splitPoint });
  noteUrlUse(walker);
  if (call.type === "NewExpression") walker.newCalleeAt = call.callee.start;
  walker.visit(call.callee);
  const { trustedTypes } = walker.options;
  if (trustedTypes) walker.insert(url.start, '__webpack_require__.tu("" + ');
  openUrl(walker, url);
  walker.edit(url.end, url.end, { kind: "worker", splitPoint });
  walker.insert(url.end, `, __webpack_require__.b)${trustedTypes ? ")" : ""}`);
  writeWorkerType(walker, call);
  return true;
}

/** Deals with a call or a `new` that makes an asset's URL or starts a worker. False for any other. */
export function visitUrlOrWorker(walker: Walker, call: Call): boolean {
  const [first] = call.arguments;
  if (isModuleUrl(walker, first)) return startsWorker(walker, call) && visitWorker(walker, call, first);
  return isModuleUrl(walker, call) && visitUrl(walker, call);
}
