import { catalogue } from "../catalogue";
import type { Step } from "../chunk/table";
import { accessor, isPlainName, literal } from "../syntax";
import type { Library, LibraryRequest } from "./types";

type Binding = readonly [name: string, expression: string];

/** The exports of an entry that runs from the module table, as they are once it has run. */
function snapshotOf({ job, module }: LibraryRequest): Binding[] {
  if (!module) return [];
  const read = (name: string): Binding => [name, `__webpack_exports__${accessor([name])}`];
  const names = job.linkage.providedExports(module) ?? [];
  if (module.facts.format === "esm") return names.map(read);
  // As in Node, the default of a CommonJS module is all of its exports, unless it was compiled from an ES module.
  const whole =
    "__webpack_exports__ && __webpack_exports__.__esModule ? __webpack_exports__.default : __webpack_exports__";
  return [["default", whole], ...names.filter((name) => name !== "default" && name !== "__esModule").map(read)];
}

function exportStatements(request: LibraryRequest, last: Step | undefined): string {
  const [picked, ...path] = [request.options.export || []].flat();
  let bindings = last?.inlined ? last.inlined.exports : snapshotOf(request);
  if (picked !== undefined) {
    const fallback = last?.inlined ? "undefined" : `__webpack_exports__${accessor([picked])}`;
    const expression = bindings.find(([name]) => name === picked)?.[1] ?? fallback;
    bindings = [
      [picked, path.length > 0 || expression === "undefined" ? `(${expression})${accessor(path)}` : expression],
    ];
  }
  let text = "";
  const specifiers = bindings.map(([name, expression], index) => {
    const isVariable = /^[\p{ID_Continue}$]+$/u.test(expression);
    const variable = isVariable ? expression : `__webpack_export_${index}__`;
    if (!isVariable) text += `var ${variable} = ${expression};\n`;
    return variable === name ? name : `${variable} as ${isPlainName(name) ? name : literal(name)}`;
  });
  text += `export { ${specifiers.join(", ")} };\n`;
  if (picked === undefined)
    for (const source of last?.inlined?.starExports ?? []) text += `export * from ${literal(source)};\n`;
  return text;
}

/** The entry's own variables are exported, so they stay live and a consumer can drop those that it does not use. */
export function moduleLibrary(request: LibraryRequest): Library | undefined {
  const { job, options } = request;
  if (options.name) return void job.diagnostics.push(catalogue().badLibraryName(options.type, "must be left out"));
  return { wants: "bindings", before: "", after: "", expose: (last) => exportStatements(request, last) };
}
