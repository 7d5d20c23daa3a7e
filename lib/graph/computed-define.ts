import path from "node:path";
import { definitionFailed } from "../diagnostics/catalogue/graph";
import type { Diagnostic } from "../diagnostics/diagnostic";
import { createTrace } from "../input/trace";
import type { Recipe } from "../load/types";
import { scanOptionsFor, type ScanOptions } from "../scan/options";
import type { Content } from "./node";
import { addTrace } from "./traces";
import type { Workshop } from "./workshop";

/** Every use of a definition spells out the first part of its name. */
const firstPart = (name: string): string => name.replace(/^typeof /, "").split(".", 1)[0];

/** Computes the `DefinePlugin.runtimeValue`s that a source may use. Undefined when it mentions none. */
export function computeDefinitions(
  recipe: Recipe,
  source: string,
  extra: Partial<Content> | undefined,
  { options, features }: Workshop,
): { scanOptions: ScanOptions; extra: Partial<Content> } | undefined {
  const mentioned = Object.entries(features.computedDefine).filter(([name]) => source.includes(firstPart(name)));
  if (mentioned.length === 0) return undefined;

  const define: Record<string, string> = Object.assign(Object.create(null), features.define);
  const diagnostics: Diagnostic[] = [];
  const trace = createTrace();
  if (extra?.trace) addTrace(trace, extra.trace);
  const { resource, type, layer = null } = recipe;
  // The part of webpack's module that is known before it is scanned.
  const module = {
    resource,
    type,
    layer,
    context: recipe.path && path.dirname(recipe.path),
    identifier: () => recipe.identifier,
  };
  let volatile = extra?.volatile;
  for (const [name, definition] of mentioned) {
    for (const file of definition.files) trace.files.add(file);
    try {
      define[name] = definition.compute(module);
      volatile ||= !definition.cacheable;
    } catch (cause) {
      diagnostics.push(definitionFailed(name, cause));
      volatile = true;
    }
  }
  const scanOptions = { ...scanOptionsFor(recipe, options, features), define };
  return { scanOptions, extra: { ...extra, trace, volatile, diagnostics } };
}
