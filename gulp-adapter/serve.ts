import { type DevServer, type DevServerOptions, serve } from "../lib/hosts/serve";
import { loadHostConfiguration } from "../lib/hosts/shared/configuration";
import { describeError } from "../lib/hosts/shared/report";
import { type PackSettings, SETTING_NAMES } from "./options";
import { toPluginError } from "./reporter";

/** Takes what `pack` takes, so that one object can serve both. */
export async function serveFromGulp(source: unknown, devServer: DevServerOptions | undefined): Promise<DevServer> {
  try {
    const env = { WEBPACK_SERVE: true };
    const { configs, settings } = await loadHostConfiguration<PackSettings>(source, SETTING_NAMES, env);
    return await serve(configs, devServer, settings.quiet || settings.silent ? { log: () => {} } : {});
  } catch (error) {
    throw toPluginError(describeError(error), [], error);
  }
}
