import path from "node:path";
import { DEVTOOL } from "../devtool";
import { isPlain, type Plain } from "../plain";
import { drop, rename, section, take, type Translation } from "./translation";

const FILENAMES = ["filename", "chunkFilename", "cssFilename", "cssChunkFilename", "workerChunkFilename"];
const HOT_FILENAMES = ["hotUpdateChunkFilename", "hotUpdateMainFilename"];

function translateFilenames({ note }: Translation, holder: Plain, keys: readonly string[]): void {
  for (const key of keys) {
    const template = holder[key];
    if (typeof template !== "string") continue;
    holder[key] = template.replace(/\[hash(:\d+)?\]/g, "[fullhash$1]");
    if (holder[key] !== template) note("[hash] in a file name", "[fullhash], or better [contenthash]");
  }
}

export function translateOutput(translation: Translation): void {
  const { config, note } = translation;
  for (const entry of isPlain(config.entry) ? Object.values(config.entry) : []) {
    if (isPlain(entry)) translateFilenames(translation, entry, ["filename"]);
  }
  const { output } = config;
  if (!isPlain(output)) return;
  if (typeof output.path === "string" && !path.isAbsolute(output.path)) {
    note(`output.path: "${output.path}"`, `path.resolve("${output.path}")`);
    output.path = path.resolve(output.path);
  }
  if (output.path === undefined && typeof output.filename === "string" && path.isAbsolute(output.filename)) {
    note("an absolute output.filename", "output.path, and a name within it");
    // A folder with a placeholder belongs to the name.
    const folder = path.dirname(`${output.filename.split("[")[0]}_`);
    Object.assign(output, { path: folder, filename: path.relative(folder, output.filename).replaceAll(path.sep, "/") });
  }
  translateFilenames(translation, output, [...FILENAMES, ...HOT_FILENAMES]);
  rename(translation, output, "output", {
    jsonpFunction: "chunkLoadingGlobal",
    chunkCallbackName: "chunkLoadingGlobal",
    hotUpdateFunction: "hotUpdateGlobal",
    jsonpScriptType: "scriptType",
    namedChunkFilename: "chunkFilename",
  });
  drop(translation, output, "output", ["futureEmitAssets", "devtoolLineToLine"]);
}

/** Older names had a pragma in front (`#`, `@`), their words in any order, and `sourcemap` as one word. */
export function translateDevtool({ config, note }: Translation): void {
  const { devtool } = config;
  if (devtool === null || devtool === "" || devtool === "none") {
    note(`devtool: ${JSON.stringify(devtool)}`, "false");
    config.devtool = false;
  }
  if (typeof config.devtool !== "string" || DEVTOOL.test(config.devtool)) return;
  const words = config.devtool
    .replace(/^[#@]+/, "")
    .replace(/source-?maps?/, "map")
    .split("-");
  const order = ["inline", "hidden", "eval", "nosources", "cheap", "module", "map"];
  if (!words.every((word) => order.includes(word))) return;
  const isKept = (word: string): boolean =>
    words.includes(word) &&
    (word !== "module" || words.includes("cheap")) &&
    (word !== "inline" || !words.includes("eval"));
  const modern = order.filter(isKept).join("-").replace("map", "source-map");
  if (!DEVTOOL.test(modern)) return;
  note(`devtool: "${devtool}"`, `"${modern}"`);
  config.devtool = modern;
}

export function translateTopLevel({ config, features, note }: Translation): void {
  const debug = take(config, "debug");
  if (debug !== undefined) {
    note("debug", "new LoaderOptionsPlugin({ debug })");
    features.loaderOptions.push({ matches: () => true, values: { debug } });
  }
  const watchDelay = take(config, "watchDelay");
  if (watchDelay !== undefined) {
    note("watchDelay", "watchOptions.aggregateTimeout");
    section(config, "watchOptions").aggregateTimeout ??= watchDelay;
  }
  // An empty object was the store that several builds shared.
  if (isPlain(config.cache) && Object.keys(config.cache).length === 0) {
    note("cache: {}", "cache: true");
    config.cache = true;
  }
  const renamedTarget = { electron: "electron-main", atom: "electron-main" }[String(config.target)];
  if (typeof renamedTarget === "string") {
    note(`target: "${config.target}"`, `"${renamedTarget}"`);
    config.target = renamedTarget;
  }
}
