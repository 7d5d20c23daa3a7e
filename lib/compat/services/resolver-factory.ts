import { HookMap, SyncHook, SyncWaterfallHook } from "tapable";
import { forDependency, mergeSettings, withoutPlaceholders } from "../../resolve/merge";
import type { Compiler } from "../compiler";

/** `compiler.resolverFactory`. Taps become part of `resolve` and `resolveLoader`, which is all that the engine reads. */
export class ResolverFactory {
  readonly hooks = {
    resolveOptions: new HookMap(() => new SyncWaterfallHook<[any]>(["resolveOptions"])),
    resolver: new HookMap(() => new SyncHook<[any, any, any]>(["resolver", "resolveOptions", "userResolveOptions"])),
  };
  private applied = false;

  constructor(private readonly compiler: Compiler) {}

  applyTaps(): void {
    if (this.applied) return;
    this.applied = true;
    const { options } = this.compiler;
    for (const [key, type] of [
      ["resolve", "normal"],
      ["resolveLoader", "loader"],
    ] as const) {
      options[key] = this.hooks.resolveOptions.get(type)?.call({ ...options[key] }) ?? options[key];
      const hook = this.hooks.resolver.get(type);
      if (!hook?.isUsed()) continue;
      const announce = { apply: (resolver: any) => hook.call(resolver, resolver.options, options[key]) };
      options[key] = { ...options[key], plugins: [...(options[key].plugins ?? []), announce] };
    }
  }

  /** An enhanced-resolve resolver of the type `normal`, `context` or `loader`. */
  get(type: string, overrides: any = {}): any {
    this.applyTaps();
    const { options, inputFileSystem } = this.compiler;
    const { dependencyType = "undefined", ...own } = overrides;
    const layers = [type === "loader" ? options.resolveLoader : options.resolve, own];
    const settings: any = withoutPlaceholders(
      layers.map((layer) => forDependency(layer, dependencyType)).reduce(mergeSettings),
    );
    const resolver = require("enhanced-resolve").ResolverFactory.createResolver({
      ...settings,
      resolveToContext: type === "context" || settings.resolveToContext,
      fileSystem: inputFileSystem,
    });
    resolver.withOptions = (more: object) => this.get(type, { ...overrides, ...more });
    return resolver;
  }
}
