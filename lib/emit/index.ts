import { once } from "../cache/once";
import type { Store } from "../cache/store";
import type { ChunkGraph } from "../chunk/types";
import type { Features } from "../config/features";
import type { Options } from "../config/options";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Graph } from "../graph/types";
import type { Linkage } from "../link/types";
import { contentHashOf, shortenDigest } from "../naming/hash";
import { Layout } from "./chunk/layout";
import { Tables } from "./chunk/table";
import type { SheetRenderer } from "./css";
import { renderDrafts } from "./drafts";
import type { Recorder } from "./hot/recorder";
import type { Job } from "./job";
import { Memo } from "./memo";
import { moduleFiles } from "./module-files";
import { ChunkNames, pathDataOf } from "./names/chunk-names";
import { checkPlaces, claim } from "./names/claims";
import type { FinalHashes } from "./names/final-hashes";
import { mayLeave } from "./names/leaving";
import { ScriptRenderer } from "./script";
import { Devtool } from "./source-map";
import type { EmitHooks, Output, OutputFile } from "./types";

export interface EmitRequest {
  readonly graph: Graph;
  readonly linkage: Linkage;
  readonly chunkGraph: ChunkGraph;
  readonly hooks?: EmitHooks;
  readonly attachMaps?: boolean;
  readonly store?: Store;
}

const BEFORE_MINIFYING = 400;
const BEFORE_MAPS = 500;
const BEFORE_REHASHING = 2500;

const fullHashing = () => require("./names/full-hash") as typeof import("./names/full-hash");
const minifying = () => require("./minify-files") as typeof import("./minify-files");
const hasError = ({ diagnostics }: { diagnostics: readonly Diagnostic[] }) =>
  diagnostics.some(({ severity }) => severity === "error");

/** Turns chunks into files. It lives across builds, and redoes only what an edit has changed. */
export class Emitter {
  private readonly memo = new Memo();
  private readonly scripts: ScriptRenderer;
  private readonly devtool: Devtool;
  private sheets: SheetRenderer | undefined;
  private recorder: Recorder | undefined;

  constructor(
    private readonly options: Options,
    private readonly features: Features,
  ) {
    this.scripts = new ScriptRenderer(options, features);
    this.devtool = new Devtool(options, features);
  }

  async emit(request: EmitRequest): Promise<Output> {
    const { options, features, memo } = this;
    const { graph, linkage, chunkGraph, hooks, store } = request;
    const { optimization } = options;
    const salt = hooks?.hashSalt;
    const fullDigest = once((): string =>
      fullHashing().fullDigestOf(options, features, rendering.drafts, others, salt),
    );
    const hash = (): string => shortenDigest(fullDigest(), options.output.hashDigestLength);
    const job = this.prepare(request, hash);
    const { diagnostics } = job;
    const hasFailed = (): boolean => [graph, linkage, chunkGraph, job].some(hasError);
    const isDiscarded = (): boolean => !optimization.emitOnErrors && hasFailed();
    const isRecorded = (): boolean => !(features.hotSkipsFailedBuilds ? hasFailed() : isDiscarded());

    const map = this.devtool.mapSettings(request.attachMaps);
    const minify = optimization.minimize &&
      optimization.minimizer.includes("...") &&
      !isDiscarded() && { options, memo, map, store };
    // Plugins may still change a file, or minify it themselves.
    const startsEarly = minify && !hooks?.processAssets;
    const rendering = renderDrafts(job, {
      memo,
      map,
      // A failure comes out where the result is awaited.
      onDraft: startsEarly
        ? (draft) =>
            void minifying()
              .minifyDraft(minify, draft)
              .catch(() => {})
        : undefined,
    });
    const others = moduleFiles(graph, linkage, chunkGraph, diagnostics);
    const files = new Map<string, OutputFile>();
    for (const file of [...rendering.drafts.map((draft) => draft.file), ...others]) claim(files, file, diagnostics);

    await hooks?.processAssets?.(files, BEFORE_MINIFYING, hash());
    if (minify) await minifying().minifyFiles(minify, files, rendering.drafts, diagnostics);
    await hooks?.processAssets?.(files, BEFORE_MAPS, hash());
    const hashes = job.names.placeholders.isEmpty ? undefined : this.finalHashes(job, fullDigest);
    hashes?.apply(files, diagnostics);

    const recorder = this.recorderFor(diagnostics);
    const resolve = (text: string): string => hashes?.resolve(text) ?? text;
    const update =
      features.hot && isRecorded()
        ? (require("./hot/updates") as typeof import("./hot/updates")).hotUpdate({
            rendering,
            previous: recorder!.hot,
            hash: hash(),
            map,
            resolve,
          })
        : undefined;
    for (const file of update?.files ?? []) claim(files, file, diagnostics);

    this.finishMaps(files, request, hash, diagnostics);
    if (hashes && hooks?.processAssets) {
      const hashed = new Map(files);
      await hooks.processAssets(files, BEFORE_REHASHING, hash());
      // An update has already recorded the names.
      if (!features.hot)
        (require("./names/rehash") as typeof import("./names/rehash")).rehash(options.output, hashed, files);
    }
    await hooks?.processAssets?.(files, undefined, hash());
    checkPlaces(files, (file) => mayLeave(chunkGraph, file), diagnostics);
    if (options.performance && options.performance.hints) {
      const { performanceHints } = require("./performance") as typeof import("./performance");
      diagnostics.push(...performanceHints(options.performance, files.values(), chunkGraph));
    }

    const withdraw = isRecorded() ? recorder?.commit(job, update?.records) : undefined;
    // What a failed build skipped is wanted again once it is mended.
    if (!isDiscarded()) memo.sweep();
    return {
      files,
      get hash() {
        return hash();
      },
      diagnostics: [
        ...new Map(diagnostics.map((each) => [`${each.file} ${each.line} ${each.message}`, each])).values(),
      ],
      withdraw,
    };
  }

  private prepare({ graph, linkage, chunkGraph, attachMaps }: EmitRequest, hash: () => string): Job {
    const { options, features, scripts } = this;
    scripts.prepare(graph, linkage, chunkGraph, attachMaps);
    if (
      !this.sheets &&
      graph.modules.some(({ stylesheet, external }) => stylesheet || external?.type === "css-import")
    ) {
      this.sheets = new (require("./css") as typeof import("./css")).SheetRenderer(options, features);
    }
    const { sheets } = this;
    const diagnostics = [...(sheets?.prepare(linkage, chunkGraph) ?? [])];
    const layout = new Layout(chunkGraph, scripts, sheets);
    const job = {
      options,
      features,
      linkage,
      chunkGraph,
      layout,
      names: new ChunkNames(options.output, hash),
      sheets,
      diagnostics,
    };
    return { ...job, tables: new Tables(job, scripts, this.devtool) };
  }

  private finalHashes({ names }: Job, fullDigest: () => string): FinalHashes {
    const { FinalHashes } = require("./names/final-hashes") as typeof import("./names/final-hashes");
    const laterBytes = (file: OutputFile): string => fullHashing().mapSummary(this.features, file, fullDigest);
    return new FinalHashes({
      output: this.options.output,
      placeholders: names.placeholders,
      memo: this.memo,
      fullDigest,
      laterBytes,
    });
  }

  private recorderFor(diagnostics: Diagnostic[]): Recorder | undefined {
    if (!this.features.hot && !this.options.recordsOutputPath) return undefined;
    const { Recorder } = require("./hot/recorder") as typeof import("./hot/recorder");
    return (this.recorder ??= new Recorder(this.options, diagnostics));
  }

  /** The devtool step: each map becomes a file, a comment, or a finished `map`. */
  private finishMaps(
    files: Map<string, OutputFile>,
    { attachMaps, chunkGraph }: EmitRequest,
    hash: () => string,
    diagnostics: Diagnostic[],
  ): void {
    const { output } = this.options;
    const mapped = [...files.values()].filter((file) => file.map);
    if (mapped.length === 0) return;
    const readsHash = this.features.sourceMaps.some(({ options }) =>
      Object.values(options).some((value) => typeof value === "function" || /\[(full)?hash\b/.test(String(value))),
    );
    const fullHash = readsHash ? hash() : "";
    for (const file of mapped) {
      const [finished, ...maps] = this.memo.get(`mapped ${file.name}`, [file, attachMaps, fullHash], () => {
        const own = once(() =>
          String([file.info.contenthash ?? file.info.chunkhash ?? contentHashOf(output, file.contents)].flat()[0]),
        );
        const pathData = file.chunks[0] && {
          chunk: pathDataOf(file.chunks[0], "javascript", output, { full: hash, own }).chunk,
        };
        return this.devtool.finish(file, { hash: fullHash, attachMaps, pathData, chunkGraph });
      });
      files.set(file.name, finished);
      for (const each of maps) claim(files, each, diagnostics);
    }
  }
}
