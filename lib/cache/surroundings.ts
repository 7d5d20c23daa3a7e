// What loaders go by without declaring it.
import path from "node:path";
import type { Options } from "../config/options";
import { digestOf } from "../graph/snapshot";
import { SETTINGS_NAMES } from "../graph/tool-settings";
import { lineage } from "../graph/traces";
import type { Files } from "../input/types";

/** Babel, PostCSS and browserslist choose their settings by these. */
const VARIABLES = ["NODE_ENV", "BABEL_ENV", "BROWSERSLIST", "BROWSERSLIST_ENV", "BROWSERSLIST_CONFIG"];
/** They stand for the versions of the compilers, presets and browser lists that loaders use. */
const LOCKS = /^(?:package-lock\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb?)$/;

/** A process keeps the packages and browser lists that it has loaded, so after a change its results suit no other. */
const firstSeen = new Map<string, string>();

export interface Surroundings {
  /** The same in a copy of the project, and in another shell. */
  readonly portable: string;
  /** Also holds every environment variable, since a gulpfile may set any between two tasks. */
  readonly local: string;
}

function settingsIn(file: string, files: Files): string | Buffer {
  try {
    const bytes = files.read(file);
    if (path.basename(file) !== "package.json") return bytes;
    const { browserslist, babel, postcss } = JSON.parse(bytes.toString());
    return JSON.stringify({ browserslist, babel, postcss }).slice(1, -1);
  } catch {
    // The tool that reads it will say what is wrong.
    return "";
  }
}

/** Of the project's folder and those above it, up to the root of the repository. */
function digestOfSettings(context: string, files: Files): string {
  const parts: (string | Buffer)[] = [];
  for (const folder of lineage(context)) {
    const names = [...(files.list(folder)?.keys() ?? [])];
    for (const name of names
      .filter((name) => name === "package.json" || SETTINGS_NAMES.has(name) || LOCKS.test(name))
      .sort()) {
      const settings = settingsIn(path.join(folder, name), files);
      if (settings.length > 0) parts.push(name, settings);
    }
    if (names.includes(".git")) break;
  }
  return digestOf(...parts);
}

export function surroundingsOf({ context, module }: Options, files: Files): Surroundings {
  const variables = JSON.stringify(VARIABLES.map((name) => process.env[name]));
  if (module.rules.length === 0) return { portable: variables, local: variables };
  const settings = digestOfSettings(context, files);
  const first = firstSeen.get(context) ?? settings;
  firstSeen.set(context, first);
  return { portable: variables + first + settings, local: digestOf(JSON.stringify(process.env), settings) };
}
