import pack from "./index.js";

export default pack;

export type BuildCallback = pack.BuildCallback;
export type Configuration = pack.Configuration;
export type DevServer = pack.DevServer;
export type DevServerOptions = pack.DevServerOptions;
export type PackOptions = pack.PackOptions;
export type PackStream = pack.PackStream;

// A named export is loaded whether or not it is used, so the rarer plugins are only members of `pack`.
export const {
  BannerPlugin,
  ContextReplacementPlugin,
  DefinePlugin,
  EnvironmentPlugin,
  HotModuleReplacementPlugin,
  IgnorePlugin,
  NormalModuleReplacementPlugin,
  ProgressPlugin,
  ProvidePlugin,
  SourceMapDevToolPlugin,
  optimize,
  serve,
} = pack;
