import { posix } from "node:path";
import * as problems from "../../diagnostics/catalogue/styles";
import type { Diagnostic, Problem } from "../../diagnostics/diagnostic";
import { locate } from "../../diagnostics/locate";
import type { Module } from "../../graph/types";
import type { Asset } from "../../scan/asset/types";
import { importRule } from "../../scan/css/conditions";
import { cssUrl } from "../../scan/css/escapes";
import type { Part } from "../../scan/css/types";

/** All that file-loader and url-loader write. */
const EXPORTED_ADDRESS =
  /^(?:export default|module\.exports =) (__webpack_public_path__ \+ )?("[^"\\]*(?:\\.[^"\\]*)*");?\s*$/;
/** Values that go on referring to each other are a cycle. */
const MAX_VALUE_DEPTH = 100;

function addressOf(target: Module): Pick<Asset, "url" | "needsPublicPath"> | undefined {
  if (target.asset?.url !== undefined) return target.asset;
  if (target.external) return { url: String(target.external.request) };
  const [, publicPath, literal] = EXPORTED_ADDRESS.exec(target.source) ?? [];
  return literal ? { url: JSON.parse(literal), needsPublicPath: Boolean(publicPath) } : undefined;
}

/** A sheet and an asset may both lie outside the output folder, and need not meet by way of it. */
const below = (publicPath: string, url: string): string =>
  publicPath.startsWith("../") && url.startsWith("../") ? posix.normalize(publicPath + url) : publicPath + url;

/** The CSS that parts stand for. What failed to resolve has its own error, and gives nothing. */
export function textOfParts(module: Module, parts: readonly Part[], publicPath: string, depth = 0): string {
  let text = "";
  for (const part of parts) {
    if (typeof part === "string") text += part;
    else if (part.kind === "public-path") text += publicPath;
    else {
      const target = module.targets[module.stylesheet!.firstRequest + part.request];
      if (part.kind === "url") {
        const { url = "data:,", needsPublicPath } = (target && addressOf(target)) ?? {};
        text += cssUrl(needsPublicPath ? below(publicPath, url) : url);
      } else if (target?.stylesheet && depth < MAX_VALUE_DEPTH) {
        text += textOfParts(target, target.stylesheet.exports.get(part.name) ?? [], publicPath, depth + 1);
      }
    }
  }
  return text;
}

/** The rules that go to the top of a file: those of its sheets, and an `@import` for each external stylesheet. */
export function hoistedRulesOf(modules: readonly Module[]): string[] {
  const rules = new Set<string>();
  const importOf = ({ external }: Module, conditions = "[]"): string =>
    importRule(cssUrl(String(external!.request)), JSON.parse(conditions));
  const importedBySheets = new Set(modules.flatMap(({ stylesheet, targets }) => (stylesheet ? targets : [])));
  for (const module of modules) {
    if (module.external && !importedBySheets.has(module)) rules.add(importOf(module));
    for (const rule of module.stylesheet?.hoisted ?? []) rules.add(rule);
    for (const [index, { kind, attributes }] of module.facts.requests.entries()) {
      const target = module.targets[index];
      if (kind === "css-import" && target?.external) rules.add(importOf(target, attributes?.conditions));
    }
  }
  const isNamespace = (rule: string): number => Number(/^@namespace/i.test(rule));
  return [...rules].sort((a, b) => isNamespace(a) - isNamespace(b));
}

/** Finds the references of a sheet that lead to the wrong kind of module, or to a name that is not there. */
export function checkReferences(module: Module): Diagnostic[] {
  if (!module.stylesheet) return [];
  const { text, edits, exports, firstRequest } = module.stylesheet;
  const found = new Map<number, Problem>();
  for (const [index, { kind, request, start }] of module.facts.requests.entries()) {
    const target = module.targets[index];
    if (!target || target.kind !== "file" || target.facts.format === "broken" || index < firstRequest) continue;
    if (kind === "css-url") {
      if (!addressOf(target)) found.set(start, problems.urlIsNoAsset(request, target.recipe.type));
    } else if (!target.stylesheet) found.set(start, problems.importIsNoSheet(request, target.recipe.type));
  }
  for (const part of [...edits.flatMap(({ parts }) => parts), ...[...exports.values()].flat()]) {
    if (typeof part === "string" || part.kind !== "value") continue;
    const target = module.targets[firstRequest + part.request];
    if (target?.stylesheet?.linked && !target.stylesheet.exports.has(part.name)) {
      found.set(
        part.start,
        problems.unknownImportedName(part.name, target.recipe.name, target.stylesheet.exports.keys()),
      );
    }
  }
  return [...found].map(([start, problem]) => locate(problem, module.recipe.path, text, start));
}
