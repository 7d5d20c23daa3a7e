import type { Compilation } from "../compat/compilation";
import type { Compiler } from "../compat/compiler";
import type { CleanOptions } from "../config/options";
import { isPlain } from "../config/plain";
import { checkArgument, FILTER, type Filter, passes } from "./arguments";
import type { CleanHooks } from "./clean";

// The plugins that are another way to write a setting.

export class LoaderOptionsPlugin {
  constructor(readonly options: Filter & Record<string, unknown> = {}) {
    checkArgument("LoaderOptionsPlugin", options, { keys: FILTER, values: "any" });
  }

  apply(compiler: Compiler): void {
    const { options } = this;
    compiler.features.loaderOptions.push({
      matches: (resource) => passes(options, resource.split("?")[0]),
      // The user may change the object between builds.
      get values() {
        const { test, include, exclude, ...values } = options;
        return values;
      },
    });
    if (!isPlain(options.options)) return;
    const older = require("../config/older/loader-settings") as typeof import("../config/older/loader-settings");
    older.passSettingsToLoaders(compiler.options.module.rules, options.options);
  }
}

export class LoaderTargetPlugin {
  constructor(readonly target: string) {}

  apply({ options }: Compiler): void {
    options.loader = { ...options.loader, target: this.target };
  }
}

export class NoEmitOnErrorsPlugin {
  apply({ options }: Compiler): void {
    options.optimization.emitOnErrors = false;
  }
}

export class HotModuleReplacementPlugin {
  constructor(readonly options: object = {}) {}

  apply({ features, options }: Compiler): void {
    features.hot = true;
    // A module that threw must run again once an update has mended it.
    options.output.strictModuleErrorHandling ??= true;
    if (Object.keys(this.options).length === 0) return;
    features.translations.set("the options of HotModuleReplacementPlugin", "no longer needed");
  }
}

export class WatchIgnorePlugin {
  readonly options: { paths: (string | RegExp)[] };
  readonly #isOlder: boolean;

  constructor(options: { paths: (string | RegExp)[] } | (string | RegExp)[]) {
    this.#isOlder = Array.isArray(options);
    this.options = Array.isArray(options) ? { paths: options } : options;
    checkArgument("WatchIgnorePlugin", this.options, {
      keys: { paths: { items: "string regexp" } },
      required: ["paths"],
    });
  }

  apply({ features }: Compiler): void {
    if (this.#isOlder) features.translations.set("new WatchIgnorePlugin(paths)", "new WatchIgnorePlugin({ paths })");
    features.watchIgnore.push(...this.options.paths);
  }
}

export class CleanPlugin {
  static getCompilationHooks(compilation: Compilation): CleanHooks {
    return (require("./clean") as typeof import("./clean")).cleanHooksOf(compilation);
  }

  constructor(readonly options: CleanOptions = {}) {
    checkArgument("CleanPlugin", options, { keys: { dry: "boolean", keep: "string regexp function" } });
  }

  apply({ options }: Compiler): void {
    options.output.clean = this.options;
  }
}
