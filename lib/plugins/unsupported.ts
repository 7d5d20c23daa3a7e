import { DiagnosticError } from "../diagnostics/diagnostic";
import { catalogue } from "./arguments";

/** A plugin of webpack that we lack. Making one says so, where a missing member would say "not a constructor". */
function refused(name: string, remedy: string): new (...parameters: unknown[]) => never {
  return function () {
    throw new DiagnosticError([catalogue().unsupportedPlugin(name, remedy)]);
  } as never;
}

export const ModuleFederationPlugin = refused("ModuleFederationPlugin", "Share code with `externals` or DllPlugin.");
export const AggressiveSplittingPlugin = refused(
  "AggressiveSplittingPlugin",
  "Use `optimization.splitChunks.maxSize`.",
);
export const ProfilingPlugin = refused("ProfilingPlugin", "Run Node with --cpu-prof.");
export const CopyPlugin = refused("CopyPlugin", "Use copy-webpack-plugin.");
export const ManifestPlugin = refused("ManifestPlugin", "Use webpack-manifest-plugin.");
export const DotenvPlugin = refused(
  "DotenvPlugin",
  "Load the file with process.loadEnvFile(), and use EnvironmentPlugin.",
);
export const DelegatedPlugin = refused("DelegatedPlugin", "Use DllReferencePlugin.");
export const LibManifestPlugin = refused("LibManifestPlugin", "Use DllPlugin.");
export const HttpUriPlugin = refused("HttpUriPlugin", "Install the code as a package, or list it in `externals`.");
export const VirtualUrlPlugin = refused("VirtualUrlPlugin", "Pipe the file in, or make it with val-loader.");
