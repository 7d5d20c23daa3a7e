import type { Compilation } from "../compilation";
import { refusedHook } from "../hooks/hook-set";

// What webpack has and we do not. Each answers with an error that names it, in place of a TypeError or silence.

export function refuse(member: string): never {
  const catalogue =
    require("../../diagnostics/catalogue/compat") as typeof import("../../diagnostics/catalogue/compat");
  throw catalogue.unsupportedMember(member);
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
  return {
    ...refusedTapable(`compilation.${name}`),
    outputOptions: compilation.outputOptions,
    requireFn: "__webpack_require__",
    getPublicPath: (data: object) => compilation.getAssetPath(compilation.outputOptions.publicPath, data),
    getAssetPath: compilation.getAssetPath.bind(compilation),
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
