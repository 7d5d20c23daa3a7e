import { createRequire } from "node:module";
import vm from "node:vm";
import type { Identifier, Literal } from "acorn";

const RUNTIME_FILE = /css-loader\/dist\/runtime\/\w+\.js$/;
const nameOf = (node: Identifier | Literal): string => (node.type === "Identifier" ? node.name : String(node.value));

/**
 * Runs css-loader's ES module right here, and gives its exports. That is possible when it needs nothing but
 * css-loader's own runtime: no `@import`, `url()` or `composes` from another file. Otherwise it gives undefined.
 */
export function evaluateAlone(source: string, file: string): Record<string, unknown> | undefined {
  if (/import\.meta|require\(/.test(source)) return undefined;
  const { parse } = require("acorn") as typeof import("acorn");
  const exported: [name: string, expression: string][] = [];
  let body = "";
  for (const node of parse(source, { ecmaVersion: "latest", sourceType: "module" }).body) {
    if (node.type === "ImportDeclaration") {
      const [specifier, other] = node.specifiers;
      if (!RUNTIME_FILE.test(nameOf(node.source)) || specifier?.type !== "ImportDefaultSpecifier" || other)
        return undefined;
      body += `var ${specifier.local.name} = require(${node.source.raw});\n`;
    } else if (node.type === "ExportDefaultDeclaration") {
      exported.push(["default", source.slice(node.declaration.start, node.declaration.end)]);
    } else if (node.type === "ExportNamedDeclaration" && !node.source) {
      for (const specifier of node.specifiers) exported.push([nameOf(specifier.exported), nameOf(specifier.local)]);
      if (!node.declaration) continue;
      if (node.declaration.type !== "VariableDeclaration") return undefined;
      for (const { id } of node.declaration.declarations)
        exported.push([(id as Identifier).name, (id as Identifier).name]);
      body += `${source.slice(node.declaration.start, node.end)}\n`;
    } else if (node.type.startsWith("Export")) return undefined;
    else body += `${source.slice(node.start, node.end)}\n`;
  }
  const entries = exported.map(([name, expression]) => `[${JSON.stringify(name)}, ${expression}]`);
  const run = vm.compileFunction(`${body}return [${entries.join()}];`, ["require", "module"], { filename: file });
  return Object.fromEntries(run(createRequire(file), { id: file }));
}
