import type { Options } from "../../config/options";
import { traitsOf } from "../../config/platform";
import type { SourceMap } from "../../input/types";
import type { Recipe } from "../../load/types";
import type { PathTemplate } from "../../naming/path-template";
import type { Condition, Extraction } from "./types";

/**
 * The first four are `parser.exportType`. The other two are only asked for by another sheet: `text-part` is an
 * `@import` of a sheet that exports its text, and `names` is a table of a CSS module's names as they are written.
 */
export type ExportType = "link" | "style" | "text" | "css-style-sheet" | "text-part" | "names";

export type Convention = string | ((name: string) => string | readonly string[]);

export interface SheetParser {
  readonly import?: boolean;
  readonly url?: boolean;
  readonly namedExports?: boolean;
  readonly exportType?: ExportType;
  readonly pure?: boolean;
  readonly animation?: boolean;
  readonly container?: boolean;
  readonly customIdents?: boolean;
  readonly dashedIdents?: boolean;
  readonly function?: boolean;
  readonly grid?: boolean;
  readonly customMedia?: boolean;
  readonly customSelectors?: boolean;
  /** In place of css-loader: its filters, and the inline loaders that it would give to an `@import`. */
  readonly urlFilter?: (url: string, path: string) => boolean;
  readonly importFilter?: (
    url: string,
    media: string | undefined,
    path: string,
    supports?: string,
    layer?: string,
  ) => boolean;
  readonly importPrefix?: string;
}

export interface SheetGenerator {
  readonly esModule?: boolean;
  readonly exportsOnly?: boolean;
  readonly exportType?: ExportType;
  readonly exportsConvention?: Convention;
  readonly localIdentName?: PathTemplate;
  readonly localIdentHashFunction?: string;
  readonly localIdentHashDigest?: string;
  readonly localIdentHashDigestLength?: number;
  readonly localIdentHashSalt?: string;
  readonly extraction?: Extraction;
  /** mini-css-extract-plugin: a default export beside the named ones. */
  readonly defaultExport?: boolean;
}

export interface SheetSettings {
  readonly recipe: Recipe;
  readonly options: Options;
  readonly parser: SheetParser;
  readonly generator: SheetGenerator;
  /** How a CSS module treats names that it does not mark. Undefined for a plain sheet. */
  readonly mode: "local" | "global" | undefined;
  readonly exportType: ExportType;
  /** Only the names are wanted, as on a server. */
  readonly exportsOnly: boolean;
  readonly conditions: readonly Condition[];
  /** From the text to the files that loaders made it of. */
  readonly inputMap?: SourceMap;
}

function modeOf({ type, matchResource, path }: Recipe): SheetSettings["mode"] {
  if (type === "css/auto") return /\.modules?\.\w+(?:[?#]|$)/i.test(matchResource ?? path ?? "") ? "local" : undefined;
  return type === "css/module" ? "local" : type === "css/global" ? "global" : undefined;
}

export function sheetSettingsOf(recipe: Recipe, options: Options): SheetSettings {
  const parser: SheetParser = recipe.parser;
  const generator: SheetGenerator = recipe.generator;
  const inherited: { exportType?: ExportType; conditions?: string } = recipe.attributes ?? {};
  const exportType = inherited.exportType ?? parser.exportType ?? generator.exportType ?? "link";
  const needsPage = exportType === "link" || exportType === "style";
  return {
    recipe,
    options,
    parser,
    generator,
    mode: modeOf(recipe),
    exportType,
    exportsOnly:
      exportType === "names" || (generator.exportsOnly ?? (needsPage && traitsOf(options).document === false)),
    conditions: inherited.conditions ? JSON.parse(inherited.conditions) : [],
  };
}
