import path from "node:path";
import type { ResolveRequest, Resolver } from "enhanced-resolve";
import type { Compiler } from "../../compat/compiler";
import { checkArgument } from "../arguments";

type ResolvePlugin = { apply(resolver: Resolver): void };

/** Resolves a folder that has no other main file by the fields of a file such as bower.json. */
class DirectoryDescriptionFilePlugin {
  constructor(
    readonly filename: string,
    readonly fields: readonly (string | readonly string[])[] = ["main"],
  ) {
    checkArgument("DirectoryDescriptionFilePlugin", [filename, ...[fields].flat(2)], { items: "string" });
  }

  /** Bower lets `main` list a package's stylesheets and fonts beside its script. */
  #mainOf(description: unknown): string | undefined {
    const listed = [this.fields]
      .flat()
      .flatMap((field) => [field].flat().reduce((at, key) => Object(at)[key], description));
    const files = listed.filter((file) => typeof file === "string");
    return files.find((file) => file.endsWith(".js")) ?? files[0];
  }

  apply(resolver: Resolver): void {
    const tap = { name: "DirectoryDescriptionFilePlugin", stage: 1 };
    resolver.getHook("existing-directory").tapAsync(tap, (request, context, callback) => {
      const file = path.join(request.path as string, this.filename);
      resolver.fileSystem.readFile(file, (error, bytes) => {
        context[error ? "missingDependencies" : "fileDependencies"]?.add(file);
        if (error) return callback();
        let main: string | undefined;
        try {
          main = this.#mainOf(JSON.parse(String(bytes).replace(/^\uFEFF/, "")));
        } catch (cause) {
          return callback(new Error(`${file} cannot be read: ${(cause as Error).message}`));
        }
        if (!main) return callback();
        const next: ResolveRequest = { ...request, request: `./${main}`, module: false, directory: false };
        resolver.doResolve(resolver.ensureHook("resolve"), next, `use ${main} from ${file}`, context, callback);
      });
    });
  }
}

/** webpack 1's way to add to `resolve.plugins` and `resolveLoader.plugins`. */
export class ResolverPlugin {
  static readonly DirectoryDescriptionFilePlugin = DirectoryDescriptionFilePlugin;

  constructor(
    readonly plugins: ResolvePlugin | readonly ResolvePlugin[],
    readonly types: string | readonly string[] = ["normal"],
  ) {
    checkArgument("ResolverPlugin", [plugins].flat(), { items: "object" });
    checkArgument("ResolverPlugin", [types].flat(), { items: "=normal =context =loader" });
  }

  apply({ features, options }: Compiler): void {
    features.translations.set("ResolverPlugin", "resolve.plugins, or resolve.descriptionFiles and resolve.mainFields");
    const all = [this.types].flat().map((type) => (type === "loader" ? options.resolveLoader : options.resolve));
    for (const settings of new Set(all)) settings.plugins = [...(settings.plugins ?? []), ...[this.plugins].flat()];
  }
}
