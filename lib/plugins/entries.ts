import path from "node:path";
import type { Compiler } from "../compat/compiler";
import { entriesOf, normalizeEntry } from "../config/entries";
import type { Entry } from "../config/features";
import type { StaticEntry } from "../config/options";
import { contextify } from "../resolve/request-text";
import { checkArgument } from "./arguments";
import { inlineModule } from "./inline-module";

type EntrySettings = string | Partial<Omit<Entry, "import" | "context">>;

function addEntry(
  compiler: Compiler,
  context: string | undefined,
  requests: readonly string[],
  settings: EntrySettings = {},
): void {
  const named = typeof settings === "string" ? { name: settings } : settings;
  compiler.extraEntries.push({ name: undefined, ...named, context, import: requests });
}

/** With no name, the request goes in front of every entry. */
export class EntryPlugin {
  static createDependency(request: string): { request: string } {
    return { request };
  }

  constructor(
    readonly context: string | undefined,
    readonly entry: string,
    readonly options?: EntrySettings,
  ) {
    checkArgument("EntryPlugin", [context ?? "", entry], { items: "string" });
  }

  apply(compiler: Compiler): void {
    addEntry(compiler, this.context, [this.entry], this.options);
  }
}

export class MultiEntryPlugin {
  constructor(
    readonly context: string,
    readonly entries: readonly string[],
    readonly name?: EntrySettings,
  ) {
    checkArgument("MultiEntryPlugin", entries, { items: "string" });
  }

  apply(compiler: Compiler): void {
    addEntry(compiler, this.context, this.entries, this.name);
  }
}

export class DynamicEntryPlugin {
  constructor(
    readonly context: string,
    readonly entry: () => StaticEntry | Promise<StaticEntry>,
  ) {
    checkArgument("DynamicEntryPlugin", entry, "function");
  }

  apply(compiler: Compiler): void {
    compiler.hooks.make.tapPromise("DynamicEntryPlugin", async (compilation) => {
      for (const entry of await entriesOf({ entry: normalizeEntry(this.entry) })) {
        compilation.addEngineEntry({ ...entry, context: this.context });
      }
    });
  }
}

/** Gives a compiler, usually a child, the entries of an `entry` option. */
export class EntryOptionPlugin {
  static applyEntryOption(compiler: Compiler, context: string, entry: StaticEntry | (() => StaticEntry)): void {
    new DynamicEntryPlugin(context, typeof entry === "function" ? entry : () => entry).apply(compiler);
  }

  apply(compiler: Compiler): void {
    compiler.ignoresEntryOption = false;
  }
}

export class PrefetchPlugin {
  readonly context: string | undefined;
  readonly request: string;

  constructor(context: string, request?: string) {
    this.context = request === undefined ? undefined : context;
    this.request = request ?? context;
    checkArgument("PrefetchPlugin", this.request, "string");
  }

  apply(compiler: Compiler): void {
    const { context = compiler.context, request } = this;
    const anchored = /^\.\.?\//.test(request) ? path.resolve(context, request) : request;
    // A weak request has its module built, and is no reason to put it in a chunk.
    const call = `require.resolveWeak(${JSON.stringify(contextify(compiler.context, anchored))})`;
    addEntry(compiler, compiler.context, [inlineModule(`export function prefetch() { return ${call}; }`)]);
  }
}

/** Asks for the modules of the last build early. The engine keeps its graph, so they are there already. */
export class AutomaticPrefetchPlugin {
  apply(): void {}
}
