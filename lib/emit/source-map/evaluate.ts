import type { Id } from "../../chunk/types";
import type { SourceMapFeature } from "../../config/features";
import type { Options } from "../../config/options";
import { type Code, textOf } from "../code";
import type { RenderedScope } from "../script/types";
import { appliesTo, asAddress, dataUrlOf, debugIdOf, type DevtoolOptions, finishMap } from "./plugin-options";
import { namingFor, serializeMap, templateFor } from "./plugin-options";
import { nameSource, SOURCE_PREFIX } from "./source-names";

const EVAL_NAME = "webpack://[namespace]/[resourcePath]?[loaders]";
const MAPPED_NAME = "webpack://[namespace]/[resourcePath]?[hash]";

function commentsFor(code: Code, name: string, id: Id, feature: SourceMapFeature, options: Options): string {
  const own: DevtoolOptions = feature.options;
  const naming = namingFor(own, options, () => id);
  if (feature.kind === "eval") {
    const url = asAddress(nameSource(SOURCE_PREFIX + name, templateFor(own, options, EVAL_NAME), naming));
    return `\n${(own.sourceUrlComment ?? "\n//# sourceURL=[url]").replaceAll("[url]", () => url)}`;
  }
  const { mapOfCode } = require("./trace") as typeof import("./trace");
  const raw = mapOfCode(code, { context: options.context, columns: own.columns ?? true, module: own.module ?? true });
  const file = typeof id === "number" ? `${id}.js` : id;
  const map = finishMap(raw, file, templateFor(own, options, MAPPED_NAME), own, options, naming);
  const debugId = own.debugIds ? debugIdOf(textOf(code)) : undefined;
  const url = dataUrlOf(serializeMap({ ...map, debugId }));
  const comment = typeof own.append === "string" ? own.append : "//# sourceMappingURL=[url]";
  return `\n${comment.replaceAll("[url]", url)}\n//# sourceURL=webpack-internal:///${asAddress(String(id))}\n`;
}

/** A scope's body as one call of `eval`, so that a debugger shows it as a file of its own. */
export function evaluated(
  rendered: RenderedScope,
  id: Id,
  feature: SourceMapFeature,
  options: Options,
  trust: string | undefined,
): Code {
  const { body, parameters, scope } = rendered;
  const { recipe, facts, kind } = scope.root;
  if (kind !== "file" || !appliesTo(feature.options, recipe.resource)) return body;
  const text = textOf(body);
  // What `eval` runs is a script, in which `import.meta` is a syntax error.
  if (options.output.module && text.includes("import.meta")) return body;
  // So is a `return` outside a function, which CommonJS allows.
  const mayReturn = facts.format === "commonjs" && text.includes("return");
  const code = mayReturn ? [`(function(${parameters}){`, ...body, `\n}).call(${["this", ...parameters]})`] : body;
  const script = (mayReturn ? textOf(code) : text) + commentsFor(code, recipe.name, id, feature, options);
  const literal = JSON.stringify(script).replace(/[\u2028\u2029]|<(?=\/script)/gi, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
  return [trust ? `eval(${trust}(${literal}));\n` : `eval(${literal});\n`];
}
