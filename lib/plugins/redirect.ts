import path from "node:path";
import { Compilation } from "../compat/compilation";
import { Compiler } from "../compat/compiler";
import { members } from "../compat/members/index";
import { builtInNamed, counterpartOf } from "./installed";

// A plugin that loaded an installed webpack before we could answer for it goes on to call
// `new webpack.DefinePlugin(...).apply(compiler)`, out of our sight. So those methods learn to hand our compilers to our
// plugins. With webpack's own compilers they do what they did.

type Method = (this: object, first: unknown, ...rest: unknown[]) => unknown;

interface Class {
  readonly name: string;
  readonly prototype?: { apply?: Method };
  getCompilationHooks?: Method;
}

const redirected = new WeakSet<object>();

function redirect(exported: unknown): void {
  if (typeof exported !== "function" || redirected.has(exported)) return;
  redirected.add(exported);
  const { name, prototype, getCompilationHooks } = exported as Class;
  const apply = prototype?.apply;
  if (apply && name.endsWith("Plugin")) {
    prototype.apply = function (compiler, ...rest) {
      if (!(compiler instanceof Compiler) || !builtInNamed(name)) return apply.call(this, compiler, ...rest);
      return compiler.apply(counterpartOf(name, this));
    };
  }
  // Taps of webpack's own tables would never run.
  if (getCompilationHooks && (name === "NormalModule" || name === "JavascriptModulesPlugin")) {
    const value: Method = function (compilation) {
      if (compilation instanceof Compilation) return members[name].getCompilationHooks(compilation);
      return getCompilationHooks.call(this, compilation);
    };
    Reflect.defineProperty(exported, "getCompilationHooks", { value });
  }
}

/** `files` are the loaded modules of an installed webpack. */
export function redirectInstalled(files: readonly string[]): void {
  for (const file of files) {
    const module = require.cache[file];
    redirect(module?.exports);
    if (!module || !/^(?:index|webpack)\.js$/.test(path.basename(file)) || redirected.has(module)) continue;
    // Its main file loads each member on first use.
    redirected.add(module);
    const load = module.require.bind(module);
    module.require = (request: string) => {
      const exported: unknown = load(request);
      redirect(exported);
      return exported;
    };
  }
}
