export interface Flag {
  readonly short?: string;
  /** `<x>` is a value that must follow, and `[x]` one that may. */
  readonly value?: string;
  /** Tells an optional value from a file name. Without it, any next word is the value. */
  readonly accepts?: RegExp;
  /** `--no-name` works too. */
  readonly negatable?: boolean;
  readonly help: string;
}

const STATS_PRESETS = /^(none|summary|errors-only|errors-warnings|minimal|normal|detailed|verbose)$/;

export const BUILD_FLAGS: Readonly<Record<string, Flag>> = {
  config: { short: "c", value: "<file>", help: "The configuration; by default pack.config.* or webpack.config.*" },
  "config-name": { value: "<name>", help: "Build only the configurations with this name" },
  env: { value: "<name[=value]>", help: "For a configuration that is a function; also --env.name=value" },
  mode: { value: "<mode>", help: "development, production or none" },
  "node-env": { value: "<value>", help: "Set process.env.NODE_ENV for the configuration" },
  context: { value: "<folder>", help: "The folder that entries are resolved from" },
  entry: { value: "<[name=]file>", help: "Build this in place of the configuration's entry" },
  "output-path": { short: "o", value: "<path>", help: "The output folder, or the bundle if it ends in .js" },
  "output-filename": { value: "<name>", help: "output.filename" },
  "output-public-path": { value: "<url>", help: "output.publicPath" },
  target: { short: "t", value: "<target>", help: "web, node, webworker, es5..." },
  devtool: { value: "<kind>", negatable: true, help: "The kind of source map" },
  watch: { short: "w", negatable: true, help: "Build again on every change" },
  "watch-poll": { value: "[ms]", accepts: /^\d+$/, help: "Find changes by polling" },
  bail: { help: "Stop at the first error" },
  "fail-on-warnings": { help: "Exit with 1 on warnings too" },
  progress: { negatable: true, help: "Show progress" },
  json: { short: "j", value: "[file]", accepts: /\.json$/, help: "Print the stats as JSON, or write them to a file" },
  stats: { value: "[preset]", accepts: STATS_PRESETS, negatable: true, help: "How much to print" },
  color: { negatable: true, help: "Use colours" },
  help: { short: "h", help: "Print this" },
  version: { short: "v", help: "Print the version" },
};

export const SERVE_FLAGS: Readonly<Record<string, Flag>> = {
  open: { value: "[page]", negatable: true, help: "Open the browser" },
  host: { value: "<host>", help: "The address to listen on" },
  port: { value: "<port>", help: "The port to listen on" },
  hot: { value: "[only]", accepts: /^only$/, negatable: true, help: "Hot updates; with only, never reload the page" },
  public: { value: "<host[:port]>", help: "The address at which the browser reaches the server" },
};

export const OLD_FLAGS: Readonly<Record<string, Flag>> = {
  production: { short: "p", help: "--mode production" },
  debug: { short: "d", help: "--mode development, with source maps and module names" },
  define: { value: "<name=code>", help: "Replace a free name with code" },
  "module-bind": { value: "<ext[=loader]>", help: "Use a loader for an extension" },
  "optimize-minimize": { help: "Minify in any mode" },
};

export const OTHER_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["colors", "color"],
  ["config-node-env", "node-env"],
  ["output", "output-path"],
  ["watch-options-poll", "watch-poll"],
]);
