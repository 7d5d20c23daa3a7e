import type { SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { SourceMap } from "../../input/types";
import type { Origin } from "../code";
import { indexAt, lineStartsOf } from "./lines";
import { MappingsWriter } from "./mappings";
import { portableSource, SOURCE_PREFIX } from "./source-names";

export interface MapSettings {
  readonly context: string;
  /** False maps whole lines. */
  readonly columns: boolean;
  /** False stops at what the loaders gave, instead of going on to the original files. */
  readonly module: boolean;
}

/** An origin, made ready for look-ups. */
export interface Tracker {
  readonly origin: Origin;
  readonly lineStarts: Int32Array;
  line: number;
  /** The origin's own map, decoded. */
  readonly inner: readonly SourceMapSegment[][] | undefined;
  /** Our index for each source of that map, or for the origin itself. */
  readonly sources: readonly number[];
}

/** The last segment that starts at or before a column. In a line's indentation that is its first. */
function segmentAt(segments: readonly SourceMapSegment[], column: number): SourceMapSegment | undefined {
  let low = 0;
  let high = segments.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (segments[middle][0] <= column) low = middle;
    else high = middle - 1;
  }
  return segments[low];
}

function decodeMappings(mappings: string): SourceMapSegment[][] {
  const { decode } = require("@jridgewell/sourcemap-codec") as typeof import("@jridgewell/sourcemap-codec");
  return decode(mappings);
}

/** Builds one map from pairs of a generated column and an offset in some origin. */
export class MapBuilder {
  readonly writer: MappingsWriter;
  private readonly trackers = new Map<Origin, Tracker>();
  private readonly sources: string[] = [];
  private readonly contents: (string | null)[] = [];
  private readonly sourceIndices = new Map<string, number[]>();
  private readonly names = new Map<string, number>();
  private readonly ignored = new Set<number>();

  constructor(
    private readonly settings: MapSettings,
    expectedLength: number,
  ) {
    this.writer = new MappingsWriter(expectedLength);
  }

  track(origin: Origin): Tracker {
    let tracker = this.trackers.get(origin);
    if (tracker) return tracker;
    const map = this.settings.module && origin.map?.mappings ? origin.map : undefined;
    const sources = map
      ? map.sources.map((source, index) =>
          this.sourceIndex(portableSource(source ?? "", this.settings.context), map.sourcesContent?.[index] ?? null),
        )
      : [this.sourceIndex(SOURCE_PREFIX + origin.name, origin.text)];
    for (const index of map?.ignoreList ?? []) if (index in sources) this.ignored.add(sources[index]);
    const inner = map && decodeMappings(map.mappings);
    tracker = { origin, lineStarts: lineStartsOf([origin.text]), line: 0, inner, sources };
    this.trackers.set(origin, tracker);
    return tracker;
  }

  nameIndex(name: string): number {
    let index = this.names.get(name);
    if (index === undefined) this.names.set(name, (index = this.names.size));
    return index;
  }

  /** Says that the current line, from `column` on, comes from `offset` of the origin. `name` is -1 for none. */
  add(column: number, tracker: Tracker, offset: number, name: number): void {
    const line = (tracker.line = indexAt(tracker.lineStarts, offset, tracker.line));
    const originColumn = offset - tracker.lineStarts[line];
    const { columns } = this.settings;
    if (!tracker.inner) return this.writer.add(column, tracker.sources[0], line, columns ? originColumn : 0, name);

    const segments = tracker.inner[line] ?? [];
    const segment = columns ? segmentAt(segments, originColumn) : segments.find(({ length }) => length > 1);
    const source = segment && segment.length > 1 ? tracker.sources[segment[1]!] : undefined;
    if (source === undefined) return this.writer.addUnmapped(column);
    const [start, , sourceLine, sourceColumn, innerName] = segment!;
    const known = columns && innerName !== undefined && start === originColumn;
    const text = known ? tracker.origin.map!.names[innerName] : undefined;
    this.writer.add(column, source, sourceLine!, columns ? sourceColumn! : 0, text ? this.nameIndex(text) : name);
  }

  finish(): SourceMap {
    return {
      version: 3,
      sources: this.sources,
      sourcesContent: this.contents,
      names: [...this.names.keys()],
      mappings: this.writer.toString(),
      ...(this.ignored.size > 0 && { ignoreList: [...this.ignored] }),
    };
  }

  /** Modules can share an original file, as the blocks of a Vue component do, or just its name. */
  private sourceIndex(source: string, content: string | null): number {
    const indices = this.sourceIndices.get(source) ?? [];
    const known = indices.find((index) => content === null || (this.contents[index] ?? content) === content);
    if (known !== undefined) {
      this.contents[known] ??= content;
      return known;
    }
    this.sourceIndices.set(source, [...indices, this.sources.length]);
    this.contents.push(content);
    return this.sources.push(source) - 1;
  }
}
