import type { ResolveHook } from "node:module";

const namespace = new URL("../module.mjs", import.meta.url).href;
const subpaths = new URL("./subpaths.js", import.meta.url).href;

/** Answers `import "webpack"`. This runs on the thread of Node's module hooks, so a subpath is looked up by its code. */
export const resolve: ResolveHook = (specifier, context, next) => {
  if (specifier === "webpack") return { url: namespace, shortCircuit: true };
  if (!specifier.startsWith("webpack/lib/")) return next(specifier, context);
  const code = `import subpaths from ${JSON.stringify(subpaths)};
    export default subpaths.requireStandIn(${JSON.stringify(specifier)});`;
  return { url: `data:text/javascript,${encodeURIComponent(code)}`, shortCircuit: true };
};
