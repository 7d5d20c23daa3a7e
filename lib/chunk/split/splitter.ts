import { cacheGroupNameTaken } from "../../diagnostics/catalogue/chunk";
import { canBeInitial, type DraftChunk, isFixed, isLoadedWith, isOnlyInitial, type Layout } from "../layout";
import { loadBeside } from "../layout";
import { ascending } from "../ordered";
import { exceeds, isTooSmall, type Scale, type SizeLimits, sourceTypeOf, tighter } from "../sizes";
import type { Views } from "../views";
import type { CacheGroups, Rule } from "./cache-groups";
import { type Candidate, Candidates, type Cluster, type Selection, selectionOf } from "./candidates";
import { type ChunkSet, chunkSetsOf, subsetFinder } from "./chunk-sets";

const NO_RULES: readonly Rule[] = [];

/** Moves modules into the chunks that the cache groups ask for, always making the best remaining one next. */
export class Splitter {
  private readonly candidates: Candidates;
  private readonly contents = new Map<DraftChunk, Set<Cluster>>();
  private readonly touched = new Set<DraftChunk>();
  private readonly selected = new Map<Rule, Set<DraftChunk>>();
  private readonly selections = new Map<Rule, Map<ChunkSet | DraftChunk, Selection>>();
  private readonly refusedNames = new Set<string>();

  constructor(
    private readonly layout: Layout,
    private readonly cacheGroups: CacheGroups,
    private readonly splittable: readonly DraftChunk[],
    private readonly views: Views,
    scale: Scale,
  ) {
    this.candidates = new Candidates(scale);
  }

  run(): void {
    const { rules, isDynamic } = this.cacheGroups;
    if (!isDynamic && [...rules.values()].every((rule) => this.selectedBy(rule).size < rule.minChunks)) return;
    this.propose();
    for (let candidate; (candidate = this.candidates.next());) this.consider(candidate);
    for (const chunk of this.touched) {
      const modules: number[] = [];
      for (const cluster of this.contents.get(chunk)!) for (const module of cluster.modules) modules.push(module);
      chunk.modules = ascending(modules);
    }
  }

  private selectedBy(rule: Rule): Set<DraftChunk> {
    let chunks = this.selected.get(rule);
    if (!chunks) {
      this.selected.set(rule, (chunks = new Set(this.splittable.filter(rule.selects))));
      this.selections.set(rule, new Map());
    }
    return chunks;
  }

  private select(rule: Rule, source: ChunkSet | DraftChunk): Selection {
    const selected = this.selectedBy(rule);
    const known = this.selections.get(rule)!;
    let selection = known.get(source);
    if (!selection) {
      selection = selectionOf(("chunks" in source ? source.chunks : [source]).filter((chunk) => selected.has(chunk)));
      known.set(source, selection);
    }
    return selection;
  }

  /** A cluster may leave all of its chunks, any one of them, or just those that other modules share too. */
  private propose(): void {
    for (const chunk of this.layout.chunks) this.contents.set(chunk, new Set());
    const sets = chunkSetsOf(this.layout);
    const subsetsOf = subsetFinder(sets);
    for (const set of sets) {
      let subsets: ChunkSet[] | undefined;
      for (const cluster of this.clustersOf(set)) {
        for (const chunk of set.chunks) this.contents.get(chunk)!.add(cluster);
        for (const rule of cluster.rules) {
          const whole = this.select(rule, set);
          if (!this.offer(rule, whole, cluster) || typeof rule.name === "string" || whole.chunks.length === 1) continue;
          for (const subset of (subsets ??= subsetsOf(set))) this.offer(rule, this.select(rule, subset), cluster);
          if (rule.minChunks > 1) continue;
          for (const chunk of whole.chunks) this.offer(rule, this.select(rule, chunk), cluster);
        }
      }
    }
  }

  private clustersOf(set: ChunkSet): Iterable<Cluster> {
    const clusters = new Map<string | number, Cluster>();
    for (const number of set.modules) {
      const module = this.layout.network.modules[number];
      const rules = module.external ? NO_RULES : this.cacheGroups.rulesFor(number);
      const type = sourceTypeOf(module);
      let kind = `${type}`;
      for (const rule of rules) kind += ` ${rule.order}`;
      // A function may give each module another name.
      const key = rules.some((rule) => typeof rule.name === "function") ? number : kind;
      const cluster = clusters.get(key);
      if (cluster) cluster.modules.push(number);
      else clusters.set(key, { modules: [number], type, rules, candidates: [], size: undefined });
    }
    return clusters.values();
  }

  private offer(rule: Rule, selection: Selection, cluster: Cluster): boolean {
    const { chunks } = selection;
    if (chunks.length < Math.max(rule.minChunks, 1)) return false;
    const { views } = this;
    const given =
      typeof rule.name === "function"
        ? rule.name(
            views.module(cluster.modules[0]),
            chunks.map((chunk) => views.chunk(chunk)),
            rule.key,
          )
        : rule.name;
    const name = given || undefined;
    const existing = name === undefined ? undefined : this.layout.namedChunks.get(name);
    if (existing && isFixed(existing) && !chunks.every((chunk) => isLoadedWith(existing, chunk))) {
      if (!this.refusedNames.has(name!)) this.layout.diagnostics.push(cacheGroupNameTaken(rule.key, name!));
      this.refusedNames.add(name!);
      return false;
    }
    this.candidates.add(rule, name, selection, cluster);
    return true;
  }

  private consider(candidate: Candidate): void {
    const { rule, name } = candidate;
    const clusters = [...candidate.clusters];
    const existing = name === undefined ? this.reusableChunk(candidate) : this.layout.namedChunks.get(name);
    const wanted = candidate.chunks.filter((chunk) => chunk !== existing);
    const enforced = exceeds(candidate.size, rule.enforceSizeThreshold);
    const sources = wanted.filter(
      (chunk) =>
        (enforced || hasRequestsLeft(chunk, rule)) &&
        clusters.some((cluster) => this.contents.get(chunk)!.has(cluster)),
    );
    if (sources.length < wanted.length) {
      // With fewer chunks it is worth less, and has to queue again.
      const fewer = selectionOf(candidate.chunks.filter((chunk) => chunk === existing || sources.includes(chunk)));
      if (fewer.chunks.length < Math.max(rule.minChunks, 1)) return;
      for (const cluster of clusters) this.candidates.add(rule, name, fewer, cluster);
      return;
    }
    if (!enforced && sources.length === 1 && (rule.minRemainingSize[0] > 0 || rule.minRemainingSize[1] > 0)) {
      const remaining: [number, number] = [0, 0];
      for (const cluster of this.contents.get(sources[0])!) {
        if (!candidate.clusters.has(cluster)) remaining[cluster.type] += this.candidates.sizeOf(cluster);
      }
      const free = clusters.filter(({ type }) => !isTooSmall(remaining, rule.minRemainingSize, type));
      if (free.length < clusters.length) {
        for (const cluster of free) this.candidates.add(rule, name, selectionOf(candidate.chunks), cluster);
        return;
      }
    }
    this.move(clusters, sources, existing ?? this.layout.addChunk(name), rule);
  }

  /** A chunk that holds exactly these modules already. */
  private reusableChunk({ rule, chunks, clusters }: Candidate): DraftChunk | undefined {
    if (!rule.reuseExistingChunk) return undefined;
    let best: DraftChunk | undefined;
    for (const chunk of chunks) {
      const held = this.contents.get(chunk)!;
      if (held.size !== clusters.size || (chunks.length > 1 && isFixed(chunk))) continue;
      if (![...clusters].every((cluster) => held.has(cluster))) continue;
      if (!best || (chunk.name?.length ?? Infinity) < (best.name?.length ?? Infinity)) best = chunk;
    }
    return best;
  }

  private move(clusters: readonly Cluster[], sources: readonly DraftChunk[], target: DraftChunk, rule: Rule): void {
    if (!this.contents.has(target)) this.contents.set(target, new Set());
    const involved = new Set([...sources, target]);
    for (const chunk of involved) this.touched.add(chunk);
    for (const source of sources) {
      if (!isFixed(target)) loadBeside(target, source);
      const held = this.contents.get(source)!;
      for (const cluster of clusters) held.delete(cluster);
    }
    for (const cluster of clusters) {
      this.contents.get(target)!.add(cluster);
      this.candidates.withdraw(cluster, involved);
    }
    if (rule.idHint) target.idHints.add(rule.idHint);
    if (rule.filename) target.filename = rule.filename;
    if ([...rule.maxAsyncSize, ...rule.maxInitialSize].some(Boolean)) target.limits = stricter(target.limits, rule);
  }
}

function hasRequestsLeft(chunk: DraftChunk, { maxAsyncRequests, maxInitialRequests }: Rule): boolean {
  const limit = Math.min(
    canBeInitial(chunk) ? maxInitialRequests : Infinity,
    isOnlyInitial(chunk) ? Infinity : maxAsyncRequests,
  );
  for (const group of chunk.groups) if (group.chunks.length >= limit) return false;
  return true;
}

function stricter(a: SizeLimits | undefined, b: SizeLimits): SizeLimits {
  if (!a) return b;
  return {
    minSize: [Math.max(a.minSize[0], b.minSize[0]), Math.max(a.minSize[1], b.minSize[1])],
    maxAsyncSize: tighter(a.maxAsyncSize, b.maxAsyncSize),
    maxInitialSize: tighter(a.maxInitialSize, b.maxInitialSize),
    delimiter: b.delimiter,
  };
}
