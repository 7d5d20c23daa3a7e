import { Heap } from "../heap";
import type { DraftChunk } from "../layout";
import { isTooSmall, type Scale, type Size, SOURCE_TYPES } from "../sizes";
import type { Rule } from "./cache-groups";

/** Modules that no rule can tell apart: the same chunks, cache groups and source type. They move as one. */
export interface Cluster {
  readonly modules: number[];
  readonly type: 0 | 1;
  readonly rules: readonly Rule[];
  readonly candidates: Candidate[];
  size: number | undefined;
}

/** Some of the chunks of a cluster, as one rule selects them. */
export interface Selection {
  readonly chunks: readonly DraftChunk[];
  readonly key: string;
}

/** A chunk that could be made, by moving these clusters out of these chunks. */
export interface Candidate {
  readonly rule: Rule;
  readonly name: string | undefined;
  readonly key: string;
  readonly serial: number;
  chunks: readonly DraftChunk[];
  readonly clusters: Set<Cluster>;
  readonly size: [number, number];
  /** Its place in the queue. Undefined once it has left. */
  ticket: Ticket | undefined;
}

interface Ticket {
  readonly candidate: Candidate;
  readonly chunks: number;
  readonly size: number;
}

export const selectionOf = (chunks: readonly DraftChunk[]): Selection => ({
  chunks,
  key: chunks.map(({ serial }) => serial).join(),
});

const totalOf = (size: Size): number => size[0] + size[1];

/** Priority, then the most chunks, then the most bytes saved, then the order of the cache groups. */
function compareTickets(a: Ticket, b: Ticket): number {
  return (
    b.candidate.rule.priority - a.candidate.rule.priority ||
    b.chunks - a.chunks ||
    b.size * (b.chunks - 1) - a.size * (a.chunks - 1) ||
    a.candidate.rule.order - b.candidate.rule.order ||
    b.size - a.size ||
    a.candidate.serial - b.candidate.serial
  );
}

/** The candidates, best first. */
export class Candidates {
  private readonly open = new Map<Rule, Map<string, Candidate>>();
  private readonly changed = new Set<Candidate>();
  private readonly queue = new Heap(compareTickets);
  /** For a named candidate, which gathers the chunks of all its clusters. */
  private readonly gathered = new Map<Candidate, Set<DraftChunk>>();
  private serials = 0;

  constructor(private readonly scale: Scale) {}

  sizeOf(cluster: Cluster): number {
    return (cluster.size ??= this.scale.total(cluster.modules));
  }

  add(rule: Rule, name: string | undefined, selection: Selection, cluster: Cluster): void {
    let ofRule = this.open.get(rule);
    if (!ofRule) this.open.set(rule, (ofRule = new Map()));
    const key = name === undefined ? selection.key : `name ${name}`;
    let candidate = ofRule.get(key);
    if (!candidate) {
      const { chunks } = selection;
      const serial = this.serials++;
      candidate = { rule, name, key, serial, chunks, clusters: new Set(), size: [0, 0], ticket: undefined };
      ofRule.set(key, candidate);
      if (name !== undefined) this.gathered.set(candidate, new Set());
    }
    if (name !== undefined) for (const chunk of selection.chunks) this.gathered.get(candidate)!.add(chunk);
    this.changed.add(candidate);
    if (candidate.clusters.has(cluster)) return;
    candidate.clusters.add(cluster);
    candidate.size[cluster.type] += this.sizeOf(cluster);
    cluster.candidates.push(candidate);
  }

  /** The cluster has left these chunks, so no candidate can take it from them again. */
  withdraw(cluster: Cluster, chunks: ReadonlySet<DraftChunk>): void {
    const isLeft = (chunk: DraftChunk): boolean => chunks.has(chunk);
    const { candidates } = cluster;
    let kept = 0;
    for (const candidate of candidates) {
      if (!candidate.ticket || !candidate.clusters.has(cluster)) continue;
      if (candidate.chunks.some(isLeft)) this.remove(candidate, cluster);
      else candidates[kept++] = candidate;
    }
    // A cluster leaves many chunks in turn, and most of its candidates were too small from the start.
    candidates.length = kept;
  }

  /** Takes the best one out. */
  next(): Candidate | undefined {
    for (const candidate of this.changed) this.enqueue(candidate);
    this.changed.clear();
    for (let ticket; (ticket = this.queue.pop());) {
      const { candidate } = ticket;
      if (candidate.ticket !== ticket) continue;
      this.close(candidate);
      return candidate;
    }
    return undefined;
  }

  private remove(candidate: Candidate, cluster: Cluster): void {
    candidate.clusters.delete(cluster);
    candidate.size[cluster.type] -= this.sizeOf(cluster);
    this.changed.add(candidate);
  }

  private close(candidate: Candidate): void {
    candidate.ticket = undefined;
    this.open.get(candidate.rule)!.delete(candidate.key);
  }

  private enqueue(candidate: Candidate): void {
    const { rule, size, clusters } = candidate;
    if (candidate.name !== undefined) candidate.chunks = [...this.gathered.get(candidate)!];
    const chunks = candidate.chunks.length;
    const reduction: Size = [size[0] * chunks, size[1] * chunks];
    for (const type of SOURCE_TYPES) {
      if (!isTooSmall(size, rule.minSize, type) && !isTooSmall(reduction, rule.minSizeReduction, type)) continue;
      for (const cluster of clusters) if (cluster.type === type) clusters.delete(cluster);
      size[type] = 0;
    }
    if (clusters.size === 0) return this.close(candidate);
    this.queue.push((candidate.ticket = { candidate, chunks, size: totalOf(size) }));
  }
}
