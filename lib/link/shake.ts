import {
  MarkColumn,
  MarkFlag,
  MarkKind,
  MEMBER_SHIFT,
  ROW,
  StatementColumn,
  StatementFlag,
  SymbolFlag,
  Trait,
} from "../scan/facts";
import { isStyleRequest } from "../scan/requests";
import {
  bindingOfMember,
  bindingOfSymbol,
  constantOf,
  exportListOf,
  hasUnknownNames,
  ignoresThis,
  namespaceNamesOf,
  resolveExport,
  supplierOf,
  type Binding,
} from "./bindings";
import type { LinkNode } from "./node";
import { Liveness, Usage } from "./usage";

export interface ShakeSettings {
  /** Drop the statements and exports that nothing uses. Without it, a module that is needed at all is kept whole. */
  readonly byStatement: boolean;
  readonly keepAllExports: boolean;
  readonly inlinesConstants: boolean;
}

/** For each symbol the statements that declare it, and for each statement its requests. */
interface StatementIndex {
  readonly declarations: (number[] | undefined)[];
  readonly requests: (number[] | undefined)[];
}

function indexStatements({ facts }: LinkNode): StatementIndex {
  const { statements, marks } = facts;
  const index: StatementIndex = { declarations: new Array(facts.symbolNames.length), requests: [] };
  for (let statement = 0, mark = 0; statement * ROW < statements.length; statement++) {
    for (const end = statements[statement * ROW + StatementColumn.MarksEnd]; mark < end; mark += ROW) {
      if (marks[mark + MarkColumn.Flags] & MarkFlag.Declares)
        (index.declarations[marks[mark + MarkColumn.Value]] ??= []).push(statement);
    }
  }
  for (let request = 0; request < facts.requests.length; request++) {
    const { statement } = facts.requests[request];
    if (statement >= 0) (index.requests[statement] ??= []).push(request);
  }
  return index;
}

/** Marks what the roots need, and so on from there. What it never reaches is left out of the output. */
export class Shaker {
  readonly usages = new Map<LinkNode, Usage>();
  private readonly indices = new Map<Usage, StatementIndex>();
  /** Work that would otherwise nest as deeply as the graph. */
  private readonly pending: (() => void)[] = [];
  /** The targets of weak requests. */
  private readonly weakReads = new Set<LinkNode>();
  /** The reads that have been passed on through `module.exports = require(...)`, which may go in a circle. */
  private readonly forwarded = new Set<string>();

  constructor(private readonly settings: ShakeSettings) {}

  addRoot(node: LinkNode, exportsAreUsed: boolean): void {
    const usage = this.include(node);
    usage.reachedByScript = true;
    if (exportsAreUsed) this.useAll(usage);
  }

  private include(node: LinkNode): Usage {
    const known = this.usages.get(node);
    if (known) return known;
    const usage = new Usage(node);
    this.usages.set(node, usage);
    if (this.settings.byStatement && node.isEsm && node.facts.traits & Trait.Analysed) {
      usage.liveSymbols = new Uint8Array(node.facts.symbolNames.length);
      usage.liveStatements = new Uint8Array(node.facts.statements.length / ROW);
      this.indices.set(usage, indexStatements(node));
    }
    this.pending.push(() => this.run(usage));
    return usage;
  }

  /** Marks what running a module takes. */
  private run(usage: Usage): void {
    const { node, liveStatements } = usage;
    const { requests, statements, commonJs, symbolNames } = node.facts;
    for (let index = 0; index < requests.length; index++) {
      const request = requests[index];
      if (request.kind !== "import") {
        if (request.statement < 0 || !liveStatements) this.useRequest(usage, index);
      } else if (node.targets[index]?.hasEffects) this.follow(usage, index, node.targets[index]!);
    }
    if (!this.settings.byStatement || this.settings.keepAllExports) this.useAll(usage);
    if (liveStatements) {
      for (let statement = 0; statement < liveStatements.length; statement++) {
        if (statements[statement * ROW + StatementColumn.Flags] & StatementFlag.HasSideEffects)
          this.useStatement(usage, statement);
      }
    } else if (node.isEsm) {
      for (let symbol = 0; symbol < symbolNames.length; symbol++) {
        if (node.symbolFlags(symbol) & SymbolFlag.Referenced) this.useImport(usage, symbol);
      }
    } else if (node.facts.format !== "json") {
      if (!commonJs || commonJs.escapes) this.useAll(usage);
      for (const name of commonJs?.reads ?? []) this.useProperty(usage, name, commonJs!.calls.includes(name));
    }
  }

  /** Notes that a request leads to a module, which is its target or one that the target re-exports from. */
  private follow(usage: Usage, request: number, source: LinkNode): Usage {
    if (source === usage.node.targets[request]) return (usage.liveRequests[request] ??= this.include(source));
    const reached = this.include(source);
    (usage.farSources ??= []).push({ source: reached, request });
    return reached;
  }

  private useRequest(usage: Usage, index: number): void {
    const request = usage.node.facts.requests[index];
    const target = usage.node.targets[index];
    if (!target) return;
    if (request.weak) {
      // If another request brings the module in, this one may read any of it by its id. The context of an
      // `import()` that names its exports hands out no ids.
      if (request.kind !== "hot" && !(request.kind === "resolve" && request.names)) this.weakReads.add(target);
      return;
    }
    const reached = this.follow(usage, index, target);
    if (isStyleRequest(request) || usage.node.facts.commonJs?.forwards.includes(index)) return;
    if (!request.names) return this.useAll(reached);
    const isImport = request.kind === "dynamic-import";
    for (const [place, name] of request.names.entries()) {
      if (isImport && name === "default" && !target.isEsm) this.useAll(reached);
      this.useProperty(reached, name, place === 0 && request.callsMember === true);
    }
    // A promise looks for `then` on whatever it is resolved with.
    if (isImport) this.useProperty(reached, "then", false);
  }

  /** Does the work, once every root has been added. */
  finish(): void {
    while (this.pending.length > 0) {
      for (let work = this.pending.pop(); work; work = this.pending.pop()) work();
      for (const node of this.weakReads) if (this.usages.has(node)) this.useAll(this.usages.get(node)!);
    }
  }

  private useStatement(usage: Usage, statement: number): void {
    if (usage.liveStatements![statement]) return;
    usage.liveStatements![statement] = 1;
    this.pending.push(() => this.readStatement(usage, statement));
  }

  private readStatement(usage: Usage, statement: number): void {
    const { node } = usage;
    const { statements, marks, strings, symbolNames } = node.facts;
    const row = statement * ROW;
    const end = statements[row + StatementColumn.MarksEnd];
    for (let mark = statement === 0 ? 0 : statements[row - ROW + StatementColumn.MarksEnd]; mark < end; mark += ROW) {
      const flags = marks[mark + MarkColumn.Flags];
      const kind = flags & MarkKind.Mask;
      if (kind !== MarkKind.Reference && !(flags & MarkFlag.Declares)) continue;
      const symbol = marks[mark + MarkColumn.Value];
      if (flags & MarkFlag.Assigned && node.symbolRequest(symbol) < 0) continue;
      const member = flags >>> MEMBER_SHIFT;
      if (flags & MarkFlag.Declares || (member > 0 && node.symbolRequest(symbol) < 0))
        this.useSymbol(usage, symbol, Liveness.Declared);
      else if (
        member === 0 ||
        !this.useMember(usage, symbol, strings[member - 1], (flags & MarkFlag.MemberCalled) !== 0)
      ) {
        this.useSymbol(usage, symbol);
      }
    }
    for (const request of this.indices.get(usage)!.requests[statement] ?? []) this.useRequest(usage, request);
    if (statements[row + StatementColumn.Flags] & StatementFlag.UsesEval) {
      for (let symbol = 0; symbol < symbolNames.length; symbol++)
        if (symbolNames[symbol]) this.useSymbol(usage, symbol);
    }
  }

  private useSymbol(usage: Usage, symbol: number, liveness = Liveness.Whole): void {
    const { liveSymbols, node } = usage;
    const before = liveSymbols?.[symbol] ?? Liveness.Dead;
    if (liveSymbols && liveness > before) liveSymbols[symbol] = liveness;
    if (before !== Liveness.Dead) return;
    if (node.symbolRequest(symbol) >= 0) this.useImport(usage, symbol);
    else if (liveSymbols)
      for (const statement of this.indices.get(usage)!.declarations[symbol] ?? []) this.useStatement(usage, statement);
  }

  private useImport(usage: Usage, symbol: number): void {
    const { node } = usage;
    const isMethod = (node.symbolFlags(symbol) & SymbolFlag.CalledAsMethod) !== 0;
    this.useBinding(usage, node.symbolRequest(symbol), bindingOfSymbol(node, symbol), isMethod);
  }

  /** `imported.member`. False when all of `imported` is needed. */
  private useMember(usage: Usage, symbol: number, member: string, isCalled: boolean): boolean {
    const binding = bindingOfSymbol(usage.node, symbol);
    if (binding.kind === "symbol") return false;
    const request = usage.node.symbolRequest(symbol);
    const inner = bindingOfMember(usage.node, binding, member, isCalled);
    if (inner) {
      this.follow(usage, request, binding.source!);
      this.useBinding(usage, request, inner, false);
      return true;
    }
    if (binding.kind !== "property" || binding.name !== "default" || binding.source !== binding.origin) return false;
    // The default of CommonJS is its exports object, or else that object's `default`.
    const source = this.follow(usage, request, binding.source!);
    this.useProperty(source, member, isCalled);
    if (source.node.facts.format !== "json") this.useProperty(source, "default", false);
    return true;
  }

  private useBinding(usage: Usage, request: number, binding: Binding, isMethod: boolean): void {
    const { source, name } = binding;
    if (!source) return;
    if (this.settings.inlinesConstants && constantOf(binding) !== undefined) {
      if (source.hasEffects) this.follow(usage, request, source);
      return;
    }
    const reached = this.follow(usage, request, source);
    // A module that is kept whole will have all its exports, once its turn comes.
    if (reached.allExports || !this.settings.byStatement) return;
    if (name === undefined) this.useAll(reached);
    else if (source.isEsm) this.useExport(reached, name);
    else if (name === "default" && (binding.strict || source.facts.commonJs?.shape !== "flagged")) this.useAll(reached);
    else this.useProperty(reached, name, isMethod);
  }

  /** True the first time. */
  private addName(usage: Usage, name: string): boolean {
    const names = (usage.names ??= new Set());
    return names.size < names.add(name).size;
  }

  private useExport(usage: Usage, name: string): void {
    if (this.addName(usage, name)) this.pending.push(() => this.supplyExport(usage, name));
  }

  private supplyExport(usage: Usage, name: string): void {
    const supplier = supplierOf(usage.node, name);
    if (typeof supplier === "number") this.useSymbol(usage, supplier);
    else if (supplier) this.useBinding(usage, supplier.request, supplier.binding, false);
    else if (name !== "default") this.forwardStars(usage, (target) => this.useProperty(target, name, false));
  }

  private forwardStars(usage: Usage, use: (target: Usage) => void): void {
    const { facts, targets } = usage.node;
    for (const request of facts.stars) {
      const target = targets[request];
      if (!target || !(target.isEsm ? exportListOf(target).isOpen : hasUnknownNames(target))) continue;
      usage.forwardsStars = usage.keepsNames = true;
      use(this.follow(usage, request, target));
    }
  }

  /** A name that is read from a module's exports object by code that we leave as it is. */
  private useProperty(usage: Usage, name: string, isCalled: boolean): void {
    if (usage.allExports) return;
    const { node } = usage;
    const { commonJs, exportNames } = node.facts;
    usage.keepsNames = true;
    if (node.isEsm) {
      const mayReadThis = isCalled && !ignoresThis(resolveExport(node, name));
      return mayReadThis ? this.useAll(usage) : this.useExport(usage, name);
    }
    const forwards = commonJs?.forwards ?? [];
    // A method sees the whole object, and so does an inherited one such as `hasOwnProperty`.
    const revealsAll = commonJs
      ? isCalled && forwards.length === 0 && !commonJs.ignoreThis.includes(name)
      : isCalled || !exportNames.includes(name);
    if (revealsAll) return this.useAll(usage);
    this.addName(usage, name);
    if (forwards.length === 0 || this.forwarded.size === this.forwarded.add(`${node.order} ${isCalled} ${name}`).size)
      return;
    this.useForwards(usage, (target) => this.useProperty(target, name, isCalled));
  }

  private useForwards(usage: Usage, use: (target: Usage) => void): void {
    for (const request of usage.node.facts.commonJs?.forwards ?? []) {
      const target = usage.node.targets[request];
      if (target) this.pending.push(() => use(this.follow(usage, request, target)));
    }
  }

  private useAll(usage: Usage): void {
    if (usage.allExports) return;
    usage.allExports = usage.keepsNames = true;
    if (!usage.node.isEsm) return this.useForwards(usage, (target) => this.useAll(target));
    this.pending.push(() => {
      const { node } = usage;
      const hasStars = node.facts.stars.length > 0;
      const names = hasStars ? namespaceNamesOf(node) : node.facts.exportNames;
      for (let index = 0; index < names.length; index++) this.supplyExport(usage, names[index]);
      if (hasStars) this.forwardStars(usage, (target) => this.useAll(target));
    });
  }
}
