import type { AnyNode } from "acorn";
import { evaluateString } from "./evaluate";
import { callAt, type Call, type Site } from "./site";
import type { Walker } from "./walker";

/** Turns the requests in the first argument into ids, and gives their indices. */
function visitDependencies(walker: Walker, argument: AnyNode, dependencyType: string): number[] {
  const requests: number[] = [];
  for (const node of argument.type === "ArrayExpression" ? argument.elements : [argument]) {
    if (!node) continue;
    const text = evaluateString(walker, node);
    if (text === undefined) walker.visit(node);
    else {
      const request = walker.request(text, "hot", dependencyType, node, { weak: true });
      walker.edit(node.start, node.end, { kind: "id", request });
      requests.push(request);
    }
  }
  return requests;
}

/** An ES module keeps each import in a variable, which must follow the update before the callback reads it. */
function refreshImports(walker: Walker, call: Call, requests: readonly number[]): void {
  const [dependencies, callback] = call.arguments;
  const { start, end } = callback ?? { start: dependencies.end, end: dependencies.end };
  walker.insert(
    start,
    `${callback ? "" : ", "}function (__webpack_outdated__) { var __webpack_then__ = function () { `,
  );
  if (callback) {
    walker.insert(start, "return (");
    walker.visit(callback);
    walker.insert(end, ")(__webpack_outdated__); ");
  }
  walker.insert(end, "}.bind(this); ");
  walker.edit(end, end, { kind: "refresh", requests });
  walker.insert(end, " }.bind(this)");
}

/** A chain that starts with `module.hot` or `import.meta.webpackHot`. */
export function visitHot(walker: Walker, site: Site): AnyNode {
  const hot = site.nodes[1];
  walker.replace(hot, walker.options.hot ? "__webpack_module__.hot" : "(void 0)");
  const method = site.keys[2];
  const call = walker.options.hot && (method === "accept" || method === "decline") ? callAt(site, 2) : undefined;
  if (!call?.arguments.length) return hot;
  const requests = visitDependencies(walker, call.arguments[0], site.keys[0] === "module" ? "commonjs" : "esm");
  const refreshes = method === "accept" && walker.isModule && requests.length > 0;
  if (refreshes) refreshImports(walker, call, requests);
  walker.visitAll(call.arguments, refreshes ? 2 : 1);
  return call;
}
