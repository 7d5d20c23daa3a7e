// The parts of a runtime that name chunks, fetch them and take them in.
import type { Chunk, ChunkGroup, Id } from "../../chunk/types";
import { platformOf } from "../../config/platform";
import { ensureChunks, ensureScripts, retryChunks } from "../../runtime/chunks/ensure";
import * as fetching from "../../runtime/chunks/fetch";
import * as hinting from "../../runtime/chunks/hints";
import { deferEntries, installChunks, markChunks, receivePushedChunks } from "../../runtime/chunks/install";
import type { RuntimeFeature } from "../../runtime/features";
import { trustScripts } from "../../runtime/surroundings";
import { catalogue } from "../catalogue";
import { chunkArrayOf, formatOf, globalOf, isNodeLoading, type Loading } from "../chunk/format";
import { chunksBefore } from "../chunk/layout";
import { remember } from "../memo";
import { escapePath, requestBetween, urlOfName } from "../names/claims";
import { functionOf, literal, objectLiteral, propertyKey } from "../syntax";
import { filenameFunction } from "./filenames";
import { rootUrlOf, type Site } from "./location";
import { assignment, Expression, type Piece, pieceOf } from "./piece";

export interface LoadingPlan {
  readonly pieces: readonly Piece[];
  readonly defers: boolean;
  readonly hints: boolean;
}

/** Sets `__webpack_require__.fs`, and adds what that calls to `needs`. */
export function fetcherOf(site: Site, loading: Loading, needs: Set<RuntimeFeature>, key = "fs"): Piece {
  const { options, features } = site.job;
  const { trustedTypes, environment, importFunctionName } = options.output;
  const { up } = site;
  // Under hot updates a name can be written again, and the cache of `require` would answer with the old code.
  const reads = loading === "async-node" || features.hot;
  if (isNodeLoading(loading)) return pieceOf(reads ? fetching.fetchByReadFile : fetching.fetchByRequire, { up }, key);
  // In Node a public path is where a server shows the files, not where they are.
  const usesPublicPath = loading !== "import" || platformOf(options).web !== false;
  if (usesPublicPath) needs.add("publicPath");
  if (loading === "import-scripts")
    return pieceOf(fetching.fetchByImportScripts, { trusted: Boolean(trustedTypes) }, key);
  if (loading === "import") {
    const load = new Expression(
      functionOf(environment, "url", `${importFunctionName}(/* webpackIgnore: true */ /* @vite-ignore */ url)`),
    );
    const root = new Expression(rootUrlOf(site) ?? '(typeof document === "object" ? document.baseURI : location.href)');
    return pieceOf(fetching.fetchByImport, { load, root, usesPublicPath }, key);
  }
  needs.add("loadScript");
  return pieceOf(fetching.fetchByScriptTag, undefined, key);
}

function staticImports({ job, chunk }: Site, chunks: readonly Chunk[]): Piece {
  const { environment, importFunctionName } = job.options.output;
  const importers = chunks.map((other) => {
    const name = job.names.scriptOf(other).text;
    const request = literal(escapePath(requestBetween(job.options.output.path, job.names.scriptOf(chunk).text, name)));
    return `${propertyKey(urlOfName(name))}: ${functionOf(environment, "", `${importFunctionName}(${request})`)}`;
  });
  return pieceOf(fetching.preferStaticImports, { importers: new Expression(`{ ${importers.join(", ")} }`) });
}

function hintPieces(site: Site, groups: readonly ChunkGroup[], hasScripts: boolean): Piece[] {
  const { crossOriginLoading: crossOrigin, module, scriptType, environment } = site.job.options.output;
  const pieces = [pieceOf(hinting.hintAtChunks)];
  if (hasScripts)
    pieces.push(pieceOf(hinting.hintAtScripts, { crossOrigin, module: module || scriptType === "module" }));
  for (const kind of ["prefetch", "preload"] as const) {
    const byParent = new Map<Id, Set<Id>>();
    for (const group of groups) {
      if (group.kind !== "lazy" || group[kind].length === 0) continue;
      // A group's shared chunks also load with other groups, so its hints go with the chunk that is most its own.
      const parent = group.chunks.findLast((chunk) => chunk.groups.length === 1) ?? group.chunks.at(-1);
      if (!parent) continue;
      const children = remember(byParent, parent.id, () => new Set<Id>());
      for (const child of group[kind]) for (const { id } of child.chunks) children.add(id);
    }
    if (byParent.size === 0) continue;
    const map = objectLiteral([...byParent].map(([id, children]) => [id, [...children]]));
    const lookUp = `[${map}[chunkId]].filter(Array.isArray)[0]`;
    const children = new Expression(functionOf(environment, "chunkId", lookUp));
    pieces.push(pieceOf(kind === "prefetch" ? hinting.prefetchChildren : hinting.preloadChildren, { children }));
  }
  return pieces;
}

function sheetPieces({ job }: Site, lazy: readonly Chunk[]): Piece[] {
  const named = lazy.flatMap((chunk) => {
    const [sheet] = job.layout.sheetsOf(chunk);
    return sheet ? [[chunk.id, job.names.sheetOf(chunk, sheet, 0)] as const] : [];
  });
  const names = assignment("k", filenameFunction(job.options.output.environment, named, true));
  return [names, { key: "sheets", code: `${job.sheets!.runtimeCode()}\n` }];
}

/** Adds to `needs` what the pieces call. */
export function planLoading(site: Site, needs: Set<RuntimeFeature>): LoadingPlan {
  const { job, chunk, loading } = site;
  const { layout, features } = job;
  const { output } = job.options;
  const reach = layout.reachOf(chunk);
  const format = formatOf(output);
  const hasScript = (each: Chunk): boolean => each !== chunk && layout.hasScript(each);
  const initial = [...new Set(reach.entries.flatMap(chunksBefore))].filter(hasScript);
  const fetched = [...new Set([...reach.lazy.filter(hasScript), ...(loading === "import-scripts" ? initial : [])])];
  const fetches = loading !== false && (fetched.length > 0 || features.hot);
  const receives = fetches || features.hot || initial.length > 0 || fetched.length > 0;
  const defers = format === "array-push" && initial.length > 0;
  const styled = (features.hot ? [...reach.chunks] : reach.lazy).some((each) => layout.sheetsOf(each).length > 0);
  const hinted = [...reach.groups].filter((group) => group.prefetch.length + group.preload.length > 0);
  const hints = hinted.length > 0 && (loading === "jsonp" || loading === "import");
  const pieces: Piece[] = [];

  if (receives) {
    needs.add("require").add("modules");
    pieces.push(pieceOf(installChunks, { id: chunk.id, hot: features.hot }));
    const ids = reach.lazy.filter((each) => !layout.hasScript(each)).map(({ id }) => id);
    if (ids.length > 0) pieces.push(pieceOf(markChunks, { ids }));
  }
  if (fetches || styled || hints || needs.has("ensureChunk")) pieces.push(pieceOf(ensureChunks));
  if (fetches || needs.has("chunkFilename")) {
    const named = [...new Set([...fetched, ...reach.workers])].map(
      (each) => [each.id, job.names.scriptOf(each)] as const,
    );
    pieces.push(assignment("u", filenameFunction(output.environment, named, false)));
  }
  if (fetches) {
    const isPageLoading = loading === "jsonp" || loading === "import-scripts";
    if (format === "commonjs" && isPageLoading && fetched.length > 0)
      job.diagnostics.push(catalogue().chunksCannotLoad(format, loading));
    const isLibrary = reach.entries.some(
      ({ entry }) => job.tables.contentsOf(entry.chunk).library?.wants === "bindings",
    );
    const isMovable = isLibrary && !features.hot && !needs.has("publicPath") && /^(auto)?$/.test(site.publicPath);
    pieces.push(fetcherOf(site, loading, needs), pieceOf(ensureScripts, { hot: features.hot }));
    if (loading === "import" && isMovable) pieces.push(staticImports(site, fetched));
  }
  if (hints) pieces.push(...hintPieces(site, hinted, fetches));
  if (styled) pieces.push(...sheetPieces(site, reach.lazy));
  if (hints || styled) needs.add("publicPath");
  if (output.chunkLoadRetries > 0 && (fetches || styled))
    pieces.push(pieceOf(retryChunks, { retries: output.chunkLoadRetries }));
  if (defers) pieces.push(pieceOf(deferEntries));
  if (receives && format === "array-push") {
    const pushed = new Expression(chunkArrayOf(globalOf(output), output));
    // A hot update must not bring a second receiver, so this one's text never changes.
    if (features.hot && !defers) pieces.push(pieceOf(deferEntries));
    pieces.push(pieceOf(receivePushedChunks, { pushed, id: chunk.id, defers: defers || features.hot }));
  }
  return { pieces, defers, hints };
}

/** `__webpack_require__.l`, and the Trusted Types policy that it, `importScripts` and `eval` go through. */
export function scriptTagPieces({ job, loading }: Site, needs: ReadonlySet<RuntimeFeature>): Piece[] {
  const { trustedTypes, scriptType, charset, crossOriginLoading, chunkLoadTimeout } = job.options.output;
  const pieces: Piece[] = [];
  const evaluates = job.tables.trustsEval;
  if (
    trustedTypes &&
    (evaluates || needs.has("loadScript") || needs.has("chunkFilename") || loading === "import-scripts")
  ) {
    const continues = trustedTypes.onPolicyCreationFailure === "continue";
    pieces.push(pieceOf(trustScripts, { name: trustedTypes.policyName, continues, evaluates }));
  }
  if (needs.has("loadScript")) {
    const settings = { type: scriptType, charset, crossOrigin: crossOriginLoading, timeout: chunkLoadTimeout };
    pieces.push(pieceOf(fetching.loadScript, { ...settings, trusted: Boolean(trustedTypes) }));
  }
  return pieces;
}
