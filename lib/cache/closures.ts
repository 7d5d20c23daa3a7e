import path from "node:path";
import { Fingerprinter } from "./fingerprint";

const PACKAGES = `${path.sep}node_modules${path.sep}`;

/** Finds the settings whose text does not tell how they behave, because a function in them may close over anything. */
export class Closures {
  private readonly verdicts = new WeakMap<object, boolean>();
  private exported: Set<unknown> | undefined;

  areIn(settings: unknown): boolean {
    if (typeof settings !== "object" || settings === null) return false;
    let verdict = this.verdicts.get(settings);
    if (verdict === undefined) {
      const prints = new Fingerprinter(undefined, () => "");
      prints.skips = (code) => this.isPackageExport(code);
      prints.of(settings);
      this.verdicts.set(settings, (verdict = prints.hasCode));
    }
    return verdict;
  }

  /** `implementation: require("sass")` holds nothing of the project's. */
  private isPackageExport(value: object): boolean {
    this.exported ??= new Set(
      Object.entries(require.cache).flatMap(([file, module]) =>
        file.includes(PACKAGES) && module?.exports
          ? [module.exports, Object.getOwnPropertyDescriptor(module.exports, "default")?.value]
          : [],
      ),
    );
    return this.exported.has(value);
  }
}
