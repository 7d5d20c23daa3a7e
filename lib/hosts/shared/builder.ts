import type { Bundler, HostInput, HostResult, HostWatcher } from "../../compat/bundler";
import type { Compiler } from "../../compat/compiler";
import { createCompiler } from "../../compat/create-compiler";
import { type Configurations, mapConfigs, withoutBrokenOutput } from "./configuration";
import type { Progress } from "./progress";

export interface Closable {
  close(): Promise<void>;
}

/** A bundler for as long as a host needs it, with its progress display and its watcher. */
export class Builder {
  readonly compilers: readonly Compiler[];
  private readonly bundler: Bundler;
  private readonly progress: Progress | undefined;
  private readonly owned: Closable[] = [];
  private watcher: HostWatcher | undefined;
  private closing: Promise<void> | undefined;

  /** With `progress` undefined, long builds show it on a terminal. Throws on a bad configuration. */
  constructor(configs: Configurations, progress?: boolean) {
    const bundler = createCompiler(mapConfigs(configs, withoutBrokenOutput));
    this.bundler = bundler;
    this.compilers = "compilers" in bundler ? bundler.compilers : [bundler];
    if (progress ?? process.stderr.isTTY) {
      const { Progress } = require("./progress") as typeof import("./progress");
      this.progress = new Progress(this.compilers, progress === true);
    }
  }

  async build(input?: HostInput): Promise<HostResult> {
    try {
      return await this.bundler.build(input);
    } finally {
      this.progress?.clear();
    }
  }

  async buildAndClose(input?: HostInput): Promise<HostResult> {
    try {
      return await this.build(input);
    } finally {
      await this.close();
    }
  }

  watch(...[input, onBuild]: Parameters<Bundler["watchBuilds"]>): HostWatcher {
    this.watcher = this.bundler.watchBuilds(input, (error, result) => {
      this.progress?.clear();
      return onBuild(error, result);
    });
    return this.watcher;
  }

  /** Closes something else when the builder closes. */
  own(resource: Closable): void {
    this.owned.push(resource);
  }

  close(): Promise<void> {
    this.closing ??= this.closeOnce();
    return this.closing;
  }

  private async closeOnce(): Promise<void> {
    const { watcher } = this;
    if (watcher) await new Promise<void>((resolve) => watcher.close(() => resolve()));
    await Promise.all(this.owned.map((resource) => resource.close()));
    await new Promise<void>((resolve, reject) => this.bundler.close((error) => (error ? reject(error) : resolve())));
  }
}
