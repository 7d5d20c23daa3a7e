const EXTRACTORS = new Set(["MiniCssExtractPlugin", "ExtractTextPlugin"]);
/** Less our own stand-ins for its files. */
const IN_WEBPACK = /(?<!stand-in)[\\/](?:node_modules[\\/]webpack\d*|webpack[\\/]lib)[\\/](?!.*node_modules)/;

/** The class that gives a plugin its `apply`, which for a plain subclass is the one above it. */
function classOf(plugin: object): { name: string } | undefined {
  let owner: object | null = plugin;
  while (owner && !Object.hasOwn(owner, "apply")) owner = Object.getPrototypeOf(owner);
  return owner && Object.hasOwn(owner, "constructor") ? owner.constructor : undefined;
}

/** The name alone is no proof: people call their own plugins `BannerPlugin` too. */
function isFromWebpack(Plugin: { name: string }): boolean {
  return Object.keys(require.cache).some((file) => {
    if (!IN_WEBPACK.test(file)) return false;
    const exported = Object(require.cache[file]?.exports);
    return exported === Plugin || Object.getOwnPropertyDescriptor(exported, Plugin.name)?.value === Plugin;
  });
}

/** Other plugins may use an installed webpack that they loaded earlier. Those uses are led to ours. */
export function meetInstalledWebpack(): void {
  const loaded = Object.keys(require.cache).filter((file) => file.includes("webpack") && IN_WEBPACK.test(file));
  if (loaded.length > 0) (require("./redirect") as typeof import("./redirect")).redirectInstalled(loaded);
}

/**
 * What to apply for a plugin of a configuration. Those that would reach into webpack's internals give way to ours: the
 * two CSS extractors, uglifyjs-webpack-plugin, and the built-in plugins of a real webpack, which npm installs as the peer of most loaders.
 */
export function adoptPlugin<Plugin extends object>(plugin: Plugin): Plugin {
  const Class = typeof plugin === "object" ? classOf(plugin) : undefined;
  if (!Class?.name.endsWith("Plugin")) return plugin;
  if (EXTRACTORS.has(Class.name)) {
    return (require("./css-extract") as typeof import("./css-extract")).substituteExtractPlugin(plugin) as Plugin;
  }
  const { options } = plugin as { options?: object };
  if (Class.name === "UglifyJsPlugin" && options && "uglifyOptions" in options) {
    return new (require("./older/uglify") as typeof import("./older/uglify")).UglifyJsPlugin({ ...options }) as Plugin;
  }
  if (!isFromWebpack(Class)) return plugin;
  return (require("./installed") as typeof import("./installed")).counterpartOf(Class.name, plugin) as Plugin;
}
