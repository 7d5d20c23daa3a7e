import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

// Data moves through the phases in this order, and a phase imports nothing of a later one.
const PHASES = ["input", "config", "resolve", "load", "scan", "graph", "link", "chunk", "emit"];
const ADAPTERS = ["gulp-adapter", "grunt-adapter"];
const ABOVE_THE_ENGINE = ["compat", "plugins", "hosts", ...ADAPTERS];

const mayNotImport = (files, folders) => ({
  files,
  rules: {
    "no-restricted-syntax": [
      "error",
      {
        selector: `:matches(ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, CallExpression[callee.name="require"]) > Literal[value=/^(\\.\\.\\u002F)+(${folders.join("|")})(\\u002F|$)/]`,
        message: "Imports run one way: see docs/architecture.md.",
      },
    ],
  },
});

export default typescript.config(
  { ignores: ["**/dist", "test/bench/work"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { "no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }] },
  },
  {
    files: ["**/*.ts", "**/*.mts"],
    extends: [typescript.configs.recommended],
    rules: {
      // Packages and rarely used files are loaded on first use.
      "@typescript-eslint/no-require-imports": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  // The edge where other people's plugins come in.
  { files: ["lib/compat/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  // What ships inside bundles is written in ES5.
  {
    files: ["lib/runtime/**"],
    rules: { "no-var": "off", "prefer-const": "off", "prefer-rest-params": "off", "prefer-spread": "off" },
  },
  { files: ["test/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["fixtures/**"],
    languageOptions: {
      globals: { ...globals.browser, ...globals.mocha, ...globals.amd },
      parserOptions: { ecmaFeatures: { jsx: true } },
    },
  },
  mayNotImport(["lib/**"], ADAPTERS),
  mayNotImport(["lib/compat/**", "lib/plugins/**"], ["hosts", ...ADAPTERS]),
  mayNotImport(["lib/*.ts", "lib/cache/**", "lib/watch/**"], ABOVE_THE_ENGINE),
  mayNotImport(["lib/diagnostics/**", "lib/runtime/**", "lib/threads/**"], [...PHASES, ...ABOVE_THE_ENGINE]),
  PHASES.map((phase, index) => mayNotImport([`lib/${phase}/**`], [...PHASES.slice(index + 1), ...ABOVE_THE_ENGINE])),
);
