import fs from "node:fs";
import path from "node:path";
import { optionsForChain } from "../../diagnostics/catalogue/config";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import { isPlain, type Plain } from "../plain";
import { hasPackage } from "../project";
import { isShortLoaderName } from "../schema/module";
import { listOf, parseQuery, section, take, type Translation } from "./translation";

const LISTS = [
  ["preLoaders", "pre"],
  ["loaders", undefined],
  ["postLoaders", "post"],
] as const;

/** Splits `a!b?x` at each `!` that is outside the braces and quotes of a JSON query. */
function splitChain(chain: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of chain.matchAll(/"(?:[^"\\]|\\.)*"|[^]/g)) {
    depth += token === "{" ? 1 : token === "}" ? -1 : 0;
    if (token === "!" && depth <= 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts.filter(Boolean);
}

function fullLoaderName({ config, context, features, note }: Translation, request: string): string {
  if (!isShortLoaderName(request)) return request;
  const name = request.split("?")[0];
  const { alias, modules } = isPlain(config.resolveLoader) ? config.resolveLoader : ({} as Plain);
  if (isPlain(alias) && Object.hasOwn(alias, name)) return request;
  const folders = listOf(modules).filter((folder) => typeof folder === "string");
  if (!hasPackage(`${name}-loader`, context, [...folders, "node_modules"])) return request;
  note(`the loader name "${name}"`, `"${name}-loader"`);
  if (features.loaderSuffixes.length === 0) features.loaderSuffixes.push("-loader");
  return `${name}-loader${request.slice(name.length)}`;
}

/** Today's loaders do not know `presets[]=a`. Those of every age read a query in JSON. */
function withoutLists({ note }: Translation, request: string): string {
  const [name, query = ""] = request.split(/\?(.*)/s);
  if (!query.includes("[]=") || query.startsWith("{")) return request;
  note("name[]=value in a loader's query", "options: { name: [value] }");
  return `${name}?${JSON.stringify(parseQuery(query))}`;
}

function translateUse(translation: Translation, use: unknown): unknown[] {
  if (Array.isArray(use)) return use.flatMap((item) => translateUse(translation, item));
  if (typeof use === "string") {
    // The path of a loader may hold a "!" of its own.
    const chain = path.isAbsolute(use) && fs.existsSync(use) ? [use] : splitChain(use);
    if (chain.length > 1) translation.note('loader: "a!b"', 'use: ["a", "b"]');
    return chain.map((request) => withoutLists(translation, fullLoaderName(translation, request)));
  }
  if (!isPlain(use)) return [use];
  const { query, ...item } = use;
  if (query !== undefined) {
    translation.note("query in a rule", "options");
    item.options ??= typeof query === "string" ? query.replace(/^\?/, "") : query;
  }
  if (typeof item.loader !== "string" && !Array.isArray(item.loader)) return [item];
  const chain = translateUse(translation, item.loader);
  if (item.options === undefined && chain.length !== 1) return chain;
  if (chain.length !== 1) throw new DiagnosticError([optionsForChain(String(item.loader))]);
  return [typeof chain[0] === "string" ? { ...item, loader: chain[0] } : chain[0]];
}

/** webpack 2 to 4 let a condition hold `test`, `include` and `exclude` of its own. */
function translateCondition(translation: Translation, condition: unknown): unknown {
  if (Array.isArray(condition)) return condition.map((item) => translateCondition(translation, item));
  if (!isPlain(condition) || !("test" in condition || "include" in condition || "exclude" in condition))
    return condition;
  translation.note("{ test, include, exclude } inside a condition", "{ and, not }");
  const { test, include, exclude, ...rest } = condition;
  const parts = [test, include, exclude && { not: exclude }, Object.keys(rest).length > 0 && rest];
  return { and: parts.filter(Boolean).map((part) => translateCondition(translation, part)) };
}

/** webpack 1 let a relative path such as `exclude: "node_modules"` pass, which today is an error. */
function absoluteConditions(translation: Translation, condition: unknown): unknown {
  const { context, note } = translation;
  if (Array.isArray(condition)) return condition.map((item) => absoluteConditions(translation, item));
  if (typeof condition !== "string" || condition === "" || path.isAbsolute(condition)) return condition;
  note(`the condition "${condition}"`, `path.resolve(__dirname, "${condition}")`);
  return path.resolve(context, condition);
}

function translateRule(translation: Translation, given: unknown, fromWebpack1: boolean): unknown {
  if (!isPlain(given)) return given;
  const rule = { ...given };
  if (rule.loaders !== undefined && rule.use === undefined) {
    translation.note("loaders in a rule", "use");
    rule.use = take(rule, "loaders");
  }
  if (rule.use === undefined && rule.loader) {
    const { loader, options, query, ident } = rule;
    for (const key of ["loader", "options", "query", "ident"]) delete rule[key];
    const isNamed = typeof loader === "string" || options !== undefined || query !== undefined;
    const single = Array.isArray(loader) && loader.length === 1 && isNamed ? loader[0] : loader;
    if (typeof loader !== "string") translation.note("a list as a rule's loader", "use");
    rule.use = isNamed ? { loader: single, options, query, ident } : loader;
  } else if (typeof rule.use === "string" && (rule.query ?? rule.options) !== undefined) {
    translation.note("options beside use", "use: { loader, options }");
    rule.use = { loader: rule.use, options: take(rule, "options"), query: take(rule, "query") };
  }
  if (rule.use && typeof rule.use !== "function") rule.use = translateUse(translation, rule.use);
  for (const key of ["test", "include", "exclude", "resource", "issuer"]) {
    if (rule[key] !== undefined) rule[key] = translateCondition(translation, rule[key]);
  }
  for (const key of fromWebpack1 ? ["include", "exclude"] : []) {
    if (rule[key] !== undefined) rule[key] = absoluteConditions(translation, rule[key]);
  }
  for (const key of ["rules", "oneOf"]) {
    const nested = rule[key];
    if (Array.isArray(nested)) rule[key] = nested.map((each) => translateRule(translation, each, false));
  }
  return rule;
}

export function translateRules(translation: Translation): void {
  const { config, features, note } = translation;
  if (!isPlain(config.module)) return;
  const module = section(config, "module");
  if (module.rules !== undefined && !Array.isArray(module.rules)) return;
  const rules = listOf(module.rules).map((rule) => translateRule(translation, rule, false));
  for (const [key, enforce] of LISTS) {
    const list = take(module, key);
    if (list === undefined) continue;
    note(`module.${key}`, enforce ? `module.rules, with enforce: "${enforce}"` : "module.rules");
    // Sources of that time also leave the suffix out of inline requests.
    if (features.loaderSuffixes.length === 0) features.loaderSuffixes.push("-loader");
    for (const given of listOf(list)) {
      // A nested list gave the first of its rules that matched.
      const rule = translateRule(translation, Array.isArray(given) ? { oneOf: given } : given, true);
      rules.push(enforce && isPlain(rule) ? { ...rule, enforce } : rule);
    }
  }
  module.rules = rules.map((rule) => withoutJsonLoader(translation, rule));
}

/** JSON is built in, so json-loader's script would be read as JSON. */
function withoutJsonLoader({ note }: Translation, rule: unknown): unknown {
  if (!isPlain(rule) || rule.type !== undefined || !Array.isArray(rule.use)) return rule;
  const [last, ...earlier] = rule.use;
  const name = isPlain(last) ? last.loader : last;
  if (name !== "json" && name !== "json-loader") return rule;
  note("json-loader", 'type: "json", which .json files have without a rule');
  return { ...rule, use: earlier, type: "json" };
}
