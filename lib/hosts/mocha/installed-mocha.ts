import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { mochaMissing, mochaUnsupported } from "../../diagnostics/catalogue/hosts";
import { DiagnosticError } from "../../diagnostics/diagnostic";

/** Mocha's flags, merged with `.mocharc` and package.json. */
export interface MochaOptions {
  readonly _: readonly (string | number)[];
  readonly extension?: readonly string[];
  readonly ignore?: readonly string[];
  readonly file?: readonly string[];
  readonly require?: readonly string[];
  readonly recursive?: boolean;
  readonly watch?: boolean;
  readonly "watch-files"?: readonly string[];
  readonly "watch-ignore"?: readonly string[];
  readonly [name: string]: unknown;
}

type CollectFiles = (options: object) => string[] | { files: string[] };

export const patternsOf = (options: MochaOptions): string[] =>
  options._.length > 0 ? options._.map(String) : ["test"];

/** The project's own Mocha. Its own code reads the options and finds the specs, so they mean what they always do. */
export class InstalledMocha {
  readonly main: string;
  readonly bin: string;
  private readonly folder: string;
  private readonly version: string;

  constructor(project: string) {
    const { resolve } = createRequire(path.join(project, "package.json"));
    try {
      this.main = resolve("mocha");
      this.folder = path.dirname(resolve("mocha/package.json"));
    } catch {
      throw new DiagnosticError([mochaMissing(project)]);
    }
    const manifest = require(path.join(this.folder, "package.json")) as { version: string; bin: { mocha: string } };
    this.version = manifest.version;
    this.bin = path.join(this.folder, manifest.bin.mocha);
  }

  loadOptions(args: readonly string[]): MochaOptions {
    return this.cliModule<{ loadOptions(args: string[]): MochaOptions }>("options").loadOptions([...args]);
  }

  /** With no specs at all, Mocha says so and ends the process, unless it is watching. */
  findSpecs(options: MochaOptions): string[] {
    const { extension = [], ignore = [], file = [], recursive, watch } = options;
    const request = { extension, ignore, file, recursive, spec: patternsOf(options), allowEmpty: watch };
    const { warn } = console;
    // Mocha warns of patterns that match nothing, and does so again when it runs.
    console.warn = () => {};
    try {
      const found = this.cliModule<CollectFiles>("collect-files")(request);
      return Array.isArray(found) ? found : found.files;
    } finally {
      console.warn = warn;
    }
  }

  private cliModule<Exports>(name: string): Exports {
    const file = [".cjs", ".js"]
      .map((extension) => path.join(this.folder, "lib/cli", name + extension))
      .find((candidate) => fs.existsSync(candidate));
    if (!file) throw new DiagnosticError([mochaUnsupported(this.version)]);
    return require(file) as Exports;
  }
}
