import type { SourceMap } from "../../input/types";
import { textOfPiece, type Code } from "../code";
import { MapBuilder, type MapSettings, type Tracker } from "./builder";
import { indexAt, lineStartsOf } from "./lines";
import { MappingsReader } from "./mappings";

const IDENTIFIER = /[\p{ID_Start}$_][\p{ID_Continue}$]*/uy;

/**
 * Turns a minifier's map, which leads to the text of `code`, into one that leads to the sources. The tables are
 * made first, so that this can be done while the minifier runs.
 */
export class MapTranslator {
  private readonly builder: MapBuilder;
  private readonly lineStarts: Int32Array;
  // The splices of all pieces in one table, by their offset in the whole text.
  private readonly starts: Int32Array;
  private readonly originStarts: Int32Array;
  private readonly copied: Int32Array;
  private readonly trackers: (Tracker | undefined)[] = [];

  constructor(code: Code, settings: MapSettings) {
    const texts = code.map(textOfPiece);
    const length = texts.reduce((sum, text) => sum + text.length, 0);
    // Minified code has few lines, so a map of whole lines would tell nothing.
    this.builder = new MapBuilder({ ...settings, columns: true }, length >> 1);
    this.lineStarts = lineStartsOf(texts);
    const rows = code.reduce((sum, piece) => sum + 1 + (typeof piece === "string" ? 0 : piece.splices.length / 3), 0);
    this.starts = new Int32Array(rows + 2).fill(0x7fffffff);
    this.originStarts = new Int32Array(rows);
    this.copied = new Int32Array(rows);
    let base = 0;
    for (const [index, piece] of code.entries()) {
      this.starts[this.trackers.push(undefined) - 1] = base;
      if (typeof piece !== "string" && piece.splices.length > 0) {
        const { splices } = piece;
        const tracker = this.builder.track(piece.origin);
        for (let at = 0; at < splices.length; at += 3) {
          const row = this.trackers.push(tracker) - 1;
          this.starts[row] = base + splices[at];
          this.originStarts[row] = splices[at + 1];
          this.copied[row] = splices[at + 2];
        }
      }
      base += texts[index].length;
    }
  }

  translate(mappings: Uint8Array, names: readonly string[]): SourceMap {
    const { builder, lineStarts, starts, originStarts, copied, trackers } = this;
    const reader = new MappingsReader(mappings);
    const nameIndices = new Int32Array(names.length).fill(-1);
    let row = 0;
    for (let found; (found = reader.next()) !== "end";) {
      if (found === "line") {
        builder.writer.endLine();
        continue;
      }
      const offset = lineStarts[reader.sourceLine] + reader.sourceColumn;
      row = indexAt(starts, offset, row);
      const tracker = found === "mapped" ? trackers[row] : undefined;
      if (!tracker) {
        builder.writer.addUnmapped(reader.column);
        continue;
      }
      const inside = offset - starts[row];
      let { name } = reader;
      if (inside < copied[row]) {
        if (name >= 0)
          name = nameIndices[name] >= 0 ? nameIndices[name] : (nameIndices[name] = builder.nameIndex(names[name]));
        builder.add(reader.column, tracker, originStarts[row] + inside, name);
      } else {
        const originOffset = originStarts[row] + copied[row];
        builder.add(reader.column, tracker, originOffset, name < 0 ? -1 : this.nameWrittenAt(tracker, originOffset));
      }
    }
    return builder.finish();
  }

  /** The minifier saw the name that linking gave. A debugger wants the one in the source. */
  private nameWrittenAt({ origin }: Tracker, offset: number): number {
    IDENTIFIER.lastIndex = offset;
    const name = IDENTIFIER.exec(origin.text)?.[0];
    return name === undefined || name === "import" || name === "export" ? -1 : this.builder.nameIndex(name);
  }
}
