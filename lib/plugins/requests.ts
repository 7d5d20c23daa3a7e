import path from "node:path";
import type { Compiler } from "../compat/compiler";
import type { ContextDraft } from "../config/features";
import type { Externals } from "../config/options";
import { isRegExp } from "../config/plain";
import { checkArgument, matches } from "./arguments";

// The plugins that change what a request leads to.

export interface IgnoreOptions {
  resourceRegExp?: RegExp;
  contextRegExp?: RegExp;
  checkResource?(resource: string, context: string): unknown;
  checkContext?(context: string): unknown;
}

export class IgnorePlugin {
  readonly options: IgnoreOptions;
  readonly #isOlder: boolean;

  constructor(options: IgnoreOptions | RegExp, contextRegExp?: RegExp) {
    this.#isOlder = isRegExp(options);
    this.options = isRegExp(options) ? { resourceRegExp: options, contextRegExp } : options;
    checkArgument("IgnorePlugin", this.options, {
      keys: { resourceRegExp: "regexp", contextRegExp: "regexp", checkResource: "function", checkContext: "function" },
      required: this.options?.checkResource ? [] : ["resourceRegExp"],
    });
  }

  apply({ features }: Compiler): void {
    const { resourceRegExp, contextRegExp, checkResource, checkContext } = this.options;
    if (this.#isOlder) {
      features.translations.set("new IgnorePlugin(a, b)", "new IgnorePlugin({ resourceRegExp: a, contextRegExp: b })");
    }
    features.ignore.push((request, directory) => {
      if (checkResource?.(request, directory)) return !checkContext || Boolean(checkContext(directory));
      return Boolean(
        resourceRegExp && matches(resourceRegExp, request) && (!contextRegExp || matches(contextRegExp, directory)),
      );
    });
  }
}

type ContextArgument = string | boolean | RegExp | Record<string, string> | ((draft: ContextDraft) => void) | undefined;

/** After the pattern come, each optional: a new folder, whether to recurse, and a new pattern or map; or a function. */
export class ContextReplacementPlugin {
  readonly #changes: ContextArgument[];

  constructor(
    readonly resourceRegExp: RegExp,
    ...changes: ContextArgument[]
  ) {
    checkArgument("ContextReplacementPlugin", resourceRegExp, "regexp");
    checkArgument("ContextReplacementPlugin", changes, { items: "string boolean regexp object function falsy" });
    this.#changes = changes;
  }

  apply({ features }: Compiler): void {
    features.contextReplacements.push((draft) => {
      const resolved = draft.resource;
      if (!matches(this.resourceRegExp, resolved ?? draft.request)) return;
      for (const change of this.#changes) {
        if (typeof change === "function") {
          // Callbacks clear webpack's "critical dependency" warning here. A replaced context never gives ours.
          change(Object.assign(draft, { dependencies: [] }));
          if (resolved && draft.resource !== resolved)
            draft.resource = path.resolve(resolved, [draft.resource ?? ""].flat()[0]);
        } else if (typeof change === "string") {
          if (resolved === undefined) draft.request = change;
          else draft.resource = path.resolve(resolved, change);
        } else if (typeof change === "boolean") draft.recursive = change;
        else if (isRegExp(change)) draft.regExp = change;
        else if (change) draft.map = change;
      }
    });
  }
}

export class ContextExclusionPlugin {
  constructor(readonly negativeMatcher: RegExp) {
    checkArgument("ContextExclusionPlugin", negativeMatcher, "regexp");
  }

  apply({ features }: Compiler): void {
    const { source, flags } = this.negativeMatcher;
    features.contextReplacements.push((draft) => {
      if (draft.resource === undefined) return;
      const kept = `^(?![^]*?(?:${source}))(?=[^]*?(?:${draft.regExp.source}))`;
      draft.regExp = new RegExp(kept, (flags + draft.regExp.flags).includes("i") ? "i" : "");
    });
  }
}

export interface ResolveData {
  request: string;
  context: string;
  contextInfo: { issuer: string };
  createData: { resource?: string };
}

export class NormalModuleReplacementPlugin {
  constructor(
    readonly resourceRegExp: RegExp,
    readonly newResource: string | ((data: ResolveData) => void),
  ) {
    checkArgument("NormalModuleReplacementPlugin", resourceRegExp, "regexp");
    checkArgument("NormalModuleReplacementPlugin", newResource, "string function");
  }

  apply(compiler: Compiler): void {
    const { resourceRegExp, newResource } = this;
    const name = "NormalModuleReplacementPlugin";
    compiler.hooks.normalModuleFactory.tap(name, ({ hooks }) => {
      hooks.beforeResolve.tap(name, (data: ResolveData) => {
        if (!matches(resourceRegExp, data.request)) return;
        if (typeof newResource === "function") newResource(data);
        else data.request = newResource;
      });
      hooks.afterResolve.tap(name, (data: ResolveData) => {
        const { resource } = data.createData;
        if (!resource || !matches(resourceRegExp, resource)) return;
        if (typeof newResource === "function") newResource(data);
        // The name of a package has done its work above, and is no path.
        else if (/^\.\.?[\\/]/.test(newResource) || path.isAbsolute(newResource) || path.extname(newResource)) {
          data.createData.resource = path.resolve(path.dirname(resource), newResource);
        }
      });
    });
  }
}

export class ExternalsPlugin {
  constructor(
    readonly type: string | undefined,
    readonly externals: Externals,
  ) {
    checkArgument("ExternalsPlugin", type, "string undefined");
    checkArgument("ExternalsPlugin", externals, { items: "string regexp function object", orOne: true });
  }

  apply({ features, options }: Compiler): void {
    features.externals.push({ type: this.type ?? options.externalsType ?? "var", externals: this.externals });
  }
}
