import { builtinModules } from "node:module";
import type { Options } from "../../config/options";
import type { Match, Rule } from ".";

const ELECTRON = ["clipboard", "crash-reporter", "electron", "ipc", "native-image", "original-fs", "screen", "shell"];
const ELECTRON_MAIN = [
  ...["app", "auto-updater", "browser-window", "content-tracing", "dialog", "global-shortcut", "ipc-main", "menu"],
  ...["menu-item", "power-monitor", "power-save-blocker", "protocol", "session", "tray", "web-contents"],
];
const ELECTRON_RENDERER = ["desktop-capturer", "ipc-renderer", "remote", "web-frame"];

const ADDRESS = /^(?:\/\/|https?:\/\/)/;
const REMOTE_SCRIPT = /^(?:\/\/|https?:\/\/|std:|jsr:|npm:)/;
const STYLESHEET = /\.css(?:\?|$)/;

const typed = (type: string): Match => ({ value: true, type });

function builtInRule({ externalsPresets: presets, output }: Options): Rule | undefined {
  const names = new Set([
    // Yarn's Plug'n'Play adds `pnpapi` to Node.
    ...(presets.node ? [...builtinModules, "pnpapi"] : []),
    ...(presets.electron || presets.electronMain || presets.electronPreload || presets.electronRenderer
      ? ELECTRON
      : []),
    ...(presets.electronMain ? ELECTRON_MAIN : []),
    ...(presets.electronPreload || presets.electronRenderer ? ELECTRON_RENDERER : []),
    ...(presets.nwjs ? ["nw.gui"] : []),
  ]);
  if (names.size === 0) return undefined;
  const required = typed("node-commonjs");
  // A bundle that may also run in a browser must not fail on a static import before any of its code has run.
  const imported = output.module && !presets.web ? typed("module-import") : required;
  return ({ request, dependencyType }) => {
    if (!names.has(request) && !(presets.node && request.startsWith("node:"))) return undefined;
    return dependencyType === "esm" ? imported : required;
  };
}

function addressRule({ externalsPresets: presets }: Options): Rule {
  const script = presets.webAsync ? typed("import") : presets.web ? typed("module") : undefined;
  return ({ request, dependencyType }) => {
    if (request.startsWith(".")) return undefined;
    if (dependencyType === "url") return ADDRESS.test(request) || request.startsWith("#") ? typed("asset") : undefined;
    if (!REMOTE_SCRIPT.test(request)) return undefined;
    return dependencyType === "css-import" || (script && STYLESHEET.test(request)) ? typed("css-import") : script;
  };
}

/** What `externalsPresets` leaves to the platform. */
export function presetRules(options: Options): Rule[] {
  return [builtInRule(options), addressRule(options)].filter((rule) => rule !== undefined);
}
