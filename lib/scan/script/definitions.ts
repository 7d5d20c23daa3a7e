import type { Expression, Literal, Property } from "acorn";
import type { ScanOptions } from "../options";
import { parseExpression } from "./parse";
import { keyOfProperty } from "./site";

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

const OBJECT_LITERAL = /^(\(?\{)[^]*\}\)?$/;

/** What an object's definition says of one of its members, if that is a plain value or is not there. */
function codeOfMember({ code, expression }: Definition, key: string): string | undefined {
  if (expression?.type !== "ObjectExpression" || key in Object.prototype) return undefined;
  const keys = expression.properties.map(keyOfProperty);
  if (keys.includes(undefined) || keys.includes("__proto__")) return undefined;
  const value = (expression.properties[keys.lastIndexOf(key)] as Property | undefined)?.value;
  return !value ? "void 0" : value.type === "Literal" ? code.slice(value.start, value.end) : undefined;
}

/** The dotted names that the user's plugins give a meaning. */
export class Definitions {
  private readonly defined = new Map<string, Definition>();
  /** The members of defined objects that have been asked for. */
  private readonly derived = new Map<string, Definition | undefined>();
  readonly provided: ReadonlyMap<string, readonly string[]>;
  /** The first key of each name. */
  readonly roots = new Set<string>();
  /** What leads to a name and has no meaning itself: `process` and `process.env`. A variable may stand for one. */
  readonly holders = new Set<string>();

  constructor({ define, provide }: ScanOptions) {
    for (const [name, code] of Object.entries(define)) this.defined.set(name, new Definition(name, code));
    this.provided = new Map(Object.entries(provide));
    for (const name of [...this.defined.keys(), ...this.provided.keys()]) {
      this.roots.add(/^(?:typeof )?(import\.meta|[^.]*)/.exec(name)![1]);
      for (let dot = name.indexOf("."); dot > 0; dot = name.indexOf(".", dot + 1)) {
        const holder = name.slice(0, dot);
        if (!this.defined.has(holder) && !this.provided.has(holder)) this.holders.add(holder);
      }
    }
    // An object is complete before the one that holds it.
    for (const name of Object.keys(define).sort((a, b) => b.length - a.length)) this.addMembers(name, define);
  }

  /** The object of `"process.env": { ... }` also holds `process.env.NODE_ENV`, which is defined apart from it. */
  private addMembers(name: string, written: ScanOptions["define"]): void {
    let code = written[name];
    const opening = OBJECT_LITERAL.exec(code)?.[1];
    if (!opening) return;
    for (const [key, member] of this.membersOf(name)) {
      const label = `${JSON.stringify(key)}:`;
      if (code.includes(label)) code = code.replace(label + written[member.name], () => label + member.code);
      else if (key !== "__proto__") code = `${opening}${label}${member.code},${code.slice(opening.length)}`;
    }
    this.defined.set(name, new Definition(name, code));
  }

  get(name: string): Definition | undefined {
    const definition = this.defined.get(name) ?? this.derive(name);
    return definition?.expanding ? undefined : definition;
  }

  /** Reading one member of an object need not put all of the object in the bundle, and can decide a branch. */
  private derive(name: string): Definition | undefined {
    const dot = name.lastIndexOf(".");
    const object = dot > 0 ? this.defined.get(name.slice(0, dot)) : undefined;
    if (!object || object.expanding || this.provided.has(name)) return undefined;
    if (!this.derived.has(name)) {
      const code = codeOfMember(object, name.slice(dot + 1));
      this.derived.set(name, code === undefined ? undefined : new Definition(name, code));
    }
    return this.derived.get(name);
  }

  /** The literal that a name stands for, whatever is done with it but `typeof`. */
  literalOf(name: string): Literal | undefined {
    const expression = this.get(name)?.expression;
    if (expression?.type !== "Literal" || expression.regex) return undefined;
    const names = [...this.defined.keys(), ...this.provided.keys()];
    return names.some((other) => other.startsWith(`${name}.`)) ? undefined : expression;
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
