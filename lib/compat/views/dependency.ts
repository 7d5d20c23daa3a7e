import { positionOf } from "../../diagnostics/locate";
import type { Request, RequestKind } from "../../scan/requests";
import type { NormalModule } from "./module";

/** webpack's names for the kinds of request. */
const TYPES: Record<RequestKind, string> = {
  import: "harmony side effect evaluation",
  "dynamic-import": "import()",
  require: "cjs require",
  resolve: "require.resolve",
  amd: "amd require",
  url: "new URL()",
  worker: "new Worker()",
  hot: "module.hot.accept",
  "css-import": "css @import",
  "css-url": "css url()",
  "css-compose": "css :import",
};

/** One request of a module or an entry, and the module that it led to. It is also its own graph connection. */
export class Dependency {
  constructor(
    readonly request: string,
    readonly originModule: NormalModule | null,
    readonly module: NormalModule | null,
    private readonly facts?: Request,
    private readonly entryName?: string,
  ) {}

  get type(): string {
    return this.facts ? TYPES[this.facts.kind] : "entry";
  }

  get category(): string {
    return this.facts?.dependencyType ?? "esm";
  }

  get userRequest(): string {
    return this.request;
  }

  get weak(): boolean {
    return this.facts?.weak ?? false;
  }

  get optional(): boolean {
    return this.facts?.optional ?? false;
  }

  get splitPoint(): number {
    return this.facts?.splitPoint ?? -1;
  }

  get loc(): { name?: string; start?: { line: number; column: number } } {
    if (!this.facts) return { name: this.entryName };
    const { line, column } = positionOf(this.originModule!.built!.source, this.facts.start);
    return { start: { line, column: column - 1 } };
  }

  get dependency(): this {
    return this;
  }

  get resolvedModule(): NormalModule | null {
    return this.module;
  }

  get resolvedOriginModule(): NormalModule | null {
    return this.originModule;
  }
}
