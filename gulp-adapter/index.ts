import type * as config from "../lib/config/options";
import type * as server from "../lib/hosts/serve";
import { builtInPlugins } from "../lib/plugins";
import type * as options from "./options";
import * as stream from "./stream";

type BuiltInPlugins = typeof builtInPlugins;

// eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to give `export =` named types
declare namespace pack {
  interface Pack extends BuiltInPlugins {
    /** Bundles the piped files. The second argument, webpack-stream's copy of webpack, is not used. */
    (config?: PackOptions | null, webpack?: unknown, onBuild?: BuildCallback): PackStream;
    /** Starts the dev server. `devServer` is laid over the configuration's own. */
    serve(config?: options.ConfigurationSource, devServer?: DevServerOptions): Promise<DevServer>;
    /** `vinyl-pack/webpack` */
    readonly webpack: typeof import("../lib/compat/webpack");
  }
  type BuildCallback = options.BuildCallback;
  type Configuration = config.Configuration;
  type DevServer = server.DevServer;
  type DevServerOptions = server.DevServerOptions;
  type PackOptions = options.PackOptions;
  type PackStream = stream.PackStream;
}

function createStream(config?: pack.PackOptions | null, _webpack?: unknown, onBuild?: unknown): pack.PackStream {
  if (!["object", "function", "string", "undefined"].includes(typeof config)) {
    throw new TypeError(`pack() takes a configuration or the path of one, and was given a ${typeof config}.`);
  }
  if (onBuild != null && typeof onBuild !== "function") {
    throw new TypeError("The third argument of pack() is a function, which is called after each build.");
  }
  return new stream.PackStream(config ?? undefined, (onBuild as pack.BuildCallback | null) ?? undefined);
}

async function serve(config?: options.ConfigurationSource, devServer?: pack.DevServerOptions): Promise<pack.DevServer> {
  return (require("./serve") as typeof import("./serve")).serveFromGulp(config, devServer);
}

const pack = Object.defineProperties(createStream, {
  ...Object.getOwnPropertyDescriptors(builtInPlugins),
  name: { value: "pack" },
  serve: { value: serve, enumerable: true },
  webpack: { get: () => require("../lib/compat/webpack"), enumerable: true },
}) as unknown as pack.Pack;

export = pack;
