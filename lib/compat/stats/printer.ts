import { HookMap, SyncBailHook } from "tapable";
import type { Compilation } from "../compilation";
import { refusedHook } from "../hooks/hook-set";
import type { ListedFile } from "./assets";
import type { StatsSettings } from "./options";
import { formatSize, type Paints } from "./text";

const ASSET_INFO = "asset.info.";

/** Runs `statsPrinter`, of which we have the part that labels a file by its info. */
export function assetLabels(
  compilation: Compilation,
  settings: StatsSettings,
  paints: Paints,
): (file: ListedFile) => string {
  const print = new HookMap((key: string) =>
    key.startsWith(ASSET_INFO)
      ? new SyncBailHook<[unknown, unknown], string>(["value", "context"])
      : refusedHook(`statsPrinter.hooks.print.for("${key}")`),
  );
  const hooks = new Proxy(
    {},
    { get: (_, name) => (name === "print" ? print : refusedHook(`statsPrinter.hooks.${String(name)}`)) },
  );
  compilation.hooks.statsPrinter.call({ hooks }, settings);
  const context = { ...paints, formatSize, formatFlag: (flag: string) => `[${flag}]` };
  return (asset) =>
    Object.entries(asset.file.info)
      .map(([key, value]) => print.get(ASSET_INFO + key)?.call(value, { ...context, asset }))
      .filter(Boolean)
      .join(" ");
}
