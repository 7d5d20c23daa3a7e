import type { Module } from "../../graph/types";
import {
  bindingOfMember,
  bindingOfSymbol,
  constantOf,
  readFrom,
  resolveExport,
  supplierOf,
  type Binding,
} from "../../link/bindings";
import type { LinkNode } from "../../link/node";
import type { Usage } from "../../link/usage";
import { RUNTIME_MEMBERS, type RuntimeFeature } from "../../runtime/features";
import { MarkColumn, MarkFlag, MEMBER_SHIFT, ROW, SymbolFlag, Trait } from "../../scan/facts";
import type { RenderContext } from "./context";
import { ScopeNames } from "./names";
import { memberAccess } from "../syntax";

/** Code for the value of an import. */
export interface Expression {
  readonly code: string;
  /** `member` would be the `this` of a call. `call` needs parentheses after `new`. */
  readonly form: "variable" | "member" | "call";
}

/** The variables that hold another scope's exports. Each is declared only if something reads it. */
export interface Imported {
  exports?: string;
  /** For CommonJS whose default export only shows when it runs. */
  defaultGetter?: string;
}

/** A symbol that a member declares, or else a binding that leaves the scope or has no variable. */
type Place = { readonly usage: Usage; readonly symbol: number } | Binding;

const RUNTIME_CODE = Object.fromEntries(
  Object.entries(RUNTIME_MEMBERS).map(([feature, member]) => [feature, `__webpack_require__${member && `.${member}`}`]),
);

const NOTHING: Expression = { code: "(void 0)", form: "variable" };

/** One scope while it is rendered: its variables, and the code for everything that its modules import. */
export class ScopeState {
  readonly needs: RuntimeFeature[] = [];
  readonly names: ScopeNames;
  readonly imported = new Map<Usage, Imported>();
  /** The members whose namespace object is needed, and its variable. */
  readonly namespaces = new Map<Usage, string>();
  /** The other scopes that a cycle may need before this one has imported them. */
  late: Set<Usage> | undefined = undefined;
  /** A bundle that is bundled again has variables with our names, so ours get a suffix there. */
  readonly suffix: string;
  /** The declaration of `unusedVariable`, once that has been asked for. */
  declaresUnused = "";
  usesRequire = false;
  usesExports = false;
  usesModule = false;
  private readonly memberSet: ReadonlySet<Usage> | undefined;

  constructor(
    readonly context: RenderContext,
    readonly root: Usage,
    /** The root first. */
    readonly members: readonly Usage[],
  ) {
    this.names = new ScopeNames(context, members);
    this.memberSet = members.length > 1 ? new Set(members) : undefined;
    let suffix = "";
    while (
      root.node.facts.traits & Trait.ShadowsRuntime &&
      new RegExp(`__webpack_(?:require|exports|module)__${suffix}\\b`).test(root.module.source)
    ) {
      suffix += "_";
    }
    this.suffix = suffix;
  }

  has(usage: Usage): boolean {
    return usage === this.root || this.memberSet?.has(usage) === true;
  }

  private memberAt(node: LinkNode | undefined): Usage | undefined {
    if (node === this.root.node) return this.root;
    const usage = node && this.memberSet && this.context.usages.get(node.module);
    return usage && this.memberSet!.has(usage) ? usage : undefined;
  }

  usageOf(module: Module): Usage {
    return this.context.usages.get(module)!;
  }

  need(feature: RuntimeFeature): void {
    if (!this.needs.includes(feature)) this.needs.push(feature);
  }

  /** `__webpack_require__`, or one of its members. */
  runtime(feature: keyof typeof RUNTIME_MEMBERS): string {
    this.need(feature);
    this.usesRequire = true;
    const code = RUNTIME_CODE[feature];
    return this.suffix ? code.replace("__webpack_require__", `$&${this.suffix}`) : code;
  }

  get exportsObject(): string {
    this.usesExports = true;
    return `__webpack_exports__${this.suffix}`;
  }

  get moduleObject(): string {
    this.usesModule = true;
    return `__webpack_module__${this.suffix}`;
  }

  /** Takes the place of a variable or a CommonJS export that nothing reads, for the minifier to drop. */
  unusedVariable(): string {
    this.declaresUnused = "var __webpack_unused__;\n";
    return "__webpack_unused__";
  }

  idOf(module: Module): string {
    return this.context.labelsOf(module).id;
  }

  /** Code that runs a module, and gives its exports. */
  require(module: Module): string {
    const usage = module.stylesheet && this.context.usages.get(module);
    if (usage && !this.context.hasScript(usage)) return "({})";
    return `${this.runtime("require")}(${this.idOf(module)})`;
  }

  /** Follows a binding through the members that re-export it. */
  private placeOf(start: Binding): Place {
    for (let binding = start; ;) {
      const usage = this.memberAt(binding.source);
      if (!usage || !usage.node.isEsm || binding.name === undefined) return binding;
      if (binding.kind === "circular") return binding;
      const supplier = supplierOf(usage.node, binding.name);
      if (supplier === undefined) return binding;
      if (typeof supplier !== "number") binding = supplier.binding;
      else if (usage.node.symbolRequest(supplier) < 0) return { usage, symbol: supplier };
      else binding = bindingOfSymbol(usage.node, supplier);
    }
  }

  /** Gives the members' symbols names that can stand side by side. */
  separateNames(reserved: Iterable<string>): void {
    const hidden = new Map<Usage, Set<number>>();
    const check = (importer: Usage, binding: Binding | undefined, localName: string): void => {
      if (binding?.kind !== "symbol") return;
      const name = binding.origin!.facts.symbolNames[binding.symbol];
      if (name === "" || name === localName || !importer.node.facts.innerNames.includes(` ${name} `)) return;
      const usage = this.usageOf(binding.origin!.module);
      hidden.set(usage, (hidden.get(usage) ?? new Set<number>()).add(binding.symbol));
    };
    for (const usage of this.members) {
      const { node } = usage;
      const { symbolNames, marks, strings } = node.facts;
      let importsNamespace = false;
      for (let symbol = 0; symbol < symbolNames.length; symbol++) {
        if (node.symbolRequest(symbol) < 0) continue;
        const binding = bindingOfSymbol(node, symbol);
        importsNamespace ||= binding.kind === "namespace";
        check(usage, binding, symbolNames[symbol]);
      }
      for (let mark = 0; importsNamespace && mark < marks.length; mark += ROW) {
        const flags = marks[mark + MarkColumn.Flags];
        if (flags >>> MEMBER_SHIFT === 0 || node.symbolRequest(marks[mark + MarkColumn.Value]) < 0) continue;
        const outer = bindingOfSymbol(node, marks[mark + MarkColumn.Value]);
        check(
          usage,
          bindingOfMember(node, outer, strings[(flags >>> MEMBER_SHIFT) - 1], (flags & MarkFlag.MemberCalled) !== 0),
          "",
        );
      }
    }
    this.names.separate(reserved, (usage, symbol) => hidden.get(usage)?.has(symbol) === true);
  }

  /** The variable with the exports of another scope, or of a member that is just a value. `early` is what a cycle may read from it before it is assigned. */
  exportsOf(usage: Usage, early?: Binding): string {
    let imported = this.imported.get(usage);
    if (!imported) this.imported.set(usage, (imported = {}));
    const variable = (imported.exports ??= this.names.generate(usage, "module"));
    if (!early || !this.late?.has(usage)) return variable;
    // A hoisted function and a namespace exist before their module runs. Here they only do once it has started, so it
    // is started early. So it is for a `const`, which must not pass for undefined. A `var` is read as it stands.
    const isHoisted = early.kind === "symbol" && (early.origin!.symbolFlags(early.symbol) & SymbolFlag.Hoisted) !== 0;
    const isLexical = early.kind === "symbol" && !(early.origin!.facts.traits & Trait.HasVar);
    const starts = !usage.async && (isHoisted || isLexical || early.kind === "namespace" || !usage.node.hasEffects);
    return `(${variable} || ${starts ? this.require(usage.module) : `${this.runtime("peek")}(${this.idOf(usage.module)})`})`;
  }

  /** The namespace object of an ES module. */
  namespaceOf(usage: Usage, early?: Binding): string {
    if (!this.has(usage)) return this.exportsOf(usage, early);
    let variable = this.namespaces.get(usage);
    if (!variable)
      this.namespaces.set(
        usage,
        (variable = usage === this.root ? this.exportsObject : this.names.generate(usage, "namespace")),
      );
    return variable;
  }

  /** A name or the namespace of CommonJS or JSON, by webpack's rules of interop. */
  private readForeign(usage: Usage, binding: Binding, mayBeEarly: boolean): Expression {
    const { name, strict } = binding;
    const exports = this.exportsOf(usage, mayBeEarly ? binding : undefined);
    if (name !== undefined && name !== "default" && name !== "__esModule")
      return { code: exports + memberAccess(name), form: "member" };
    if (name === "__esModule") return { code: "true", form: "variable" };
    const shape = shapeOf(usage.module, strict);
    if (name === undefined) {
      if (shape === "flagged" || shape === "dynamic") return { code: exports, form: "variable" };
      return {
        code: `/*#__PURE__*/${this.runtime("toNamespace")}(${exports}, ${shape === "default-only" ? 2 : 1})`,
        form: "call",
      };
    }
    if (shape === "flagged") return { code: exports + memberAccess(name), form: "member" };
    if (shape !== "dynamic") return { code: exports, form: "variable" };
    if (mayBeEarly && this.late?.has(usage))
      return { code: `${this.runtime("defaultGetter")}(${exports})()`, form: "call" };
    return {
      code: `${(this.imported.get(usage)!.defaultGetter ??= this.names.generate(usage, "default"))}()`,
      form: "call",
    };
  }

  /** The code for an import, anywhere in a member. `mayBeEarly`: it can run before the scope's imports have finished. */
  readImport(binding: Binding, mayBeEarly: boolean): Expression {
    const { root } = this;
    // A module that stands alone keeps its names, so an inner one could hide what it imports from itself.
    if (this.memberSet || binding.source !== root.node || binding.kind !== "symbol" || binding.origin!.cycle < 0)
      return this.read(binding, mayBeEarly);
    return {
      code: this.namespaceOf(root) + memberAccess(this.context.propertyOf(root, binding.name!)),
      form: "member",
    };
  }

  private read(start: Binding, mayBeEarly: boolean): Expression {
    const constant = this.context.linkage.inlinesConstants ? constantOf(start) : undefined;
    if (constant !== undefined) return { code: constant, form: "variable" };
    const place = this.placeOf(start);
    if ("usage" in place) return { code: this.names.of(place.usage, place.symbol), form: "variable" };
    const { kind, source, name, method } = place;
    const usage = source && this.context.usages.get(source.module);
    if (!usage || kind === "circular") return NOTHING;
    // A hot update may yet bring the export.
    if (kind === "missing" && (!this.context.settings.hot || this.has(usage))) return NOTHING;
    if (!source.isEsm) return this.readForeign(usage, place, mayBeEarly);
    if (kind === "unresolved" && this.has(usage)) return NOTHING;
    const namespace = this.namespaceOf(usage, mayBeEarly ? place : undefined);
    if (name === undefined)
      return { code: namespace + (method === undefined ? "" : memberAccess(method)), form: "variable" };
    return { code: namespace + memberAccess(this.context.propertyOf(usage, name)), form: "member" };
  }

  /** The code for one of a member's own exports. */
  readExport(usage: Usage, name: string): Expression {
    const { node } = usage;
    const symbol = node.exportedSymbol(name);
    if (symbol >= 0 && node.symbolRequest(symbol) < 0) return { code: this.names.of(usage, symbol), form: "variable" };
    return this.read(readFrom(resolveExport(node, name), node, name), true);
  }
}

/** How a module that is no ES module looks to one that imports it. */
export function shapeOf(
  { facts, external, recipe, source }: Module,
  strict: boolean,
): "flagged" | "plain" | "dynamic" | "default-only" {
  if (recipe.type === "json") return (recipe.parser.namedExports ?? !strict) ? "plain" : "default-only";
  // A hot update is refused if a typing mistake changes the importers too, so guess what the module was before it.
  if (facts.format === "broken" && !source.includes("module.exports")) return "flagged";
  // These give a real namespace object, which has no `__esModule`.
  const isMember = Array.isArray(external?.request) && external.request.length > 1;
  if ((external?.type === "module" || external?.type === "import") && !isMember) return "flagged";
  return strict ? "plain" : (facts.commonJs?.shape ?? "dynamic");
}
