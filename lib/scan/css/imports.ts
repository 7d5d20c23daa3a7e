import * as problems from "../../diagnostics/catalogue/styles";
import { importRule, withCondition } from "./conditions";
import type { Draft } from "./draft";
import { cssUrl } from "./escapes";
import { rangeOf, type Statement } from "./statements";
import { textBetween, type Tokens, wordAt } from "./tokens";
import type { Condition } from "./types";
import { addressAt, isIgnored, isRemote, requestOf } from "./urls";

function readCondition(tokens: Tokens, first: number, end: number, importer: string): Condition {
  let at = first;
  const argumentOf = (name: string): string | undefined => {
    if (at >= end || wordAt(tokens, at) !== `${name}(`) return undefined;
    const open = at;
    at = tokens.list[open].close + 1;
    return textBetween(tokens, open + 1, at - 1);
  };
  let layer = argumentOf("layer");
  if (layer === undefined && at < end && wordAt(tokens, at) === "layer") {
    layer = "";
    at++;
  }
  const supports = argumentOf("supports");
  const media = textBetween(tokens, at, end) || undefined;
  return { layer, supports, media, importer: layer === undefined ? undefined : importer };
}

/** What a sheet hands down to one that it imports. Different attributes make different modules of one file. */
export function inheritedAttributes(
  draft: Draft,
  conditions: readonly Condition[],
): Record<string, string> | undefined {
  const { exportType } = draft.settings;
  if (exportType === "link" && conditions.length === 0) return undefined;
  return {
    ...(exportType !== "link" && { exportType: exportType === "style" ? "style" : "text-part" }),
    ...(conditions.length > 0 && { conditions: JSON.stringify(conditions) }),
  };
}

function requestImport(draft: Draft, request: string, conditions: readonly Condition[], token: number): void {
  const { start } = draft.tokens.list[token];
  const attributes = inheritedAttributes(draft, conditions);
  draft.request({ request, kind: "css-import", dependencyType: "css-import", start, attributes });
}

function scanImport(draft: Draft, statement: Statement, layerRules: Statement[]): void {
  const { tokens, settings } = draft;
  const { parser, recipe } = settings;
  const target = statement.first + 1;
  const address = target < statement.end ? addressAt(tokens, target) : undefined;
  if (!address || statement.hasBlock) return draft.report(problems.importWithoutUrl(), statement.first);

  const own = readCondition(tokens, tokens.list[target].close + 1, statement.end, recipe.name.replace(/[ ?].*/s, ""));
  const conditions = withCondition(settings.conditions, own);
  const isFollowed =
    parser.import !== false &&
    (!isRemote(address) || /^data:/i.test(address)) &&
    !isIgnored(draft, statement.first) &&
    !isIgnored(draft, target) &&
    (!parser.importFilter || parser.importFilter(address, own.media, recipe.path ?? "", own.supports, own.layer));

  // `@layer a, b;` fixes the order of layers that the imports then fill, so it has to stay ahead of them.
  for (const rule of layerRules.splice(0)) {
    const text = draft.text.slice(...rangeOf(tokens, rule));
    if (isFollowed) requestImport(draft, `data:text/css,${encodeURIComponent(text)}`, settings.conditions, rule.first);
    else if (settings.conditions.length === 0) draft.hoisted.push(text);
  }
  if (isFollowed) requestImport(draft, (parser.importPrefix ?? "") + requestOf(address), conditions, target);
  else draft.hoisted.push(importRule(cssUrl(address), conditions));
  draft.remove(statement);
}

/** Handles the rules that only mean something at the top of a file: `@charset`, `@import` and `@namespace`. */
export function scanImports(draft: Draft): void {
  const layerRules: Statement[] = [];
  for (const statement of draft.statements) {
    const { name, first, parent, hasBlock } = statement;
    if (statement.kind !== "at-rule") continue;
    if (parent) {
      if (name === "@import") draft.report(problems.nestedImport(), first);
    } else if (name === "@import") scanImport(draft, statement, layerRules);
    else if (name === "@charset") draft.remove(statement);
    else if (name === "@layer" && !hasBlock) layerRules.push(statement);
    else if (name === "@namespace") {
      if (draft.tokens.list[first + 1]?.type !== "ident") draft.report(problems.defaultNamespace(), first);
      else {
        draft.hoisted.push(`${textBetween(draft.tokens, first, statement.end)};`);
        draft.remove(statement);
      }
    }
  }
}
