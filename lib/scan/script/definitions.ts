import type { Expression } from "acorn";
import type { ScanOptions } from "../options";
import { parseExpression } from "./parse";

/** The code that `DefinePlugin` puts in place of a name. */
export class Definition {
  /** Set while its code is being read, since the code may mention the name itself. */
  expanding = false;
  private parsed: Expression | undefined | null = null;

  constructor(
    readonly name: string,
    readonly code: string,
  ) {}

  /** Undefined when the code is no expression. */
  get expression(): Expression | undefined {
    if (this.parsed === null) this.parsed = parseExpression(this.code);
    return this.parsed;
  }
}

/** The dotted names that the user's plugins give a meaning. */
export class Definitions {
  private readonly defined = new Map<string, Definition>();
  readonly provided: ReadonlyMap<string, readonly string[]>;
  /** The first key of each name. */
  readonly roots = new Set<string>();

  constructor({ define, provide }: ScanOptions) {
    for (const [name, code] of Object.entries(define)) this.defined.set(name, new Definition(name, code));
    this.provided = new Map(Object.entries(provide));
    for (const name of [...this.defined.keys(), ...this.provided.keys()]) {
      this.roots.add(/^(?:typeof )?(import\.meta|[^.]*)/.exec(name)![1]);
    }
  }

  get(name: string): Definition | undefined {
    const definition = this.defined.get(name);
    return definition?.expanding ? undefined : definition;
  }

  /** The definitions of the direct members of a name, by key. */
  membersOf(name: string): [key: string, definition: Definition][] {
    const members: [string, Definition][] = [];
    for (const [other, definition] of this.defined) {
      const key = other.slice(name.length + 1);
      if (other.startsWith(`${name}.`) && !key.includes(".")) members.push([key, definition]);
    }
    return members;
  }
}

const known = new WeakMap<object, { provide: object; definitions: Definitions }>();

export function definitionsOf(options: ScanOptions): Definitions {
  let entry = known.get(options.define);
  if (entry?.provide !== options.provide) {
    known.set(options.define, (entry = { provide: options.provide, definitions: new Definitions(options) }));
  }
  return entry.definitions;
}
