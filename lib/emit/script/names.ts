import type { Usage } from "../../link/usage";
import { SymbolFlag } from "../../scan/facts";
import type { RenderContext } from "./context";

/** The globals that generated code reads inside a scope. */
const GENERATED_GLOBALS = "Object Promise JSON URL require undefined arguments eval".split(" ");
const GENERATED_SUFFIX = /__(?:module|default|namespace|export|field)/;

export type Suffix = "module" | "default" | "namespace" | "export" | "field";

/** The names of one scope's variables. No two are equal, none hides a global, and no inner scope hides one. */
export class ScopeNames {
  private readonly taken = new Set<string>();
  private byModule: Map<Usage, (string | undefined)[]> | undefined = undefined;
  private nextNumber: Map<string, number> | undefined = undefined;
  /** The few sources that could hold a generated name. */
  private lookalikes: string[] | undefined = undefined;

  constructor(
    private readonly context: RenderContext,
    private readonly members: readonly Usage[],
  ) {
    for (let index = 0; index < members.length; index++) {
      const { module } = members[index];
      if (module.source.includes("__") && GENERATED_SUFFIX.test(module.source))
        (this.lookalikes ??= []).push(module.source);
    }
  }

  /** A new name for something that has none in the source. */
  generate(usage: Usage, suffix: Suffix): string {
    const labels = this.context.labelsOf(usage.module);
    const stem = suffix === "module" ? labels.variable : `${labels.stem}__${suffix}`;
    const { lookalikes } = this;
    return this.unique(stem, lookalikes ? (name) => lookalikes.some((source) => source.includes(name)) : undefined);
  }

  private unique(stem: string, isHidden: ((name: string) => boolean) | undefined): string {
    let name = stem;
    let number = this.nextNumber?.get(stem) ?? 0;
    if (number > 0) name = `${stem}$${number}`;
    while (this.taken.has(name) || isHidden?.(name)) name = `${stem}$${++number}`;
    if (number > 0) (this.nextNumber ??= new Map()).set(stem, number);
    this.taken.add(name);
    return name;
  }

  /** The variable of a symbol that a member declares. */
  of(usage: Usage, symbol: number): string {
    const own = usage.node.facts.symbolNames[symbol];
    let names = this.byModule?.get(usage);
    if (own !== "") return names?.[symbol] ?? own;
    if (!names) (this.byModule ??= new Map()).set(usage, (names = []));
    return (names[symbol] ??= this.generate(usage, "default"));
  }

  /**
   * Renames the members' symbols where they clash. Earlier members keep theirs. `isHidden` tells whether a module
   * that refers to a symbol has an inner declaration of that very name.
   */
  separate(reserved: Iterable<string>, isHidden: (usage: Usage, symbol: number) => boolean): void {
    const numbered = new Set<string>();
    for (const name of GENERATED_GLOBALS) this.taken.add(name);
    for (const name of reserved) this.taken.add(name);
    for (const { node } of this.members) {
      const { freeNames, innerNames } = node.facts;
      if (freeNames.length > 1) for (const name of freeNames.split(" ")) this.taken.add(name);
      if (innerNames.includes("$")) for (const name of innerNames.split(" ")) numbered.add(name);
    }
    for (const usage of this.members) {
      const { node, liveSymbols } = usage;
      const { symbolNames } = node.facts;
      const names: (string | undefined)[] = new Array(symbolNames.length);
      (this.byModule ??= new Map()).set(usage, names);
      for (let symbol = 0; symbol < symbolNames.length; symbol++) {
        if (
          node.symbolRequest(symbol) >= 0 ||
          liveSymbols?.[symbol] === 0 ||
          node.symbolFlags(symbol) & SymbolFlag.Default
        )
          continue;
        const own = symbolNames[symbol];
        if (!this.taken.has(own) && !own.startsWith("__webpack_") && !isHidden(usage, symbol)) this.taken.add(own);
        else names[symbol] = this.unique(own, (name) => name === own || numbered.has(name));
      }
    }
  }
}
