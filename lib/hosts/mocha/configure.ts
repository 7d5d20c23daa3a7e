import path from "node:path";
import type { Configuration } from "../../config/options";
import { findConfig } from "../../config/resolve-config";
import { DefinePlugin } from "../../plugins/define";
import { loadConfigs } from "../shared/configuration";
import { parseEnv } from "../shared/env";
import { merge } from "../shared/merge";
import { asSpecBundle, configForSpecs, isGlobalFormat, libraryTypeOf } from "../shared/spec-bundle";
import type { MochaCall } from "./arguments";

/** Gives each module the `__dirname` and `__filename` that it has unbundled. */
function realPaths(project: string): DefinePlugin {
  const fromFile = (derive: (file: string) => string): ReturnType<typeof DefinePlugin.runtimeValue> =>
    DefinePlugin.runtimeValue(({ module }) => JSON.stringify(derive(module.resource.replace(/(?<!\0)\?.*/, ""))), {
      version: project,
    });
  const [dirname, filename] = [fromFile(path.dirname), fromFile((file) => file)];
  return new DefinePlugin({
    __dirname: dirname,
    __filename: filename,
    "import.meta.dirname": dirname,
    "import.meta.filename": filename,
  });
}

/** Globals stay globals. What another module system would have supplied, Node's `require` does. */
function externalsTypeOf(project: Configuration): string {
  const type = libraryTypeOf(project);
  if (type.startsWith("assign")) return "var";
  return isGlobalFormat(type) || type === "commonjs" ? type : "commonjs2";
}

/** The project's configuration, made into one that bundles specs for Node. */
export async function configure({ own }: MochaCall, mochaPath: string, outputPath: string): Promise<Configuration> {
  const env = parseEnv(own["webpack-env"]);
  const mode = own.mode.at(-1);
  const file = own["webpack-config"].at(-1) ?? findConfig(process.cwd());
  const project = configForSpecs(await loadConfigs(file ?? {}, env, { env, mode }), "node");
  const config = asSpecBundle(merge(project, { mode }), {
    path: outputPath,
    publicPath: project.output?.publicPath === "auto" ? undefined : project.output?.publicPath,
    library: { type: "commonjs2" },
  });
  return {
    ...config,
    target: "node",
    node: { ...config.node, __dirname: false, __filename: false },
    externalsType: project.externalsType ?? externalsTypeOf(project),
    // A spec that imports `describe` must get the Mocha that runs it.
    externals: [{ mocha: `commonjs ${mochaPath}` }, config.externals ?? []].flat(),
    plugins: [...(config.plugins ?? []), realPaths(process.cwd())],
  };
}
