import type { AnyNode, Program } from "acorn";
import {
  moduleSyntaxInCommonJs,
  nestedTooDeeply,
  sloppyCodeInModuleOutput,
  syntaxError,
  unexpectedModuleSyntax,
} from "../../diagnostics/catalogue/scan";
import type { Problem } from "../../diagnostics/diagnostic";
import { blankFacts, brokenFacts, NO_ROWS, NONE, Trait, type Facts } from "../facts";
import { plainScanOptions, type ScanOptions } from "../options";
import { skim } from "../skim";
import { tableOf } from "../tables";
import { declareHoisted, declareLexical, hasUseStrict } from "./declarations";
import { EsModule } from "./es-module";
import { freeChainOf } from "./evaluate";
import { countSource, isValidModule, parseFast } from "./fast-parse";
import { trailingMapComments } from "./map-comments";
import { parseAs, ParseFailure, parseProgram } from "./parse";
import { declareAssignedProvided } from "./provided";
import { DoubtfulSyntax, NESTING_LIMIT, NestingTooDeep, Walker } from "./walker";

const RUNTIME_NAMES = ["__webpack_require__", "__webpack_exports__", "__webpack_module__"];
const WRAPPER = Trait.NamesModule | Trait.NamesExports;

const isModuleSyntax = ({ type }: AnyNode): boolean => type === "ImportDeclaration" || type.startsWith("Export");
const failure = (problem: Problem, start: number): Facts => brokenFacts(problem.message, [{ ...problem, start }]);
const listOf = <Item>(items: readonly Item[]): readonly Item[] => (items.length > 0 ? items : NONE);

function scanCommonJs(walker: Walker, body: readonly AnyNode[]): void {
  const declare = (text: string): void => void (walker.scopes.get(text).topLevel = true);
  for (const statement of body) {
    declareLexical(statement, declare);
    declareHoisted(statement, !walker.strict, (text) => {
      // `var exports` declares the wrapper's parameter again, and so keeps its value.
      if (text === "exports" || text === "module") {
        walker.traits |= text === "module" ? Trait.NamesModule : Trait.NamesExports;
        walker.commonJs.escape();
        walker.commonJs.replaced = true;
      }
      declare(text);
    });
  }
  const firstMark = walker.marks.length;
  walker.visitStatements(body);
  if (walker.provided) declareAssignedProvided(walker, body[0].start);
  walker.sortMarks(firstMark);
  if (walker.traits & Trait.UsesEval) {
    walker.traits |= Trait.UsesThis;
    if (walker.scopes.freeName("module")) walker.traits |= Trait.NamesModule;
    if (walker.scopes.freeName("exports")) walker.traits |= Trait.NamesExports;
  }
  if (walker.traits & (Trait.UsesEval | Trait.UsesExportsObject)) walker.commonJs.escape();
  if (body.length > 0) walker.traits |= Trait.HasSideEffects;
}

/** The value, when a script is nothing but `module.exports = value`. */
function soleValueOf(walker: Walker, body: readonly AnyNode[]): AnyNode | undefined {
  const expression = body.length === 1 && body[0].type === "ExpressionStatement" ? body[0].expression : undefined;
  if (expression?.type !== "AssignmentExpression" || expression.operator !== "=") return undefined;
  return freeChainOf(walker, expression.left) === "module.exports" ? expression.right : undefined;
}

/** Undefined only without `folds`, for a module that turns out to need folding. */
function walk(
  source: string,
  program: Program,
  options: ScanOptions,
  isModule: boolean,
  folds = true,
): Facts | undefined {
  const { body, sourceType } = program;
  const walker = new Walker(source, options, isModule, "hashbang" in program);
  walker.folds = folds;
  const { overrideStrict, strictModeViolations } = options.parser;
  walker.strict = isModule || hasUseStrict(body);
  if (overrideStrict ? overrideStrict === "strict" : walker.strict) walker.traits |= Trait.Strict;
  if (source.startsWith("#!")) walker.remove(0, source.search(/[\n\r\u2028\u2029]|$/));
  const module = isModule ? new EsModule(walker) : undefined;
  if (module) module.scan(body);
  else scanCommonJs(walker, body);

  const exportsAsCommonJs = walker.commonJs.touched && (walker.traits & WRAPPER) !== 0;
  if (!isModule && (walker.traits & Trait.Awaits || (walker.readsImportMeta && !exportsAsCommonJs))) {
    return walk(source, program, options, true);
  }
  // With no request to keep from being followed, a dead branch can stay. Then skimming gives the same result.
  if (isModule && !options.analyse && walker.hasFolded && !walker.isSpecial) {
    const unfolded = walk(source, program, options, true, false);
    if (unfolded) return unfolded;
  }
  if (!folds && (walker.isSpecial || walker.readsImportMeta)) return undefined;
  for (const [start, end] of trailingMapComments(source, body.at(-1)?.end ?? 0)) walker.remove(start, end);
  const asModule =
    options.outputModule && sourceType === "script" && strictModeViolations !== false && parseAs(source, "module");
  if (asModule instanceof ParseFailure && !asModule.reason.includes("'return' outside")) {
    const problem = sloppyCodeInModuleOutput(strictModeViolations === "error" ? "error" : "warning", asModule.reason);
    walker.problems.push({ ...problem, start: asModule.start });
  }
  return factsOf(walker, module, body);
}

function factsOf(walker: Walker, module: EsModule | undefined, body: readonly AnyNode[]): Facts {
  const { scopes, options } = walker;
  const declares = (text: string): boolean => {
    const name = scopes.names.get(text);
    return name !== undefined && (name.topLevel || name.everInner);
  };
  let { traits } = walker;
  if (body.length === 0) traits |= Trait.Empty;
  if (options.type === "javascript/esm") traits |= Trait.StrictInterop;
  if (options.analyse) traits |= Trait.Analysed;
  else if (body.length > 0) traits |= Trait.HasSideEffects;
  if (RUNTIME_NAMES.some(declares)) traits |= Trait.ShadowsRuntime;
  if (walker.edits.length > 0 && declares("Promise")) traits |= Trait.ShadowsPromise;
  return {
    format: module ? "esm" : "commonjs",
    traits,
    depth: walker.depth,
    requests: listOf(walker.requests),
    splitPoints: listOf(walker.splitPoints),
    problems: listOf(walker.problems),
    symbolNames: listOf(walker.symbolNames),
    symbols: tableOf(walker.symbols),
    exportNames: module ? listOf(module.exportNames) : NONE,
    exportSymbols: module ? listOf(module.exportSymbols) : NONE,
    stars: module ? listOf(module.stars) : NONE,
    strings: listOf(walker.strings),
    statements: module ? tableOf(module.statements) : NO_ROWS,
    marks: tableOf(walker.marks),
    edits: listOf(walker.edits),
    freeNames: options.analyse ? scopes.list((name) => name.everFree) : "",
    innerNames: options.analyse && module ? scopes.list((name) => name.everInner) : "",
    commonJs: module ? undefined : walker.commonJs.toFacts(soleValueOf(walker, body)),
  };
}

/** `noParse`: the text goes into the bundle as it is, and may do anything with its exports. */
function unparsedFacts(): Facts {
  return blankFacts("commonjs", WRAPPER | Trait.HasSideEffects | Trait.UsesThis | Trait.UsesEval);
}

/** For a source that has been skimmed, and so does not nest deeply. */
export const hasValidSyntax = (source: string): boolean =>
  isValidModule(source) || !(parseAs(source, "module") instanceof ParseFailure);

/** Throws a RangeError when the stack is too small for the source. */
export function scanScript(source: string, options: ScanOptions, checksSyntax = true): Facts {
  if (options.noParse) return unparsedFacts();
  countSource(source);
  const skimmed = options.analyse ? undefined : skim(source, options);
  return skimmed && (!checksSyntax || hasValidSyntax(source)) ? skimmed : scanTree(source, options);
}

/** Walks a module that has been skimmed, and so depends on no option. */
export const walkOrdinaryModule = (source: string): Facts => scanTree(source, plainScanOptions("javascript/esm"));

function scanTree(source: string, options: ScanOptions): Facts {
  const program = parseFast(source, options.type === "javascript/dynamic" ? "script" : "module");
  try {
    if (program) return scanProgram(source, program, options);
  } catch (error) {
    if (!(error instanceof DoubtfulSyntax)) throw error;
  }
  return scanWithAcorn(source, options);
}

/** The reference that the fast parser is held to. */
export function scanWithAcorn(source: string, options: ScanOptions): Facts {
  const program = parseProgram(source, options.type);
  if (!(program instanceof ParseFailure)) return scanProgram(source, program, options);
  return failure(
    program.reason.includes("sourceType") ? moduleSyntaxInCommonJs() : syntaxError(program.reason),
    program.start,
  );
}

function scanProgram(source: string, program: Program, options: ScanOptions): Facts {
  const moduleSyntax = program.body.find(isModuleSyntax);
  if (moduleSyntax && options.parser.harmony === false) return failure(unexpectedModuleSyntax(), moduleSyntax.start);
  try {
    return walk(source, program, options, options.type === "javascript/esm" || moduleSyntax !== undefined)!;
  } catch (error) {
    if (error instanceof NestingTooDeep) return failure(nestedTooDeeply(NESTING_LIMIT), error.start);
    throw error;
  }
}
