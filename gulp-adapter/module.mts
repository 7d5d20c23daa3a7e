import { createRequire } from "node:module";
import type Api from "./index.js";

const pack: typeof Api = createRequire(import.meta.url)("../entries/gulp.js");

export default pack;

export type BuildCallback = Api.BuildCallback;
export type Configuration = Api.Configuration;
export type DevServer = Api.DevServer;
export type DevServerOptions = Api.DevServerOptions;
export type PackOptions = Api.PackOptions;
export type PackStream = Api.PackStream;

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
