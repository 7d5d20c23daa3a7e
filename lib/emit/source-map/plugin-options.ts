import type { Options } from "../../config/options";
import type { SourceMap } from "../../input/types";
import type { PathTemplate } from "../../naming/path-template";
import { nameSources, type Naming, type SourceTemplate } from "./source-names";

type Condition = string | RegExp | ((text: string) => unknown) | readonly Condition[];

/** The options of `SourceMapDevToolPlugin`, `EvalSourceMapDevToolPlugin` and `EvalDevToolModulePlugin`. */
export interface DevtoolOptions {
  readonly test?: Condition;
  readonly include?: Condition;
  readonly exclude?: Condition;
  /** Without one, the map goes inside the file. */
  readonly filename?: PathTemplate | false | null;
  readonly append?: PathTemplate | false | null;
  readonly moduleFilenameTemplate?: SourceTemplate;
  readonly fallbackModuleFilenameTemplate?: SourceTemplate;
  readonly namespace?: string;
  readonly module?: boolean;
  readonly columns?: boolean;
  readonly noSources?: boolean;
  readonly publicPath?: string;
  readonly fileContext?: string;
  readonly sourceRoot?: string;
  readonly debugIds?: boolean;
  readonly ignoreList?: Condition;
  readonly sourceUrlComment?: string;
}

function matches(condition: Condition, text: string): boolean {
  if (typeof condition === "string") return text.startsWith(condition);
  if (typeof condition === "function") return Boolean(condition(text));
  return condition instanceof RegExp ? text.search(condition) !== -1 : condition.some((part) => matches(part, text));
}

export function appliesTo({ test, include, exclude }: DevtoolOptions, text: string): boolean {
  return (!test || matches(test, text)) && (!include || matches(include, text)) && !(exclude && matches(exclude, text));
}

export function namingFor(own: DevtoolOptions, options: Options, moduleId: Naming["moduleId"]): Naming {
  return { context: options.context, namespace: own.namespace ?? options.output.devtoolNamespace ?? "", moduleId };
}

export function templateFor(own: DevtoolOptions, options: Options, otherwise: string): SourceTemplate {
  return own.moduleFilenameTemplate ?? (options.output.devtoolModuleFilenameTemplate as SourceTemplate) ?? otherwise;
}

/** A map as it is to be written: its sources named, and the rest as the options say. */
export function finishMap(
  map: SourceMap,
  file: string,
  template: SourceTemplate,
  own: DevtoolOptions,
  options: Options,
  naming: Naming,
): SourceMap {
  const fallback =
    own.fallbackModuleFilenameTemplate ??
    (options.output.devtoolFallbackModuleFilenameTemplate as SourceTemplate | undefined) ??
    (typeof template === "string" ? `${template}?[hash]` : template);
  const sources = nameSources(map.sources, template, fallback, naming);
  const ignored = new Set(map.ignoreList);
  const { ignoreList } = own;
  if (ignoreList) sources.forEach((source, index) => matches(ignoreList, source) && ignored.add(index));
  return {
    version: 3,
    file,
    mappings: map.mappings,
    sources,
    ...(!own.noSources && map.sourcesContent && { sourcesContent: map.sourcesContent }),
    names: map.names,
    sourceRoot: own.sourceRoot ?? "",
    ...(ignored.size > 0 && { ignoreList: [...ignored].sort((a, b) => a - b) }),
  };
}

/** A UUID made from the code, by which an error tracker finds its map. */
export function debugIdOf(contents: string | Buffer): string {
  const hex = (require("node:crypto") as typeof import("node:crypto"))
    .createHash("sha256")
    .update(contents)
    .digest("hex");
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");
}

/** Text that cannot end the comment it is put in, nor the address. */
export const asAddress = (text: string): string =>
  text.replace(/[\s"'<>`]|\*(?=\/)|[^ -~]+/g, (found) =>
    [...Buffer.from(found)].map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join(""),
  );

/** The map as JSON. Its sources can be tens of megabytes, so they never become one string. */
export function serializeMap({ mappings, sourcesContent, ...rest }: SourceMap & { debugId?: string }): Buffer {
  const parts = [Buffer.from(`${JSON.stringify(rest).slice(0, -1)},"mappings":"`), Buffer.from(mappings, "latin1")];
  let pending = sourcesContent ? '","sourcesContent":[' : '"';
  sourcesContent?.forEach((content, index) => {
    pending += (index > 0 ? "," : "") + JSON.stringify(content ?? null);
    if (pending.length < 32_000) return;
    parts.push(Buffer.from(pending));
    pending = "";
  });
  parts.push(Buffer.from(pending + (sourcesContent ? "]}" : "}")));
  return Buffer.concat(parts);
}

export const dataUrlOf = (json: Buffer): string =>
  `data:application/json;charset=utf-8;base64,${json.toString("base64")}`;
