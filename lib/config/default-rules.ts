import type { Rule } from "./options";

const esm: Rule = { type: "javascript/esm", resolve: { byDependency: { esm: { fullySpecified: true } } } };
const commonjs: Rule = { type: "javascript/dynamic" };

const byAttribute = (type: string, effects: Rule): Rule[] => [
  { with: { type }, ...effects },
  { assert: { type }, ...effects },
];

/** Stylesheets, images and TypeScript are not here: whether they are built in depends on the user's rules. */
export const DEFAULT_RULES: readonly Rule[] = [
  { mimetype: "application/node", type: "javascript/auto" },
  { test: /\.json$/i, type: "json" },
  { mimetype: "application/json", type: "json" },
  { test: /\.mjs$/i, ...esm },
  { test: /\.js$/i, descriptionData: { type: "module" }, ...esm },
  { test: /\.cjs$/i, ...commonjs },
  { test: /\.js$/i, descriptionData: { type: "commonjs" }, ...commonjs },
  { mimetype: { or: ["text/javascript", "application/javascript"] }, ...esm },
  { test: /\.mts$/i, type: "javascript/esm" },
  { dependency: "url", oneOf: [{ scheme: /^data$/, type: "asset/inline" }, { type: "asset/resource" }] },
  ...byAttribute("json", { type: "json", parser: { namedExports: false } }),
  ...byAttribute("text", { type: "asset/source" }),
  ...byAttribute("bytes", { type: "asset/bytes" }),
];
