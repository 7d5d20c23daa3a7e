import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostic";

type Id = string | number;

const FORMAT = "vinyl-pack records";
const VERSION = 1;

export interface ChunkRecord {
  readonly id: Id;
  readonly modules: readonly Id[];
  /** The chunks that are loaded whenever this one is. */
  readonly companions: readonly Id[];
  readonly sheets: readonly (readonly [name: string, digest: string])[];
}

/** What a running program has, or can load. */
export interface RuntimeRecord {
  readonly id: Id;
  readonly name: string;
  readonly chunks: readonly ChunkRecord[];
  readonly pieces: readonly (readonly [key: string, digest: string])[];
}

/** What the next hot update is computed against. */
export interface HotRecords {
  readonly hash: string;
  /** Hashes that have an update leading away from them, oldest first. */
  readonly left: readonly string[];
  readonly modules: readonly (readonly [id: Id, digest: string])[];
  readonly runtimes: readonly RuntimeRecord[];
}

/** The file at `recordsPath`. It holds no absolute path. */
export interface Records {
  /** By module name. */
  readonly moduleIds: readonly (readonly [name: string, id: Id])[];
  readonly hot?: HotRecords;
}

const catalogue = () => require("../diagnostics/catalogue/output") as typeof import("../diagnostics/catalogue/output");

/** Undefined when there are none yet, or with a warning when they cannot be used. */
export function readRecords(file: string, diagnostics: Diagnostic[]): Records | undefined {
  let reason: string;
  try {
    const data = JSON.parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
    const lists = [data.moduleIds, ...(data.hot ? [data.hot.left, data.hot.modules, data.hot.runtimes] : [])];
    if (data.format !== FORMAT) reason = "another tool wrote them";
    else if (data.version !== VERSION) reason = `their format has version ${data.version}, and ours is ${VERSION}`;
    else if (!lists.every(Array.isArray)) reason = "a part is missing";
    else return data;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    reason = (error as Error).message;
  }
  diagnostics.push({ ...catalogue().unreadableRecords(reason), file });
  return undefined;
}

export function writeRecords(file: string, records: Records, diagnostics: Diagnostic[]): void {
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(temporary, `${JSON.stringify({ format: FORMAT, version: VERSION, ...records })}\n`);
    fs.renameSync(temporary, file);
  } catch (error) {
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
    diagnostics.push({ ...catalogue().unwritableRecords((error as Error).message), file });
  }
}
