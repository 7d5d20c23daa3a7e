import { parseArgs } from "node:util";
import { badCall } from "../../diagnostics/catalogue/hosts";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import { nearestName } from "../../diagnostics/nearest";
import { BUILD_FLAGS, type Flag, OLD_FLAGS, OTHER_SPELLINGS, SERVE_FLAGS } from "./flags";

const COMMANDS = ["build", "watch", "serve", "init"] as const;
const FLAGS = new Map(Object.entries({ ...BUILD_FLAGS, ...SERVE_FLAGS, ...OLD_FLAGS }));

/** True for a flag with no value, and false for its `--no-` form. */
export type FlagValue = string | boolean;

export interface Call {
  readonly command: (typeof COMMANDS)[number];
  readonly files: readonly string[];
  /** By long name: a value for each time that the flag was given. */
  readonly flags: ReadonlyMap<string, readonly FlagValue[]>;
}

export const lastOf = ({ flags }: Call, name: string): FlagValue | undefined => flags.get(name)?.at(-1);

export const allOf = ({ flags }: Call, name: string): string[] => flags.get(name)?.map(String) ?? [];

export function refuse(message: string, nearest?: string): never {
  throw new DiagnosticError([badCall(message, nearest)]);
}

function findFlag(name: string, rawName: string): [name: string, flag: Flag, isOn: boolean] {
  for (const [long, flag] of FLAGS) {
    const names = rawName.startsWith("--") ? [long] : [flag.short];
    if (names.includes(OTHER_SPELLINGS.get(name) ?? name)) return [long, flag, true];
    if (flag.negatable && name === `no-${long}`) return [long, flag, false];
  }
  const nearest = nearestName(name, FLAGS.keys());
  return refuse(`Unknown option ${rawName}.`, nearest && `--${nearest}`);
}

/** `-d source-map` is webpack 5's `--devtool`, and `-d` alone the older `--debug`. */
const DEVTOOL = /^(?:eval|false|(?:[a-z]+-)*source-map)$/;

export function parseCall(args: readonly string[]): Call {
  const spelt = args.map((word, index) =>
    word === "-d" && DEVTOOL.test(args[index + 1] ?? "") ? "--devtool" : word.replace(/^--env\./, "--env="),
  );
  // No flag is declared, so that each takes its value below, where one can be optional.
  const { tokens } = parseArgs({ args: spelt, strict: false, allowPositionals: true, tokens: true });
  const flags = new Map<string, FlagValue[]>();
  const words: string[] = [];
  while (tokens.length > 0) {
    const token = tokens.shift()!;
    if (token.kind === "positional") words.push(token.value);
    if (token.kind !== "option") continue;
    const [name, flag, isOn] = findFlag(token.name, token.rawName);
    const takesValue = isOn && flag.value !== undefined;
    let value: FlagValue | undefined = token.value;
    const [next] = tokens;
    if (takesValue && value === undefined && next?.kind === "positional" && (flag.accepts?.test(next.value) ?? true)) {
      value = next.value;
      tokens.shift();
    }
    if (!takesValue && value !== undefined) {
      if (value !== "true" && value !== "false") refuse(`${token.rawName} takes no value.`);
      value = (value === "true") === isOn;
    }
    if (takesValue && value === undefined && flag.value?.startsWith("<")) {
      refuse(`${token.rawName} needs a value: --${name} ${flag.value}.`);
    }
    flags.set(name, [...(flags.get(name) ?? []), value ?? isOn]);
    // `--env a=1 b=2` gives two.
    while (name === "env" && tokens[0]?.kind === "positional" && tokens[0].value.includes("=")) {
      flags.get(name)!.push(tokens[0].value);
      tokens.shift();
    }
  }
  const named = COMMANDS.find((command) => command === words[0]);
  const command = named ?? "build";
  const misplaced = Object.keys(SERVE_FLAGS).find((name) => flags.has(name) && name !== "hot");
  if (misplaced && command !== "serve") refuse(`--${misplaced} is an option of vinyl-pack serve.`);
  const unfit = ["json", "fail-on-warnings"].find((name) => flags.has(name));
  if (unfit && command === "serve") refuse(`--${unfit} is not an option of vinyl-pack serve.`);
  return { command, files: named ? words.slice(1) : words, flags };
}

function describeFlags(flags: Readonly<Record<string, Flag>>): string {
  const rows = Object.entries(flags).map(([name, { short, value, negatable, help }]) => {
    const usage = `${short ? `-${short},` : "   "} --${name} ${value ?? ""}`;
    return `  ${usage.padEnd(34)}${help}${negatable ? `; or --no-${name}` : ""}`;
  });
  return rows.join("\n");
}

export const helpText = (): string => `Usage: vinyl-pack [command] [options] [entry... [bundle]]

Commands:
  build                       Build once (the default)
  watch                       Build, and again on every change
  serve                       Start the development server
  mocha [options] [specs]     Bundle specs and run them; see vinyl-pack mocha --help
  init [gulp|grunt|config]    Write a gulpfile, a Gruntfile or a configuration

Options:
${describeFlags(BUILD_FLAGS)}

For serve:
${describeFlags(SERVE_FLAGS)}

Older forms:
${describeFlags(OLD_FLAGS)}

The exit code is 1 when the build has errors, and 2 for a bad call or configuration.`;
