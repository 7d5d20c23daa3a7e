import type { Features } from "../../config/features";
import type { Options } from "../../config/options";
import { notCompiled, optionThrew } from "../../diagnostics/catalogue/styles";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import { locate } from "../../diagnostics/locate";
import type { SourceMap } from "../../input/types";
import type { Recipe } from "../../load/types";
import { brokenFacts, scan } from "..";
import type { Facts } from "../facts";
import { generatedScanOptions } from "../options";
import type { Request } from "../requests";
import { expandCustomRules } from "./custom-rules";
import { Draft } from "./draft";
import { closeEnding, disarmStrayBraces, removeMapComments } from "./ending";
import { scanImports } from "./imports";
import { type Script, scriptOf } from "./script";
import { type SheetSettings, sheetSettingsOf } from "./settings";
import type { Stylesheet } from "./types";
import { scanUrls } from "./urls";

export interface ScannedStylesheet {
  readonly source: string;
  /** The `start` of each request is an offset into the stylesheet's text. */
  readonly facts: Facts;
  readonly stylesheet: Stylesheet;
  readonly diagnostics: Diagnostic[];
}

/** The script's facts with the real requests in them, and then the sheet's requests, which the edits are pointed at. */
function join(script: Script, sheet: Stylesheet, sheetRequests: readonly Request[], settings: SheetSettings) {
  const isEmptyEsModule = script.source === "" && settings.generator.esModule !== false;
  const facts = scan(
    script.source,
    generatedScanOptions(settings.options, isEmptyEsModule ? "javascript/esm" : undefined),
  );
  const own = facts.requests.map((found) => {
    const { request, dependencyType, attributes, start } = script.requests.get(found.request)!;
    return { ...found, request, dependencyType, attributes, start };
  });
  if (!sheet.linked)
    return { facts: { ...facts, requests: own }, stylesheet: { ...sheet, edits: [], exports: new Map() } };
  return {
    facts: { ...facts, requests: [...own, ...sheetRequests] },
    stylesheet: { ...sheet, firstRequest: own.length },
  };
}

function scanText(text: string, settings: SheetSettings): ScannedStylesheet {
  const { recipe, generator, conditions } = settings;
  const draft = new Draft(text, settings);
  scanImports(draft);
  removeMapComments(draft);
  const statements = settings.mode
    ? (require("./modules") as typeof import("./modules")).scanModule(draft)
    : draft.statements;
  for (const statement of statements) {
    if (statement.kind === "declaration" || (statement.kind === "junk" && statement.parent)) scanUrls(draft, statement);
  }
  if (text.includes("@custom-")) expandCustomRules(draft);
  disarmStrayBraces(draft);
  closeEnding(draft);
  const [, language] = /\.(less|s[ac]ss)$/.exec(recipe.path ?? "") ?? [];
  if (language && recipe.loaders.length === 0 && !generator.extraction) draft.report(notCompiled(language), 0);

  const sheet: Stylesheet = {
    text,
    edits: draft.finishedEdits(),
    firstRequest: 0,
    linked: settings.exportType === "link" && !settings.exportsOnly,
    hoisted: draft.hoisted,
    conditions,
    exports: draft.exports,
    extraction: generator.extraction,
  };
  const script = scriptOf(sheet, draft.requests, settings);
  // The table of names is a second reading of a file whose first has reported already.
  const problems = settings.exportType === "names" ? [] : draft.problems;
  return {
    source: script.source,
    ...join(script, sheet, draft.requests, settings),
    diagnostics: problems.map((problem) => locate(problem, recipe.path, text, problem.start)),
  };
}

/** Reads a stylesheet without changing its text: what the bundle needs changed is recorded as edits. */
export function scanStylesheet(
  text: string,
  recipe: Recipe,
  options: Options,
  _features?: Features,
  inputMap?: SourceMap,
): ScannedStylesheet {
  try {
    const settings = { ...sheetSettingsOf(recipe, options), inputMap };
    if (recipe.type !== "css/extracted") return scanText(text, settings);
    const { source, stylesheet } = (require("./extracted") as typeof import("./extracted")).readExtracted(
      text,
      settings,
    );
    return { source, ...join({ source, requests: new Map() }, stylesheet, [], settings), diagnostics: [] };
  } catch (cause) {
    const problem = optionThrew(cause);
    return {
      source: "",
      facts: brokenFacts(problem.message),
      stylesheet: { text, edits: [], firstRequest: 0, linked: false, hoisted: [], conditions: [], exports: new Map() },
      diagnostics: [{ ...problem, file: recipe.path, cause }],
    };
  }
}
