import path from "node:path";
import type { Compiler } from "../../compat/compiler";
import { hasPackage } from "../../config/project";
import { checkArgument } from "../arguments";
import { ComponentLocator, MANIFEST } from "./locate";

const NAME = "ComponentPlugin";

/** For each field of component.json, a request with `[file]` in it; `true` for the file alone; `false` for nothing. */
export type FieldBindings = Readonly<Record<string, string | boolean>>;

/** Lets `require("emitter")` find the packages that a component.json lists. */
export class ComponentPlugin {
  constructor(
    readonly fieldBindings: FieldBindings = {},
    readonly lookupPaths: readonly string[] = ["components"],
  ) {
    checkArgument(NAME, fieldBindings, { values: "string boolean" });
    checkArgument(NAME, lookupPaths, { items: "string" });
  }

  #patterns(context: string): Record<string, string> {
    const hasLoaders = hasPackage("style-loader", context) && hasPackage("css-loader", context);
    const patterns = Object.entries({ styles: true, ...this.fieldBindings }).flatMap(([field, binding]) => {
      if (binding !== true) return binding ? [[field, binding]] : [];
      return [[field, field === "styles" && hasLoaders ? "!!style-loader!css-loader![file]" : "[file]"]];
    });
    return Object.fromEntries(patterns);
  }

  apply(compiler: Compiler): void {
    const patterns = this.#patterns(compiler.context);
    const query = JSON.stringify(patterns).replaceAll("!", "\\u0021");
    let locator: ComponentLocator;

    /** The component's main script, or a module made from its manifest when there is more to it than that. */
    const requestOf = (folder: string): string => {
      const manifest = locator.manifestIn(folder) ?? {};
      const hasMore = Object.keys(patterns).some((field) => [manifest[field] ?? []].flat().length > 0);
      const hasScript = manifest.main !== undefined || compiler.files.list(folder)?.has("index.js");
      if (!hasMore && (hasScript || !locator.manifestIn(folder))) return path.join(folder, manifest.main ?? "index.js");
      const file = path.join(folder, MANIFEST);
      return `${file}.webpack[javascript/auto]!=!!!${require.resolve("./loader")}?${query}!${file}`;
    };

    const redirect = (request: string, directory: string): string | undefined => {
      if (request.startsWith(".") || path.isAbsolute(request)) {
        const folder = path.resolve(directory, request);
        const siblings = compiler.files.list(path.dirname(folder));
        const isFolder = siblings?.has(path.basename(folder)) && !siblings.has(`${path.basename(folder)}.js`);
        // From inside, a component means its own index.js.
        const isInside = `${directory}${path.sep}`.startsWith(`${folder}${path.sep}`);
        return isFolder && !isInside && locator.manifestIn(folder) ? requestOf(folder) : undefined;
      }
      const [name, ...inner] = request.split("/");
      const folder = locator.find(name, directory);
      return folder && (inner.length > 0 ? path.join(folder, ...inner) : requestOf(folder));
    };

    compiler.hooks.afterCompile.tap(NAME, (compilation) => compilation.fileDependencies.addAll(locator.read));
    compiler.hooks.thisCompilation.tap(NAME, () => {
      if (!locator.isStale()) return;
      // The engine remembers where each request led.
      locator = new ComponentLocator(compiler.files, this.lookupPaths);
      void compiler.closeEngine();
    });
    compiler.hooks.normalModuleFactory.tap(NAME, ({ hooks }) => {
      locator ??= new ComponentLocator(compiler.files, this.lookupPaths);
      hooks.beforeResolve.tap(NAME, (data) => {
        const cut = data.request.lastIndexOf("!") + 1;
        const request = redirect(data.request.slice(cut), data.context);
        if (request && (cut === 0 || !request.includes("!"))) data.request = data.request.slice(0, cut) + request;
      });
    });
  }
}
