import path from "node:path";
import type { Compiler } from "../../compat/compiler";
import type { ExternalItem } from "../../config/options";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import { decodeText } from "../../input/decode";
import { catalogue, checkArgument } from "../arguments";
import { inlineModule } from "../inline-module";
import { type Manifest, type ManifestEntry, manifestKey, upgradeEntry } from "./manifest";

export interface DllReferenceOptions {
  /** The manifest, or its path. */
  manifest?: string | Manifest;
  content?: Manifest["content"];
  name?: string;
  /** The DLL's library type. */
  sourceType?: string;
  context?: string;
  /** Reach the modules as `scope/file`, in place of by their own paths. */
  scope?: string;
  extensions?: string[];
  /** Whether the DLL exports a require function, or an object of modules. */
  type?: "require" | "object";
}

const NAME = "DllReferencePlugin";

/** The request of a module that hands on what the DLL has under this entry. */
function delegateTo(reference: string, { id, buildMeta, exports }: ManifestEntry, isObject: boolean): string {
  const key = JSON.stringify(id);
  const value = `require(${JSON.stringify(reference)})${isObject ? `[${key}]` : `(${key})`}`;
  const commonjs = inlineModule(`module.exports = ${value};`);
  if (buildMeta?.exportsType !== "namespace") return commonjs;
  const names = Array.isArray(exports) ? exports : undefined;
  if (buildMeta.async && names) {
    const lines = names.map(
      (name, index) => `var e${index} = all[${JSON.stringify(name)}]; export { e${index} as ${JSON.stringify(name)} };`,
    );
    return inlineModule(`var all = await ${value}; ${lines.join(" ")} export {};`);
  }
  // As an ES module it has its default export for strict importers too, which take CommonJS exports whole.
  const from = JSON.stringify(commonjs);
  const forwarded = (names ?? ["default"]).map((name) => JSON.stringify(name)).join(", ");
  return inlineModule(`export { ${forwarded} } from ${from};${names ? "" : ` export * from ${from};`}`);
}

export class DllReferencePlugin {
  constructor(readonly options: DllReferenceOptions) {
    checkArgument(NAME, options, {
      keys: {
        content: "object",
        context: "string",
        extensions: { items: "string" },
        manifest: { is: "string", keys: { content: "object", name: "string", type: "string" }, required: ["content"] },
        name: "string",
        scope: "string",
        sourceType: "string",
        type: "=require =object",
      },
      required: options?.content ? ["name"] : ["manifest"],
    });
  }

  apply(compiler: Compiler): void {
    const { options } = this;
    const { scope, context = compiler.context, extensions = ["", ".js", ".json", ".wasm"] } = options;
    const file = typeof options.manifest === "string" ? path.resolve(context, options.manifest) : undefined;
    let manifest = typeof options.manifest === "object" ? options.manifest : undefined;
    const libraryName = (): string | undefined => options.name ?? manifest?.name;
    const reference = (): string => `dll-reference ${libraryName()}`;
    const delegate = (key: string): string | undefined => {
      const content = options.content ?? manifest?.content ?? {};
      return Object.hasOwn(content, key)
        ? delegateTo(reference(), upgradeEntry(content[key]), options.type === "object")
        : undefined;
    };

    const external: ExternalItem = ({ request }, callback) =>
      request === reference()
        ? callback(null, libraryName(), options.sourceType ?? manifest?.type ?? "var")
        : callback();
    compiler.features.externals.push({ type: "var", externals: external });

    // Read for each build, because another configuration of the same run may write it.
    compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
      if (!file) return;
      compilation.fileDependencies.add(file);
      const before = JSON.stringify(manifest);
      const result = readManifest(compiler, file);
      manifest = "content" in result ? result : undefined;
      if (!("content" in result)) compilation.report([result]);
      // The engine remembers where each request led.
      if (before !== undefined && before !== JSON.stringify(manifest)) void compiler.closeEngine();
    });

    compiler.hooks.normalModuleFactory.tap(NAME, ({ hooks }) => {
      if (scope) {
        hooks.beforeResolve.tap(NAME, (data) => {
          if (data.request !== scope && !data.request.startsWith(`${scope}/`)) return;
          const inner = `.${data.request.slice(scope.length)}`;
          const keys = [inner, `${inner.replace(/\/$/, "")}/index`].flatMap((key) =>
            ["", ...extensions].map((end) => key + end),
          );
          data.request = keys.map(delegate).find(Boolean) ?? data.request;
        });
        return;
      }
      hooks.afterResolve.tap(NAME, ({ createData }) => {
        // A plugin before this one may have put another file in its place.
        const { userRequest, layer } = createData;
        const request = userRequest.endsWith(createData.resource) ? userRequest : createData.resource;
        const resource = delegate(manifestKey(context, request, layer));
        if (resource) Object.assign(createData, { resource, loaders: [], type: "javascript/auto" });
      });
    });
  }
}

function readManifest(compiler: Compiler, file: string): Manifest | Diagnostic {
  try {
    const manifest = JSON.parse(decodeText(compiler.files.read(file), file)) as Manifest;
    if (typeof manifest?.content !== "object") throw new Error('it has no "content".');
    return manifest;
  } catch (cause) {
    return catalogue().unreadableJson("DLL manifest", file, cause, "Build the DLL first, or correct `manifest`.");
  }
}
