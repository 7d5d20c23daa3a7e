import type { SourceProblem } from "../diagnostics/diagnostic";
import type { RuntimeFeature } from "../runtime/features";
import type { Request, SplitPoint } from "./requests";

/** `facts.symbols`, `facts.statements` and `facts.marks` are tables with this many numbers in a row. */
export const ROW = 4;

/** The columns of `facts.symbols`. */
export const enum SymbolColumn {
  Flags,
  /** The request that an import comes from, or -1. */
  Request,
  /** The index in `facts.strings` of the name that an import asks for, or of a short constant's code; else -1. */
  Imported,
  Start,
}

export const enum SymbolFlag {
  /** `import * as` or `export * as`. */
  Namespace = 1 << 0,
  /** Made up for `namespace.name`. */
  NamespaceMember = 1 << 1,
  /** Made up for `export { name } from`. */
  Reexport = 1 << 2,
  /** Made up for `export default` of something with no name. */
  Default = 1 << 3,
  Referenced = 1 << 4,
  Reassigned = 1 << 5,
  /** It is read while the module runs, as opposed to later, from a function. */
  ReadAtOnce = 1 << 6,
  /** It is read while the module runs, under no condition. */
  ReadForCertain = 1 << 7,
  /** A function declaration, so it has its value before the module runs. */
  Hoisted = 1 << 8,
  /** A function that reads its `this`. */
  UsesThis = 1 << 9,
  /** A constant that holds a primitive, so converting it runs no code. */
  Primitive = 1 << 10,
  /** A function annotated `#__NO_SIDE_EFFECTS__`. */
  PureFunction = 1 << 11,
  /** Its declaration has been passed. */
  Declared = 1 << 12,
  /** `namespace.name()` */
  CalledAsMethod = 1 << 13,
  /** A function that never reads its `this`, so it may be called as anything's method. */
  IgnoresThis = 1 << 14,
  /** A `var` or a `let` whose declaration has been passed. Set only when analysed. */
  Writable = 1 << 15,
}

/** The columns of `facts.statements`. */
export const enum StatementColumn {
  Start,
  End,
  Flags,
  /** The offset in `facts.marks` just past its last mark. */
  MarksEnd,
}

export const enum StatementFlag {
  HasSideEffects = 1 << 0,
  /** A direct `eval` can read every top-level name. */
  UsesEval = 1 << 1,
}

/** The columns of `facts.marks`: the places where rendering may splice, in source order. */
export const enum MarkColumn {
  Start,
  End,
  /** A symbol, or for `MarkKind.Edit` an index in `facts.edits`. */
  Value,
  /** A `MarkKind`, `MarkFlag`s, and above `MEMBER_SHIFT` a member. */
  Flags,
}

export const enum MarkKind {
  Reference,
  Edit,
  Remove,
  /** A statement that relied on what followed it to end. */
  Semicolon,
  /** `export default`, which becomes the declaration of a variable. */
  DefaultHead,
  /** What stands before the value of a record's field, or with no member its closing brace. See `script/records.ts`. */
  Field,
  Mask = 7,
}

export const enum MarkFlag {
  Declares = 1 << 3,
  /** For an import, any write. For a module's own variable, a plain `=` that can go if nothing reads the variable. */
  Assigned = 1 << 4,
  Called = 1 << 5,
  MemberCalled = 1 << 6,
  /** `{ name }` */
  Shorthand = 1 << 7,
  /** First in a statement whose predecessor has no semicolon, so a leading `(` would continue that one. */
  AfterOpenStatement = 1 << 8,
  /** First in the callee of `new`, which would take a call in the replacement for its own arguments. */
  AfterNew = 1 << 9,
  /** In a top-level function declaration, which a cycle can call before the module has started. */
  InHoistedFunction = 1 << 10,
}

/** For `imported.name` and `record.name`, the bits from here up hold one more than the index of `name` in `facts.strings`. */
export const MEMBER_SHIFT = 11;

/** Values that depend on which module the source belongs to. */
export type ModuleValue = "url" | "filename" | "dirname" | "relativeFilename" | "relativeDirname" | "layer" | "main";

export type Edit =
  | { readonly kind: "text"; readonly text: string; readonly needs: readonly RuntimeFeature[] }
  /** The exports of the request's module, its id, or whether it is in the output. */
  | { readonly kind: "require" | "id" | "included"; readonly request: number }
  /** A whole `import()`. */
  | { readonly kind: "import"; readonly request: number; readonly splitPoint: number }
  /** A promise that the split point's chunks have loaded, or the address of its worker's script. */
  | { readonly kind: "load" | "worker"; readonly splitPoint: number }
  /** Statements that read the accepted modules again after a hot update, and go on with `__webpack_then__()`. */
  | { readonly kind: "refresh"; readonly requests: readonly number[] }
  /** The target of `exports.name = value`, which can go if nothing reads it. */
  | { readonly kind: "commonjs-export"; readonly name: string }
  /** `require: "./x"`, which declares every name that the other module labels `exports:`. */
  | { readonly kind: "labeled-require"; readonly request: number }
  | { readonly kind: "module-value"; readonly value: ModuleValue }
  /** `__webpack_exports_info__`, with the property path after it. */
  | { readonly kind: "exports-info"; readonly path: readonly string[] };

export const enum Trait {
  Strict = 1 << 0,
  /** `.mjs` or `"type": "module"`: it imports CommonJS as Node does. */
  StrictInterop = 1 << 1,
  /** Some top-level statement of its own may have an effect. */
  HasSideEffects = 1 << 2,
  /** It has no statement at all. */
  Empty = 1 << 3,
  Awaits = 1 << 4,
  UsesEval = 1 << 5,
  /** It reads the top-level `this`, or returns from the top level. */
  UsesThis = 1 << 6,
  /** It reads `module` and `exports` under those names. */
  NamesModule = 1 << 7,
  NamesExports = 1 << 8,
  /** Its edits read `__webpack_module__` and `__webpack_exports__`. */
  UsesModuleObject = 1 << 9,
  UsesExportsObject = 1 << 10,
  /** It declares a name of ours, such as `__webpack_require__`: it is a bundle itself. */
  ShadowsRuntime = 1 << 11,
  ShadowsPromise = 1 << 12,
  /** It has statements, and marks on its own top-level names, so it can be shaken and hoisted. */
  Analysed = 1 << 13,
  /** Its default export is an anonymous function declaration, whose `name` must be set to `default`. */
  NamesDefault = 1 << 14,
  /** Its facts come from `skim`: `UsesThis` is never set, and `ReadForCertain` may be set wrongly. */
  Skimmed = 1 << 15,
  /** It has a `var` somewhere. Unlike any other variable, one can be read before it is set. */
  HasVar = 1 << 16,
  /** A statement without effects reads something global, which a polyfill may replace. */
  CopiesGlobal = 1 << 17,
}

export interface CommonJsFacts {
  /**
   * `flagged`: it sets `__esModule` for certain. `plain`: it only adds properties to `exports`, and never that one.
   * `dynamic`: only running it tells.
   */
  readonly shape: "flagged" | "plain" | "dynamic";
  /** Its exports object goes where we cannot follow, so every export stays. */
  readonly escapes: boolean;
  readonly assigned: readonly string[];
  /** The exports that only ever hold a function with no `this`. Calling one reveals no other. */
  readonly ignoreThis: readonly string[];
  /** The exports that it reads itself, and those that it calls as methods. */
  readonly reads: readonly string[];
  readonly calls: readonly string[];
  /** The requests of `module.exports = require(...)`. */
  readonly forwards: readonly number[];
  /** When the whole script is `module.exports = value`, the range of the value. */
  readonly soleValue?: readonly [start: number, end: number];
  /** The names under an `exports:` label. */
  readonly labels?: readonly string[];
}

/** All that later phases know about a script. Plain data, which nothing writes to. */
export interface Facts {
  readonly format: "esm" | "commonjs" | "json" | "broken";
  /** `Trait` bits. */
  readonly traits: number;
  /** How deeply its syntax nests, at most. A native minifier needs a stack to match. */
  readonly depth: number;
  readonly requests: readonly Request[];
  readonly splitPoints: readonly SplitPoint[];
  readonly problems: readonly SourceProblem[];
  /** The top-level names of an ES module, one for each row of `symbols`. */
  readonly symbolNames: readonly string[];
  readonly symbols: Int32Array;
  /** An ES module's own exports, and the symbol of each. For JSON, the top-level keys. */
  readonly exportNames: readonly string[];
  readonly exportSymbols: readonly number[];
  /** The requests of `export * from`. */
  readonly stars: readonly number[];
  readonly strings: readonly string[];
  readonly statements: Int32Array;
  readonly marks: Int32Array;
  readonly edits: readonly Edit[];
  /** When analysed: the globals that it reads, and the names that inner scopes declare, each between spaces. */
  readonly freeNames: string;
  readonly innerNames: string;
  readonly commonJs: CommonJsFacts | undefined;
}

export const NONE: readonly never[] = [];
export const NO_ROWS = new Int32Array(0);

/** Facts with nothing in them. */
export function blankFacts(format: Facts["format"], traits: number): Facts {
  return {
    format,
    traits,
    depth: 0,
    requests: NONE,
    splitPoints: NONE,
    problems: NONE,
    symbolNames: NONE,
    symbols: NO_ROWS,
    exportNames: NONE,
    exportSymbols: NONE,
    stars: NONE,
    strings: NONE,
    statements: NO_ROWS,
    marks: NO_ROWS,
    edits: NONE,
    freeNames: "",
    innerNames: "",
    commonJs: undefined,
  };
}

/** For a module that could not be loaded or parsed. Its one edit is the code that throws when it is run. */
export function brokenFacts(message: string, problems: readonly SourceProblem[] = NONE): Facts {
  const edit: Edit = { kind: "text", text: `throw new Error(${JSON.stringify(message)});`, needs: NONE };
  return { ...blankFacts("broken", Trait.HasSideEffects), problems, edits: [edit] };
}
