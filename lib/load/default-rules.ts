import type { Rule } from "../config/shapes/module";

const STRICT: Rule = { type: "javascript/esm", resolve: { byDependency: { esm: { fullySpecified: true } } } };

/**
 * What `"..."` stands for in `module.defaultRules`. Stylesheets, images and TypeScript are in module-type.ts, because
 * whether they are built in depends on the user's rules. `ModuleRules` counts on them seeing no more of a file than its
 * extension, its package and the kind of request.
 */
export const DEFAULT_RULES: readonly Rule[] = [
  {
    oneOf: [
      {
        test: /\.js$/i,
        oneOf: [
          { descriptionData: { type: /^module$/ }, ...STRICT },
          { descriptionData: { type: /^commonjs$/ }, type: "javascript/dynamic" },
        ],
      },
      { test: /\.json$/i, type: "json" },
      { test: /\.mjs$/i, ...STRICT },
      { test: /\.cjs$/i, type: "javascript/dynamic" },
      { test: /\.mts$/i, type: "javascript/esm" },
    ],
  },
  {
    scheme: "data",
    oneOf: [
      { mimetype: "application/node", type: "javascript/auto" },
      { mimetype: "application/json", type: "json" },
      { mimetype: ["text/javascript", "application/javascript"], ...STRICT },
    ],
  },
  { dependency: "url", oneOf: [{ scheme: "data", type: "asset/inline" }, { type: "asset/resource" }] },
  {
    with: { type: /./ },
    oneOf: [
      { with: { type: /^json$/ }, type: "json" },
      { with: { type: /^text$/ }, type: "asset/source" },
      { with: { type: /^bytes$/ }, type: "asset/bytes" },
      { with: { type: /^css$/ }, type: "css/auto", parser: { exportType: "css-style-sheet" } },
    ],
  },
];
