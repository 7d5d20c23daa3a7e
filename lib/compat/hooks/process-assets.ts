import type { Compilation } from "../compilation";
import { Stages } from "../stages";
import { awaited, callTap, tapped } from "./hook-set";

import { answerOf } from "./unanswered";

interface Tap {
  readonly name: string;
  readonly type: "sync" | "async" | "promise";
  readonly stage?: number;
  readonly additionalAssets?: boolean | ((...args: any[]) => unknown);
  readonly fn: (...args: any[]) => unknown;
}

/** Runs the taps of `processAssets` a few stages at a time, because the engine has its own work between them. */
export class AssetStages {
  private readonly finished = new Set<Tap>();
  private readonly seen = new Set<string>();
  private readonly olderHooks: Tap[];

  constructor(private readonly compilation: Compilation) {
    const { hooks } = compilation;
    const at = (stage: number, name: string, fn: () => Promise<void>): Tap => ({ name, type: "promise", stage, fn });
    this.olderHooks = [
      at(Stages.PROCESS_ASSETS_STAGE_ADDITIONAL, "additionalAssets", async () => {
        tapped(hooks, "additionalChunkAssets")?.call(compilation.chunks);
        await awaited(hooks, "additionalAssets")?.promise();
      }),
      at(0, "optimizeAssets", async () => awaited(hooks, "optimizeAssets")?.promise(compilation.assets)),
      at(Stages.PROCESS_ASSETS_STAGE_OPTIMIZE, "optimizeChunkAssets", async () => {
        await awaited(hooks, "optimizeChunkAssets")?.promise(compilation.chunks);
        tapped(hooks, "afterOptimizeChunkAssets")?.call(compilation.chunks);
      }),
    ];
  }

  /** Runs what has not run yet and is below the stage, or all of it. A tap may add more taps. */
  async run(belowStage: number | undefined): Promise<void> {
    const { compilation } = this;
    const hook = tapped(compilation.hooks, "processAssets") as any;
    const isFirst = this.finished.size === 0;
    if (isFirst) for (const interceptor of hook?.interceptors ?? []) interceptor.call?.(compilation.assets);
    // What the engine added or renamed since the last call is not a plugin's addition.
    for (const name of Object.keys(compilation.assets)) this.seen.add(name);
    for (let tap = this.next(belowStage); tap; tap = this.next(belowStage)) {
      for (const interceptor of hook?.interceptors ?? []) interceptor.tap?.(tap);
      const answer = Promise.resolve(callTap(tap, tap.fn, compilation.assets));
      await (this.olderHooks.includes(tap) ? answer : answerOf(answer, "compilation.hooks.processAssets", [tap]));
      this.finished.add(tap);
      await this.offerAdditions();
    }
    if (belowStage !== undefined) return;
    for (const interceptor of hook?.interceptors ?? []) interceptor.done?.();
    tapped(compilation.hooks, "afterOptimizeAssets")?.call(compilation.assets);
    tapped(compilation.hooks, "afterProcessAssets")?.call(compilation.assets);
  }

  private next(belowStage: number | undefined): Tap | undefined {
    const own = (tapped(this.compilation.hooks, "processAssets")?.taps ?? []) as unknown as Tap[];
    const [older, newer] = [this.olderHooks, own].map((taps) => taps.find((tap) => !this.finished.has(tap)));
    const tap = older && (!newer || older.stage! <= (newer.stage ?? 0)) ? older : newer;
    return tap && (belowStage === undefined || (tap.stage ?? 0) < belowStage) ? tap : undefined;
  }

  /** A tap with `additionalAssets` is run again for the files that it or later taps add. */
  private async offerAdditions(): Promise<void> {
    const { assets } = this.compilation;
    const added = Object.keys(assets).filter((name) => !this.seen.has(name));
    if (added.length === 0) return;
    for (const tap of this.finished) {
      if (!tap.additionalAssets) continue;
      const present = added.filter((name) => name in assets).map((name) => [name, assets[name]]);
      await callTap(tap, tap.additionalAssets === true ? tap.fn : tap.additionalAssets, Object.fromEntries(present));
    }
    for (const name of Object.keys(assets)) this.seen.add(name);
  }
}
