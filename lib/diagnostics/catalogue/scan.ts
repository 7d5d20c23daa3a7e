import type { Problem, Severity } from "../diagnostic";

export const syntaxError = (reason: string): Problem => ({
  severity: "error",
  code: "syntax-error",
  message: `Syntax error: ${reason}`,
  remedy: "Correct the syntax here. If this is not plain JavaScript, add a rule with a loader for it.",
});

export const moduleSyntaxInCommonJs = (): Problem => ({
  severity: "error",
  code: "module-syntax-in-commonjs",
  message: "Syntax error: import and export cannot be used in a file that is declared to be CommonJS.",
  remedy:
    'Remove "type": "commonjs" from the nearest package.json, or name the file .mjs. A .cjs file is always CommonJS.',
});

export const invalidJson = (reason: string): Problem => ({
  severity: "error",
  code: "invalid-json",
  message: `Invalid JSON: ${reason}`,
  remedy: "JSON takes double quotes only, and neither comments nor trailing commas.",
});

export const nestedTooDeeply = (limit: number): Problem => ({
  severity: "error",
  code: "nested-too-deeply",
  message: `The code is nested more than ${limit.toLocaleString("en")} levels deep, which is the limit.`,
  remedy: "Break the expression into several statements, or load the data as JSON.",
});

export const unexpectedModuleSyntax = (): Problem => ({
  severity: "error",
  code: "module-syntax-off",
  message: "This file uses import or export, but its rule sets `harmony: false`.",
  remedy: "Remove that parser switch for this file.",
});

export const dynamicRequest = (call: string): Problem => ({
  severity: "warning",
  code: "dynamic-request",
  message: `Critical dependency: the request of a dependency is an expression, so ${call} cannot be bundled.`,
  remedy:
    'Start the request with a fixed folder, as in "./pages/" + name, or add /* webpackIgnore: true */ to import().',
});

export const escapingRequire = (): Problem => ({
  severity: "warning",
  code: "escaping-require",
  message:
    "Critical dependency: require function is used in a way in which dependencies cannot be statically extracted.",
  remedy: "Call require() directly, or use __non_webpack_require__ for the require of the surroundings.",
});

export const unsupportedMember = (name: string): Problem => ({
  severity: "warning",
  code: "unsupported-member",
  message: `${name} is not supported in a bundle, and is undefined there.`,
  remedy: "Use a loader for other kinds of file, or __non_webpack_require__ for Node's own require.",
});

export const badMagicComment = (reason: string): Problem => ({
  severity: "warning",
  code: "bad-magic-comment",
  message: `This magic comment is not valid: ${reason}.`,
  remedy: 'Write it as /* webpackChunkName: "name" */, with literal values.',
});

export const badArgument = (call: string, expected: string): Problem => ({
  severity: "error",
  code: "bad-argument",
  message: `${call} needs ${expected} here.`,
  remedy: "The arguments are read while building, so they must be literals.",
});

export const badDefinition = (name: string, code: string): Problem => ({
  severity: "error",
  code: "bad-definition",
  message: `DefinePlugin replaces ${name} with ${JSON.stringify(code)}, which is not a JavaScript expression.`,
  remedy: "To define a string, wrap the value in JSON.stringify().",
});

export const mockedNodeName = (name: string): Problem => ({
  severity: "warning",
  code: "mocked-node-name",
  message: `${name} belongs to Node, and has been given a stand-in.`,
  remedy: `Set node.${name} to choose what it means in this bundle.`,
});

export const commonJsExportInModule = (): Problem => ({
  severity: "warning",
  code: "commonjs-export-in-module",
  message: "module.exports is assigned in an ES module, which throws when it runs.",
  remedy: "Use `export default`, or replace the file's import and export statements with require().",
});

export const sloppyCodeInModuleOutput = (severity: Severity, reason: string): Problem => ({
  severity,
  code: "sloppy-code-in-module-output",
  message: `ES module output is always in strict mode, where this script fails: ${reason}.`,
  remedy: "Change the script, make it an external, or turn off output.module.",
});
