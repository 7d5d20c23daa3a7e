import path from "node:path";
import { noBrowsers } from "../diagnostics/catalogue/config";
import { DiagnosticError } from "../diagnostics/diagnostic";
import type { Environment } from "./options";
import { isAtLeast, mergeTraits, nodeTraits, type Traits, WEB } from "./platform";

/** The first versions of Chrome, Edge, Firefox and Safari with each feature. */
const SINCE: Partial<Record<keyof Environment, readonly [string, string, string, string]>> = {
  arrowFunction: ["47", "13", "45", "10"],
  asyncFunction: ["55", "15", "52", "11"],
  bigIntLiteral: ["67", "79", "68", "14"],
  const: ["50", "14", "53", "11"],
  let: ["50", "14", "53", "11"],
  destructuring: ["51", "15", "53", "10"],
  dynamicImport: ["63", "79", "67", "11.1"],
  dynamicImportInWorker: ["80", "80", "114", "15"],
  forOf: ["51", "15", "53", "10"],
  generator: ["50", "13", "53", "10"],
  globalThis: ["71", "79", "65", "12.1"],
  hasOwn: ["93", "93", "92", "15.4"],
  logicalAssignment: ["85", "85", "79", "14"],
  methodShorthand: ["43", "12", "34", "9"],
  module: ["61", "16", "60", "10.1"],
  modulePreload: ["66", "79", "115", "17"],
  objectAssign: ["45", "12", "34", "9"],
  optionalChaining: ["80", "80", "74", "13.1"],
  spread: ["60", "79", "55", "11.1"],
  symbol: ["38", "12", "36", "9"],
  templateLiteral: ["41", "13", "34", "9"],
  topLevelAwait: ["89", "89", "89", "15"],
};

const SAMSUNG_TO_CHROME = [
  [16, 92],
  [14, 87],
  [13, 83],
  [12, 79],
  [11, 75],
  [10, 71],
  [9, 67],
  [8, 63],
  [7, 59],
  [6, 56],
  [5, 51],
  [4, 44],
];

/** The column of `SINCE` for a browser's engine, and its version in that column's terms. Undefined for ES5 alone. */
function engineOf(name: string, version: string): [column: number, version: string] | undefined {
  const major = Number.parseInt(version);
  const chrome = (number: number): [number, string] => [0, String(number)];
  if (name === "chrome" || name === "and_chr" || (name === "android" && major > 5)) return [0, version];
  if (name === "edge") return [1, version];
  if (name === "firefox" || name === "and_ff") return [2, version];
  if (name === "safari" || name === "ios_saf") return [3, version === "TP" ? "999" : version];
  if ((name === "opera" || name === "op_mob") && major >= 15) return chrome(major + 13);
  if (name === "samsung") return chrome(major > 16 ? 96 : (SAMSUNG_TO_CHROME.find(([own]) => major >= own)?.[1] ?? 0));
  if (name === "and_uc" || name === "and_qq" || name === "baidu") return chrome(major >= 13 ? 78 : 0);
  if (name === "kaios") return [2, major >= 3 ? "84" : "48"];
  return undefined;
}

function traitsOfBrowser(browser: string): Traits {
  const [name, range] = browser.split(" ");
  const version = range.split("-")[0];
  if (name === "node") return nodeTraits(version);
  const engine = engineOf(name, version);
  const syntax = Object.entries(SINCE).map(([feature, since]) => [
    feature,
    engine !== undefined && isAtLeast(engine[1], since[engine[0]]),
  ]);
  return { ...WEB, webworker: false, nodePrefixForCoreModules: false, ...Object.fromEntries(syntax) };
}

/** `argument` is what follows `browserslist:`: a query, an environment, or a path with an optional `:environment`. */
function selectBrowsers(argument: string | undefined, context: string): string[] {
  const browserslist = require("browserslist") as typeof import("browserslist");
  if (argument && path.isAbsolute(argument)) {
    const [, config, env] = /^(.+?)(?::([^:\\/]+))?$/.exec(argument)!;
    return browserslist(undefined, { config, env });
  }
  const found = browserslist.findConfig(context);
  if (argument && !(found && Object.hasOwn(found, argument))) return browserslist(argument, { path: context });
  if (!found && !process.env.BROWSERSLIST && !process.env.BROWSERSLIST_CONFIG) {
    throw new Error("the project has no browserslist configuration");
  }
  return browserslist(undefined, { path: context, env: argument });
}

export function traitsOfBrowsers(argument: string | undefined, context: string): Traits {
  try {
    const browsers = selectBrowsers(argument, context);
    if (browsers.length === 0) throw new Error("the query matches no browser");
    return mergeTraits(browsers.map(traitsOfBrowser));
  } catch (cause) {
    throw new DiagnosticError([{ ...noBrowsers((cause as Error).message), cause }]);
  }
}
