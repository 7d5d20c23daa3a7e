import type { Compilation } from "../compilation";
import { refusedHook } from "../hooks/hook-set";

// What webpack has and we do not. Each answers with an error that names it, in place of a TypeError or silence.

const catalogue = (): typeof import("../../diagnostics/catalogue/compat") =>
  require("../../diagnostics/catalogue/compat");

export function refuse(member: string): never {
  throw catalogue().unsupportedMember(member);
}

/** Gives a view the methods and setters that would change the build. Names have spaces between them. */
export function refuseChanges(
  { prototype }: { prototype: object },
  owner: string,
  { methods, properties = "" }: { methods: string; properties?: string },
): void {
  for (const name of methods.match(/\w+/g) ?? []) {
    Object.defineProperty(prototype, name, { value: () => refuse(`${owner}.${name}()`) });
  }
  for (const name of properties.match(/\w+/g) ?? []) {
    Object.defineProperty(prototype, name, { set: () => refuse(`an assignment to ${owner}.${name}`) });
  }
}

/** A base class that a plugin may extend when it loads, and cannot make an instance of. */
export function refusedClass(name: string): new (...args: unknown[]) => object {
  return class {
    constructor() {
      refuse(`webpack.${name}`);
    }
  };
}

/** An object of an older webpack that was only there to be tapped. */
export function refusedTapable(name: string): object {
  return {
    hooks: new Proxy({}, { get: (_, hook) => refusedHook(`${name}.hooks.${String(hook)}`) }),
    plugin: (hook: string, listener?: { name: string }) =>
      refusedHook(`${name}.plugin("${hook}")`).tap(listener?.name || undefined),
    apply: (plugin: object) => refusedHook(name).tap(plugin.constructor.name),
  };
}

/** webpack 4's `mainTemplate` and `chunkTemplate`. Only the path methods work. */
export function templateOf(compilation: Compilation, name: string): object {
  const { publicPath } = compilation.outputOptions;
  const getAssetPath = compilation.getAssetPath.bind(compilation);
  const refused = refusedTapable(`compilation.${name}`) as { hooks: Record<string, object> };
  const hooks = new Proxy(refused.hooks, {
    get: (all, hook: string) => (hook === "assetPath" ? { ...all[hook], call: getAssetPath } : all[hook]),
  });
  return {
    ...refused,
    hooks,
    applyPluginsWaterfall: (hook: string, template: string, data: object) =>
      hook === "asset-path" ? getAssetPath(template, data) : refuse(`${name}.applyPluginsWaterfall("${hook}")`),
    outputOptions: compilation.outputOptions,
    requireFn: "__webpack_require__",
    getPublicPath(data: object) {
      if (publicPath !== "auto") return getAssetPath(publicPath, data);
      compilation.report([catalogue().publicPathUnknown()]);
      return "";
    },
    getAssetPath,
    getAssetPathWithInfo: compilation.getAssetPathWithInfo.bind(compilation),
  };
}

export function runtimeTemplateOf({ outputOptions, requestShortener }: Compilation): object {
  const { environment } = outputOptions;
  return {
    outputOptions,
    requestShortener,
    globalObject: outputOptions.globalObject,
    isModule: () => outputOptions.module,
    isIIFE: () => outputOptions.iife,
    supportsConst: () => environment.const,
    supportsArrowFunction: () => environment.arrowFunction,
    supportsTemplateLiteral: () => environment.templateLiteral,
    supportsOptionalChaining: () => environment.optionalChaining,
  };
}

/** `EntryPlugin` and its imitators register the entry dependency, which needs no factory here. */
export function dependencyFactories(): object {
  return {
    has: () => true,
    get: () => refuse("compilation.dependencyFactories"),
    set(type: { name: string }) {
      if (!/^(Object|(Single)?EntryDependency)$/.test(type.name)) refuse(`its own kind of Dependency (${type.name})`);
    },
  };
}
