import type { Draft } from "../draft";
import { escapeIdentifier, unescapeCss, unquote } from "../escapes";
import { inheritedAttributes } from "../imports";
import { textBetween } from "../tokens";
import type { Part } from "../types";
import { requestOf } from "../urls";
import { createLocalNamer } from "./local-name";

/** The names of one CSS module: its own, and those that `@value` and `:import` give it. */
export class Names {
  readonly values = new Map<string, readonly Part[]>();
  readonly classes = new Set<string>();
  readonly explicitExports = new Set<string>();
  private readonly locals = new Map<string, string>();
  private readonly makeLocal: (name: string) => string;

  constructor(private readonly draft: Draft) {
    this.makeLocal = createLocalNamer(draft.settings);
  }

  /** The name at a token, without its escapes, or the `#` or `(` that belongs to the token. */
  at(token: number): string {
    const text = textBetween(this.draft.tokens, token, token + 1);
    const { type } = this.draft.tokens.list[token] ?? {};
    return unescapeCss(type === "hash" ? text.slice(1) : type === "function" ? text.slice(0, -1) : text);
  }

  localName(name: string): string {
    let local = this.locals.get(name);
    if (local === undefined) this.locals.set(name, (local = this.makeLocal(name)));
    return local;
  }

  /** Makes a name local and exports it. Only `:export` keeps an export from a class of the same name. */
  localize(name: string, kind: "class" | "ident" | "dashed"): string {
    const bare = kind === "dashed" ? name.slice(2) : name;
    const local = (kind === "dashed" ? "--" : "") + this.localName(bare);
    const takesOver = kind === "class" && !this.classes.has(name) && !this.explicitExports.has(name);
    if (kind === "class") this.classes.add(name);
    if (takesOver || !this.draft.exports.has(bare)) this.draft.exports.set(bare, [local]);
    return escapeIdentifier(local);
  }

  /** Rewrites an identifier token, unless it names a value. */
  localizeToken(token: number, kind: "class" | "ident" | "dashed"): void {
    const name = this.at(token);
    const { type, start, end } = this.draft.tokens.list[token];
    const parts = this.values.get(name) ?? [this.localize(name, kind)];
    this.draft.replace(type === "hash" ? start + 1 : start, type === "function" ? end - 1 : end, ...parts);
  }

  /** The file that a token names, as a string or through a value that holds one. */
  fileAt(token: number): string | undefined {
    const { tokens } = this.draft;
    if (tokens.list[token]?.type === "string") return unquote(textBetween(tokens, token, token + 1));
    const parts = this.values.get(this.at(token));
    const text = parts?.every((part) => typeof part === "string") ? parts.join("") : "";
    return /^["']/.test(text) ? unquote(text) : undefined;
  }

  /** What another CSS module exports under a name. */
  imported(file: string, name: string, token: number): Part {
    const { start } = this.draft.tokens.list[token];
    const request = this.draft.request({
      request: requestOf(file),
      kind: "css-compose",
      dependencyType: "css-import-local-module",
      start,
      attributes: inheritedAttributes(this.draft, []),
    });
    return { kind: "value", request, name, start };
  }
}
