import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Stats, StatsCompilation } from "./stats";
import type { StatsRequest } from "./stats/options";

/** `children` may hold options for all the configurations, or a list with options for each. */
function optionsAt(options: StatsRequest, index: number): StatsRequest {
  if (typeof options !== "object") return options;
  const { children, ...shared } = options;
  const own = Array.isArray(children) ? children[index] : children;
  if (typeof own === "string") return { ...shared, preset: own };
  return typeof own === "object" ? { ...shared, ...own } : { ...shared, children: own };
}

/** The reports on the configurations of a `MultiCompiler`. */
export class MultiStats {
  constructor(readonly stats: Stats[]) {}

  get hash(): string {
    return this.stats.map(({ hash }) => hash).join("");
  }

  get diagnostics(): Diagnostic[] {
    return this.stats.flatMap(({ diagnostics }) => diagnostics);
  }

  hasErrors(): boolean {
    return this.stats.some((stats) => stats.hasErrors());
  }

  hasWarnings(): boolean {
    return this.stats.some((stats) => stats.hasWarnings());
  }

  toJson(options?: StatsRequest): StatsCompilation {
    const children = this.stats.map((stats, index) => stats.toJson(optionsAt(options, index)));
    const json: StatsCompilation = { children };
    const allHave = (key: string): boolean => children.every((child) => key in child);
    if (allHave("version")) json.version = children[0]?.version;
    if (allHave("hash")) json.hash = this.hash;
    for (const key of ["errors", "warnings"] as const) {
      const count = `${key}Count` as const;
      if (allHave(key))
        json[key] = children.flatMap((child) => child[key]!.map((each) => ({ ...each, compilerPath: child.name })));
      if (allHave(count)) json[count] = children.reduce((sum, child) => sum + child[count]!, 0);
    }
    return json;
  }

  toString(options?: StatsRequest): string {
    const texts = this.stats.map((stats, index) => stats.toString(optionsAt(options, index)));
    return texts.filter(Boolean).join("\n\n");
  }
}
