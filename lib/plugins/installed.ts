import { isPlain, type Plain } from "../config/plain";
import { DiagnosticError } from "../diagnostics/diagnostic";
import { catalogue } from "./arguments";
import { DefinePlugin } from "./define";
import { builtInPlugins } from "./index";

type Method = (...parameters: unknown[]) => unknown;

function definitionOf(value: unknown): unknown {
  if (value?.constructor?.name === "RuntimeValue") {
    const { fn, options, fileDependencies } = value as Plain;
    return DefinePlugin.runtimeValue(fn as Method, (options ?? fileDependencies) as string[]);
  }
  if (Array.isArray(value)) return value.map(definitionOf);
  return isPlain(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, definitionOf(item)]))
    : value;
}

function contextChangesOf(plugin: Plain): unknown[] {
  let map: unknown;
  (plugin.newContentCreateContextMap as Method | undefined)?.(undefined, (_: unknown, given: unknown) => (map = given));
  return [
    plugin.newContentCallback,
    plugin.newContentResource,
    plugin.newContentRecursive,
    plugin.newContentRegExp,
    map,
  ];
}

const SPLIT_SETTINGS =
  "automaticNameDelimiter enforce enforceSizeThreshold filename idHint maxAsyncRequests maxAsyncSize maxInitialRequests " +
  "maxInitialSize minChunks minRemainingSize minSize minSizeReduction priority reuseExistingChunk";

/** The instance keeps its settings compiled: names and chunk filters as functions, and a size for each type. */
function splitSettingsOf(compiled: Plain): Plain {
  const settings = SPLIT_SETTINGS.split(" ").map((key) => [key, compiled[key]]);
  return Object.fromEntries(
    [...settings, ["name", compiled.getName], ["chunks", compiled.chunksFilter]].filter(
      ([, value]) => value !== undefined && !(isPlain(value) && Object.keys(value).length === 0),
    ),
  );
}

function splitOptionsOf({ options }: Plain): Plain {
  const shared = { minSize: 0, ...splitSettingsOf(options as Plain) };
  const groupsOf = (module: unknown): Plain[] =>
    (((options as Plain).getCacheGroups as Method)(module, {}) as Plain[] | null)?.map((group) => {
      return { idHint: group.key, ...shared, ...splitSettingsOf(group) };
    }) ?? [];
  return { cacheGroups: { plugin: groupsOf } };
}

const members =
  (...names: string[]) =>
  (plugin: Plain): unknown[] =>
    names.map((name) => plugin[name]);

/** The arguments that an instance was made with, for the plugins that do not keep them as `options`. */
const ARGUMENTS: Readonly<Record<string, (plugin: Plain) => unknown[]>> = {
  ContextExclusionPlugin: members("negativeMatcher"),
  ContextReplacementPlugin: (plugin) => [plugin.resourceRegExp, ...contextChangesOf(plugin)],
  DefinePlugin: ({ definitions }) => [definitionOf({ ...(definitions as Plain) })],
  DynamicEntryPlugin: members("context", "entry"),
  ElectronTargetPlugin: members("_context"),
  EnableLibraryPlugin: members("type"),
  EntryPlugin: members("context", "entry", "options"),
  EnvironmentPlugin: ({ keys, defaultValues }) => [
    Object.fromEntries((keys as string[]).map((key) => [key, (defaultValues as Plain)[key]])),
  ],
  EvalDevToolModulePlugin: ({ namespace, sourceUrlComment, moduleFilenameTemplate }) => [
    { namespace, sourceUrlComment, moduleFilenameTemplate },
  ],
  ExternalsPlugin: members("type", "externals"),
  // With no filter given, the constructor adds one that matches everything.
  LoaderOptionsPlugin: ({ options }) => [
    { ...(options as Plain), ...(isPlain((options as Plain).test) && { test: undefined }) },
  ],
  LoaderTargetPlugin: members("target"),
  NormalModuleReplacementPlugin: members("resourceRegExp", "newResource"),
  PrefetchPlugin: ({ context, request }) => (context ? [context, request] : [request]),
  ProgressPlugin: ({ handler, profile }) => [{ handler, profile }],
  ProvidePlugin: members("definitions"),
  SplitChunksPlugin: (plugin) => [splitOptionsOf(plugin)],
  WatchIgnorePlugin: ({ options, paths }) => [options ?? { paths }],
};

/** Our plugin of this name, in whichever namespace. */
export function builtInNamed(name: string): unknown {
  const { ids, optimize, container, debug, electron, library, node, web, webworker } = builtInPlugins;
  const namespaces: object[] = [
    ids,
    builtInPlugins,
    optimize,
    container,
    debug,
    electron,
    library,
    node,
    web,
    webworker,
  ];
  return (namespaces.find((namespace) => name in namespace) as Plain | undefined)?.[name];
}

/** Our plugin with the settings of an instance of webpack's own. */
export function counterpartOf(name: string, instance: object): object {
  const plugin = instance as Plain;
  const Ours = builtInNamed(name);
  if (!Ours) throw new DiagnosticError([catalogue().unsupportedPlugin(`webpack's ${name}`, "Remove it.")]);
  const given = Object.hasOwn(ARGUMENTS, name) ? ARGUMENTS[name](plugin) : [plugin.options ?? plugin._options];
  return new (Ours as new (...parameters: unknown[]) => object)(...given);
}
