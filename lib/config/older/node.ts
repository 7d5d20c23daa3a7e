import { builtinModules } from "node:module";
import { missingPolyfill } from "../../diagnostics/catalogue/config";
import { POLYFILLS } from "../../diagnostics/catalogue/polyfills";
import { isPlain } from "../plain";
import { hasPackage } from "../project";
import { section, take, type Translation } from "./translation";

/** Each switch of a global, and the names that it provides: a module, then a property. */
const GLOBALS: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  process: { process: ["process"] },
  Buffer: { Buffer: ["buffer", "Buffer"] },
  console: { console: ["console"] },
  setImmediate: { setImmediate: ["timers", "setImmediate"], clearImmediate: ["timers", "clearImmediate"] },
};

const VALUES: readonly unknown[] = [true, false, "mock", "empty"];

/** A missing package is only a warning here, because the bundle may never use it. */
function polyfillOf({ context, features }: Translation, place: string, name: string): string {
  const request = POLYFILLS[name];
  const packageName = request.split("/")[0];
  const notice = missingPolyfill(place, packageName);
  const isNew = !features.notices.some(({ message }) => message === notice.message);
  if (isNew && !hasPackage(packageName, context)) features.notices.push(notice);
  return request;
}

export function translateNode(translation: Translation): void {
  const { config, features, note } = translation;
  const { node } = config;
  if (!isPlain(node)) return;
  // Node has all of these itself.
  const onNode = [config.target].flat().some((target) => /^(?:async-node|node|electron|nwjs)/.test(String(target)));
  for (const [name, value] of Object.entries(node)) {
    const isGlobal = Object.hasOwn(GLOBALS, name);
    if ((!isGlobal && !builtinModules.includes(name)) || !VALUES.includes(value)) continue;
    take(node, name);
    const older = `node.${name}: ${JSON.stringify(value)}`;
    if (value === false || onNode) {
      note(older, "no longer needed");
      continue;
    }
    const fallback = section(section(config, "resolve"), "fallback");
    if (value === "empty" || (!isGlobal && !Object.hasOwn(POLYFILLS, name))) {
      fallback[name] ??= false;
      note(older, `resolve.fallback: { ${name}: false }`);
    } else if (!isGlobal) {
      const request = polyfillOf(translation, older, name);
      if (request !== name) fallback[name] ??= request;
      note(older, request === name ? `install the package "${name}"` : `resolve.fallback: { ${name}: "${request}" }`);
    } else {
      const provided = Object.entries(GLOBALS[name]).map(([free, [module, ...property]]) => {
        features.provide[free] ??= [polyfillOf(translation, older, module), ...property];
        return `${free}: ${JSON.stringify(features.provide[free])}`;
      });
      note(older, `new ProvidePlugin({ ${provided.join(", ")} })`);
    }
  }
}
