import { platformOf } from "../../config/platform";
import type { Module } from "../../graph/types";
import type { RuntimeFeature } from "../../runtime/features";
import type { Job } from "../job";
import { literal } from "../syntax";

/** The specifier of a `module` external, with its attributes. */
function sourceOf({ external }: Module): string {
  const { request, attributes } = external!;
  const spelling = typeof request === "string" || Array.isArray(request) ? request : (request as never)["module"];
  const clause = attributes && Object.keys(attributes).length > 0 ? ` with ${literal(attributes)}` : "";
  return literal([spelling].flat()[0]) + clause;
}

/** Node's own `require`, file name and folder, where the output is an ES module that lacks them. */
function nodeMembers({ options }: Job, needs: ReadonlySet<RuntimeFeature>): string {
  const { importMetaName: meta, environment } = options.output;
  const prefix = environment.nodePrefixForCoreModules ? "node:" : "";
  // A static import of a built-in would stop the file from loading in a browser.
  const isSurelyNode = platformOf(options).node === true;
  const builtIn = (name: string): string =>
    `typeof process === "object" && process.getBuiltinModule ? process.getBuiltinModule("${name}") : undefined`;
  const declare = (name: string): string =>
    isSurelyNode
      ? `import * as __webpack_node_${name}__ from "${prefix}${name}";\n`
      : `var __webpack_node_${name}__ = ${builtIn(name)};\n`;
  let text = "";
  if (needs.has("nodeRequire")) {
    const created = `__webpack_node_module__.createRequire(${meta}.url)`;
    const value = isSurelyNode
      ? created
      : `typeof require === "function" ? require : __webpack_node_module__ && ${created}`;
    text += `${declare("module")}var __webpack_node_require__ = ${value};\n`;
  }
  if (needs.has("nodePaths")) {
    const converted = `__webpack_node_url__.fileURLToPath(${meta}.url)`;
    const value = isSurelyNode ? converted : `__webpack_node_url__ ? ${converted} : new URL(${meta}.url).pathname`;
    text += `${declare("url")}var __webpack_filename__ = ${value};\n`;
    text += 'var __webpack_dirname__ = __webpack_filename__.replace(/[\\\\/][^\\\\/]*$/, "") || "/";\n';
  }
  return text;
}

/** The imports and variables that a file's modules expect at its top level. */
export function preludeOf(job: Job, imports: readonly Module[], needs: ReadonlySet<RuntimeFeature>): string {
  const sources = new Map(imports.map((module) => [module.external!.variable!, sourceOf(module)]));
  let text = "";
  for (const [variable, source] of sources) text += `import * as ${variable} from ${source};\n`;
  if (job.options.output.module)
    return needs.has("nodeRequire") || needs.has("nodePaths") ? text + nodeMembers(job, needs) : text;
  if (needs.has("nodeRequire"))
    text += 'var __webpack_node_require__ = typeof require === "function" ? require : undefined;\n';
  if (needs.has("nodePaths")) text += "var __webpack_filename__ = __filename, __webpack_dirname__ = __dirname;\n";
  return text;
}
