import path from "node:path";
import { type Diagnostic, DiagnosticError } from "../diagnostics/diagnostic";
import { normalizeEntry } from "./entries";
import { createFeatures, type Features } from "./features";
import type * as Shapes from "./options";
import type { Configuration, Options } from "./options";
import { copyConfig, isPlain, isRegExp, type Plain } from "./plain";
import { checkConfig } from "./validate";

export interface Normalized {
  /** Every shorthand is spelt out, but only `applyDefaults` makes it whole. */
  readonly options: Options;
  readonly features: Features;
  /** The same array as `features.notices`, to which plugins and `deriveFeatures` add. */
  readonly notices: Diagnostic[];
}

/** Checks a configuration, translates older spellings, and gives a copy in the shape that plugins see. */
export function normalizeConfig(given: Configuration = {}): Normalized {
  const features = createFeatures();
  const config = copyConfig(
    typeof given === "object" && given !== null && !Array.isArray(given) ? { ...given } : given,
  );
  let problems = checkConfig(config);
  // The schema knows today's spellings only, so a configuration that passes it has nothing to translate.
  if (problems.length > 0 && isPlain(config)) {
    const { translateOlder } = require("./older") as typeof import("./older");
    translateOlder(config, features);
    problems = checkConfig(config);
  }
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new DiagnosticError(errors);
  if (config.cache === false) features.forbidsReuse = true;
  features.notices.push(...problems.filter(({ code }) => code !== "older-spelling"));
  return { options: spellOut(config), features, notices: features.notices };
}

function spellOut(config: Configuration): Options {
  const { recordsPath, extends: _extends, ...rest } = config;
  const context = path.resolve(config.context ?? "");
  const records = (given: string | false | undefined): string | false | undefined =>
    given && path.resolve(context, given);
  const options: { [Key in keyof Options]?: unknown } = {
    ...rest,
    cache: config.cache === true ? { type: "memory" } : config.cache,
    context,
    devServer: config.devServer && { ...config.devServer },
    entry: normalizeEntry(config.entry),
    experiments: config.experiments ?? {},
    externalsPresets: config.externalsPresets ?? {},
    ignoreWarnings: config.ignoreWarnings?.map(warningFilterOf),
    infrastructureLogging: config.infrastructureLogging ?? {},
    loader: { ...config.loader },
    module: spellOutModule(config.module ?? {}),
    node: config.node ?? {},
    optimization: spellOutOptimization(config.optimization ?? {}),
    output: spellOutOutput(config.output ?? {}),
    plugins: (config.plugins ?? []).filter(Boolean),
    recordsInputPath: records(config.recordsInputPath ?? recordsPath),
    recordsOutputPath: records(config.recordsOutputPath ?? recordsPath),
    resolve: config.resolve ?? {},
    resolveLoader: config.resolveLoader ?? {},
    snapshot: config.snapshot ?? {},
    stats: spellOutStats(config.stats),
    watchOptions: config.watchOptions ?? {},
  };
  return options as Options;
}

function spellOutStats(stats: Configuration["stats"]): Shapes.StatsOptions {
  if (typeof stats === "boolean") return { preset: stats ? "normal" : "none" };
  return typeof stats === "string" ? { preset: stats } : (stats ?? {});
}

function warningFilterOf(filter: NonNullable<Configuration["ignoreWarnings"]>[number]): Shapes.WarningFilter {
  if (typeof filter === "function") return filter;
  const { message, module, file } = isRegExp(filter) ? { message: filter, module: undefined, file: undefined } : filter;
  const matches = (pattern: RegExp | undefined, text: () => string | undefined): boolean =>
    !pattern || (text()?.search(pattern) ?? -1) >= 0;
  return (warning, compilation) =>
    Boolean(message ?? module ?? file) &&
    matches(message, () => warning.message) &&
    matches(module, () => warning.module?.readableIdentifier(compilation.requestShortener)) &&
    matches(file, () => warning.file);
}

function spellOutModule(module: Shapes.ModuleConfiguration): Partial<Shapes.ModuleOptions> {
  const { rules = [], defaultRules = ["..."], parser = {}, generator = {}, noParse, unsafeCache, ...switches } = module;
  return {
    rules: rules.filter((rule): rule is Shapes.Rule => typeof rule === "object" && rule !== null),
    defaultRules: defaultRules.filter(Boolean) as (Shapes.Rule | "...")[],
    parser: { ...parser, javascript: { ...switches, ...parser.javascript } },
    generator,
    noParse,
    unsafeCache,
  };
}

export function spellOutRuntimeChunk(
  given: Shapes.OptimizationConfiguration["runtimeChunk"],
): Shapes.OptimizationOptions["runtimeChunk"] | undefined {
  if (!given) return given;
  const name = given === "single" ? "runtime" : typeof given === "object" ? given.name : undefined;
  return { name: typeof name === "function" ? name : (entrypoint) => name ?? `runtime~${entrypoint.name}` };
}

function spellOutOptimization({ noEmitOnErrors, ...optimization }: Shapes.OptimizationConfiguration): Plain {
  return {
    ...optimization,
    emitOnErrors: optimization.emitOnErrors ?? (noEmitOnErrors === undefined ? undefined : !noEmitOnErrors),
    minimizer: optimization.minimizer?.filter(Boolean),
    runtimeChunk: spellOutRuntimeChunk(optimization.runtimeChunk),
  };
}

function spellOutOutput(given: Shapes.OutputConfiguration): Plain {
  const { library, libraryTarget, libraryExport, auxiliaryComment, umdNamedDefine, amdContainer, ...output } = given;
  const isDescribed = isPlain(library) && "type" in library;
  const described = (isDescribed ? library : { name: library }) as Partial<Shapes.LibraryOptions>;
  const { trustedTypes } = output;
  return {
    ...output,
    environment: output.environment ?? {},
    library:
      library || libraryTarget
        ? {
            ...described,
            type: libraryTarget ?? described.type ?? "var",
            export: libraryExport || described.export,
            auxiliaryComment: auxiliaryComment ?? described.auxiliaryComment,
            umdNamedDefine: umdNamedDefine ?? described.umdNamedDefine,
            amdContainer: amdContainer ?? described.amdContainer,
          }
        : undefined,
    path: output.path && path.resolve(output.path),
    trustedTypes:
      trustedTypes === true ? {} : typeof trustedTypes === "string" ? { policyName: trustedTypes } : trustedTypes,
  };
}
