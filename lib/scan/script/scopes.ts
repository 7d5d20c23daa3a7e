/** What one spelling means at the point that the walk has reached. */
export class Name {
  /** How many of the open inner scopes declare it. */
  depth = 0;
  topLevel = false;
  /** The symbol, for a top-level name of an ES module. */
  symbol = -1;
  /** The free name that the innermost declaration stands for, as `r` does after `var r = require`. */
  alias: string | undefined = undefined;
  everInner = false;
  everFree = false;

  constructor(readonly text: string) {}
}

/** The open scopes, kept flat so that an identifier costs one look-up however deep it is. */
export class Scopes {
  readonly names = new Map<string, Name>();
  /** The names that were assigned an alias, with the depth and the alias that each had. */
  readonly aliased: (readonly [name: Name, depth: number, before: string | undefined])[] = [];
  private readonly declared: Name[] = [];
  private readonly hiddenAliases: (string | undefined)[] = [];

  get(text: string): Name {
    let name = this.names.get(text);
    if (name === undefined) this.names.set(text, (name = new Name(text)));
    return name;
  }

  /** The global or module-level name that an identifier stands for, if the source does not give it its own meaning. */
  freeName(text: string): string | undefined {
    const name = this.names.get(text);
    return name === undefined || (name.depth === 0 && !name.topLevel) ? text : name.alias;
  }

  /** The top-level symbol that an identifier refers to, or -1. */
  symbolOf(text: string): number {
    const name = this.names.get(text);
    return name === undefined || name.depth > 0 ? -1 : name.symbol;
  }

  /** Gives what `close` needs. */
  open(): number {
    return this.declared.length;
  }

  readonly declare = (text: string): void => {
    const name = this.get(text);
    this.declared.push(name);
    this.hiddenAliases.push(name.alias);
    name.depth++;
    name.everInner = true;
    name.alias = undefined;
  };

  close(opened: number): void {
    while (this.declared.length > opened) {
      const name = this.declared.pop()!;
      name.depth--;
      name.alias = this.hiddenAliases.pop();
    }
  }

  assignAlias(text: string, alias: string): void {
    const name = this.get(text);
    this.aliased.push([name, name.depth, name.alias]);
    name.alias = alias;
  }

  /** At the end of a function, which may never be called: `function useNode() { load = require; }` */
  forgetAliases(from: number): void {
    for (const [name, depth, before] of this.aliased.splice(from).reverse())
      if (name.depth === depth) name.alias = before;
  }

  /** The names that pass a test, each between spaces. */
  list(test: (name: Name) => boolean): string {
    const texts = [""];
    for (const name of this.names.values()) if (test(name)) texts.push(name.text);
    texts.push("");
    return texts.join(" ");
  }
}
