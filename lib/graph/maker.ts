import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { decodeText } from "../input/decode";
import type { Loaded, Recipe } from "../load/types";
import { brokenFacts, scan } from "../scan";
import type { Facts } from "../scan/facts";
import { generatedScanOptions, scanOptionsFor, type ScanOptions } from "../scan/options";
import type { Blueprint, Content, Node } from "./node";
import type { Planner } from "./planner";
import { Queue } from "./queue";
import type { ScanQueue } from "./scan-queue";
import type { Workshop } from "./workshop";

type Done = (content: Content) => void;

/** Given just "utf8", Node builds this object for each call. */
const AS_TEXT = { encoding: "utf8" } as const;
const UNUSUAL_START = /^(?:\ufeff|[^]?\0)/;

const isOfKind = (type: string, kind: string): boolean => type === kind || type.startsWith(`${kind}/`);
const isScript = (type: string): boolean => type === "json" || type.startsWith("javascript/");
const hasError = ({ diagnostics }: Loaded): boolean => diagnostics.some(({ severity }) => severity === "error");

/** Gives a module its content: reads or loads it, and hands the result to the scanner for its type. */
export class Maker {
  private readonly waitingToLoad = new Queue<() => void>();
  private loading = 0;
  private readonly computedNames: readonly string[];

  /** `expect` keeps the update open until a promise has settled and its value is used. */
  constructor(
    private readonly workshop: Workshop,
    private readonly planner: Planner,
    private readonly scans: ScanQueue,
    private readonly expect: <Value>(promise: Promise<Value>, use: (value: Value) => void) => void,
  ) {
    this.computedNames = Object.keys(workshop.features.computedDefine);
  }

  make(node: Node, blueprint: Blueprint, done: Done): void {
    const { options } = this.workshop;
    const generated = (source: string): void => done({ source, facts: scan(source, generatedScanOptions(options)) });
    switch (blueprint.kind) {
      case "module":
        return this.makeFile(node, blueprint.recipe, done);
      case "empty":
        return generated("");
      case "external": {
        const { externalScript } = require("./externals/script") as typeof import("./externals/script");
        return generated(externalScript(blueprint.external, options));
      }
      case "context": {
        const { makeContext } = require("./contexts") as typeof import("./contexts");
        return this.expect(
          makeContext(blueprint.context, blueprint.recipe, node.directory, this.planner, this.workshop),
          done,
        );
      }
    }
  }

  private makeFile(node: Node, recipe: Recipe, done: Done): void {
    const text = this.readPlain(recipe);
    if (text !== undefined) return this.scanScript(node, recipe, text, undefined, done);
    const earlier = this.workshop.earlier?.loaded(recipe);
    if (earlier) return this.scanLoaded(node, recipe, earlier, done);
    this.waitingToLoad.push(() => this.load(node, recipe, done));
    this.startLoads();
  }

  /** The fast path: a script that no loader touches needs no promise, trace or `Loaded`. */
  private readPlain(recipe: Recipe): string | undefined {
    const { factory, files } = this.workshop;
    if (recipe.path === undefined || !isScript(recipe.type) || !factory.isPlain(recipe)) return undefined;
    try {
      if (files.isNativeDisk && !files.piped(recipe.path)) {
        // One native call, and no buffer. Any sign of a mark or of another encoding sends it the careful way.
        const text = readFileSync(recipe.path, AS_TEXT);
        if (!UNUSUAL_START.test(text) && !text.includes("\ufffd")) return text;
      }
      return decodeText(files.read(recipe.path), recipe.path);
    } catch {
      // The ordinary path fails in the same way, and says why.
      return undefined;
    }
  }

  /** `parallelism` bounds the files that loaders hold open, and the memory of their work in progress. */
  private startLoads(): void {
    while (this.loading < this.workshop.options.parallelism && this.waitingToLoad.size > 0)
      this.waitingToLoad.take()!();
  }

  private load(node: Node, recipe: Recipe, done: Done): void {
    const { loadWithServices } = require("./services") as typeof import("./services");
    const loaded = loadWithServices(recipe, this.workshop);
    if (!(loaded instanceof Promise)) return this.scanLoaded(node, recipe, loaded, done);
    this.loading++;
    this.expect(loaded, (result) => {
      this.loading--;
      this.scanLoaded(node, recipe, result, done);
      this.startLoads();
    });
  }

  private scanLoaded(node: Node, recipe: Recipe, loaded: Loaded, done: Done): void {
    const { options, features } = this.workshop;
    const { contents, trace } = loaded;
    if (contents === undefined) {
      const cause = loaded.diagnostics.find(({ severity }) => severity === "error")?.message;
      // The message ends up in the bundle, which must not depend on the folder.
      const message = `Module build failed: ${cause ?? recipe.name}`.replaceAll(options.context, ".");
      return done({ source: "", facts: brokenFacts(message), loaded, trace, volatile: true });
    }
    const volatile = !loaded.cacheable || hasError(loaded);
    if (isOfKind(recipe.type, "asset")) {
      const { scanAsset } = require("../scan/asset") as typeof import("../scan/asset");
      const bytes = typeof contents === "string" ? Buffer.from(contents) : contents;
      return done({ ...scanAsset(bytes, recipe, options, features), loaded, trace, volatile });
    }
    if (isOfKind(recipe.type, "css")) {
      const { scanStylesheet } = require("../scan/css") as typeof import("../scan/css");
      return done({
        ...scanStylesheet(contents.toString(), recipe, options, features, loaded.map),
        loaded,
        trace,
        volatile,
      });
    }
    this.scanScript(node, recipe, contents.toString(), { loaded, trace, volatile }, done);
  }

  private scanScript(
    node: Node,
    recipe: Recipe,
    source: string,
    extra: Partial<Content> | undefined,
    done: Done,
  ): void {
    const { options, features, earlier } = this.workshop;
    let scanOptions: ScanOptions | undefined;
    if (this.computedNames.length > 0) {
      const { computeDefinitions } = require("./computed-define") as typeof import("./computed-define");
      const computed = computeDefinitions(recipe, source, extra, this.workshop);
      if (computed) ({ scanOptions, extra } = computed);
    }
    scanOptions ??= scanOptionsFor(recipe, options, features);
    const finish = (facts: Facts): void =>
      done(extra ? { ...extra, source, facts, scanOptions } : { source, facts, scanOptions });

    const before = node.content as Content | undefined;
    const known =
      before?.source === source && isDeepStrictEqual(before.scanOptions, scanOptions)
        ? before.facts
        : earlier?.facts(recipe, source, scanOptions);
    if (known) finish(known);
    else this.scans.add({ source, options: scanOptions, done: finish });
  }
}
