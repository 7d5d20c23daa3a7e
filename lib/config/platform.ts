import { DiagnosticError } from "../diagnostics/diagnostic";
import type { Environment, Options } from "./options";

/** True or false when every target agrees, null when they differ, and undefined when none says. */
type Trait = boolean | null | undefined;

/** Where the bundle runs. */
export interface Platform {
  readonly web?: Trait;
  readonly browser?: Trait;
  readonly webworker?: Trait;
  readonly node?: Trait;
  readonly nwjs?: Trait;
  readonly electron?: Trait;
  readonly electronMain?: Trait;
  readonly electronPreload?: Trait;
  readonly electronRenderer?: Trait;
  /** It runs both on the web and in Node. */
  readonly universal?: Trait;
  /** Chunks can be loaded with Node's `require`. */
  readonly require?: Trait;
}

/** A platform and the syntax that it has. */
export type Traits = Platform & { readonly [Name in keyof Environment]?: Trait };

type Feature = keyof Environment;

/** The first ECMAScript edition, Node version and Electron version with each feature. */
const SINCE: Partial<Record<Feature, readonly [es: number | undefined, node: string, electron: string]>> = {
  arrowFunction: [2015, "6", "1.1"],
  asyncFunction: [2017, "7.6", "1.7"],
  bigIntLiteral: [2020, "10.4", "4"],
  const: [2015, "6", "1.1"],
  let: [2015, "6", "1.1"],
  destructuring: [2015, "6", "1.1"],
  dynamicImport: [2020, "12.17", "11"],
  dynamicImportInWorker: [2020, "12.17", "11"],
  forOf: [2015, "5", "0.36"],
  generator: [2015, "6", "1.1"],
  globalThis: [2020, "12", "5"],
  hasOwn: [2022, "16.9", "14"],
  importMetaDirnameAndFilename: [undefined, "22.16", "37"],
  logicalAssignment: [2021, "15", "10"],
  methodShorthand: [2015, "4", "1.1"],
  module: [2015, "12.17", "11"],
  nodeBuiltinModuleGetter: [undefined, "22.3", "35"],
  nodePrefixForCoreModules: [undefined, "16", "15"],
  objectAssign: [2015, "4", "1.1"],
  optionalChaining: [2020, "14", "8"],
  spread: [2018, "8.3", "3"],
  symbol: [2015, "0.12", "1.1"],
  templateLiteral: [2015, "4", "1.1"],
  topLevelAwait: [2022, "14.8", "15"],
};

export function isAtLeast(version: string, least: string): boolean {
  const [major, minor = 0] = version.split(".").map(Number);
  const [leastMajor, leastMinor = 0] = least.split(".").map(Number);
  return major > leastMajor || (major === leastMajor && minor >= leastMinor);
}

function syntaxOf(has: (since: NonNullable<(typeof SINCE)[Feature]>) => Trait): Traits {
  return Object.fromEntries(Object.entries(SINCE).map(([feature, since]) => [feature, has(since)]));
}

const NOWHERE = { web: false, browser: false, node: false, nwjs: false, electron: false, require: false };
export const WEB: Traits = { ...NOWHERE, web: true, browser: true, webworker: null, document: true };
const NODE: Traits = { ...NOWHERE, node: true, webworker: false, require: true, document: false };

export function nodeTraits(version?: string): Traits {
  return { ...NODE, ...(version && syntaxOf(([, node]) => isAtLeast(version, node))) };
}

function traitsOfTarget(target: string, context: string): Traits {
  if (target === "web") return WEB;
  if (target === "webworker") return { ...WEB, webworker: true, document: false };
  if (target === "universal") return mergeTraits([WEB, NODE]);
  let match = /^(async-)?node(\d+(?:\.\d+)?)?$/.exec(target);
  if (match) return { ...nodeTraits(match[2]), require: !match[1] };
  if ((match = /^es(\d+)$/.exec(target))) {
    const number = Number(match[1]);
    const year = number < 1000 ? number + 2009 : number;
    return syntaxOf(([es]) => (es === undefined ? undefined : year >= es));
  }
  if ((match = /^electron(\d+(?:\.\d+)?)?-(main|preload|renderer)$/.exec(target))) {
    const [, version, role] = match;
    return {
      ...NODE,
      ...(version && syntaxOf(([, , electron]) => isAtLeast(version, electron))),
      electron: true,
      electronMain: role === "main",
      electronPreload: role === "preload",
      electronRenderer: role === "renderer",
      web: role !== "main",
      document: role === "renderer",
    };
  }
  if ((match = /^(?:nwjs|node-webkit)(\d+(?:\.\d+)?)?$/.exec(target))) {
    // NW.js 0.43 came with Node 13, and its first releases with Node 5.
    const version = match[1] && (isAtLeast(match[1], "0.43") ? "13" : isAtLeast(match[1], "0.15") ? "6" : "5");
    return { ...nodeTraits(version), web: true, webworker: null, nwjs: true, require: false };
  }
  if ((match = /^browserslist(?::(.+))?$/.exec(target))) {
    return (require("./browsers") as typeof import("./browsers")).traitsOfBrowsers(match[1], context);
  }
  const { unknownTarget } =
    require("../diagnostics/catalogue/config") as typeof import("../diagnostics/catalogue/config");
  throw new DiagnosticError([unknownTarget(target)]);
}

export function mergeTraits(all: readonly Traits[]): Traits {
  const merged: Record<string, Trait> = {};
  for (const traits of all) {
    for (const [name, value] of Object.entries(traits)) {
      if (value === undefined) continue;
      const known = merged[name];
      // A page may or may not be a worker, which gives way to a target that knows.
      if (name === "webworker" && (value === null || known === null)) merged[name] = value ?? known ?? null;
      else merged[name] = known === undefined || known === value ? value : null;
    }
  }
  return { ...merged, universal: merged.web === null && merged.node === null };
}

const remembered = new WeakMap<object, { target: Options["target"]; traits: Traits }>();

export function traitsOf(options: Pick<Options, "target" | "context">): Traits {
  const { target, context } = options;
  const known = remembered.get(options);
  if (known && known.target === target) return known.traits;
  const targets = target === false ? [] : [target ?? "web"].flat();
  const traits = mergeTraits(targets.map((each) => traitsOfTarget(each, context)));
  remembered.set(options, { target, traits });
  return traits;
}

export function platformOf(options: Pick<Options, "target" | "context">): Platform {
  return traitsOf(options);
}
