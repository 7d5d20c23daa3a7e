import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { badCall, includeMissing } from "../../diagnostics/catalogue/hosts";
import { DiagnosticError } from "../../diagnostics/diagnostic";

const OWN_FLAGS = ["webpack-config", "webpack-env", "mode", "include"] as const;

export type OwnFlag = (typeof OWN_FLAGS)[number];

export interface MochaCall {
  readonly own: Readonly<Record<OwnFlag, string[]>>;
  /** Everything else, untouched. */
  readonly forMocha: readonly string[];
}

export const HELP = `Usage: vinyl-pack mocha [options] [specs]

Bundles the specs for Node and runs them with the project's Mocha.

  --webpack-config <file>        The configuration; by default pack.config.* or webpack.config.*
  --webpack-env <name[=value]>   For a configuration that is a function; also --webpack-env.name=value
  --mode <mode>                  development (the default), production or none
  --include <file>               Bundle this file or package too, and run it before the specs
  --watch, -w                    Run again the specs that an edit affects, and those that last failed

Every other option is Mocha's:
`;

/** `--include` names a file, with or without its extension, or else a package. */
export function findInclude(name: string): string {
  const file = ["", ".js", ".ts"].map((extension) => path.resolve(name + extension)).find(fs.existsSync);
  try {
    return file ?? createRequire(path.resolve("package.json")).resolve(name);
  } catch {
    throw new DiagnosticError([includeMissing(name)]);
  }
}

export function parseMochaCall(args: readonly string[]): MochaCall {
  const own: MochaCall["own"] = { "webpack-config": [], "webpack-env": [], mode: [], include: [] };
  const forMocha: string[] = [];
  const words = args.map((word) => word.replace(/^--webpack-env\./, "--webpack-env="));
  for (let index = 0; index < words.length; index++) {
    const [, name, inlineValue] = /^--([\w-]+)(?:=(.*))?$/s.exec(words[index]) ?? [];
    const flag = OWN_FLAGS.find((each) => each === name);
    if (!flag) {
      forMocha.push(words[index]);
      continue;
    }
    const value: string | undefined = inlineValue ?? words[++index];
    if (!value || value.startsWith("-")) throw new DiagnosticError([badCall(`--${flag} needs a value.`)]);
    own[flag].push(value);
  }
  return { own, forMocha };
}
