// The one file format of the cache: a line of JSON, then checksummed sections.
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import type { FileCacheOptions } from "../config/options";

/** Grows when the shape of stored data changes between releases of one version. */
const LAYOUT = 2;
const WRITER = `vinyl-pack ${require("../../../package.json").version} ${LAYOUT}`;
const NEWLINE = 10;

interface Header {
  readonly writer: string;
  readonly compression: FileCacheOptions["compression"];
  readonly lengths: readonly number[];
  readonly checksum: number;
}

export type Opened = { readonly sections: Buffer[] } | { readonly fault: "absent" | "damaged" | "foreign" };

const checksumOf = (sections: readonly Buffer[]): number =>
  sections.reduce((sum, section) => (section.length > 0 ? zlib.crc32(section, sum) : sum), 0);

function compress(bytes: Buffer, compression: Header["compression"]): Buffer {
  if (compression === "gzip") return zlib.gzipSync(bytes, { level: zlib.constants.Z_BEST_SPEED });
  if (compression === "brotli")
    return zlib.brotliCompressSync(bytes, { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 2 } });
  return bytes;
}

function expand(bytes: Buffer, compression: Header["compression"]): Buffer {
  return compression === "gzip"
    ? zlib.gunzipSync(bytes)
    : compression === "brotli"
      ? zlib.brotliDecompressSync(bytes)
      : bytes;
}

/** Readers, also in other processes, see the old file or the new one and never a part. */
export function writeEnvelope(file: string, plain: readonly Buffer[], compression: Header["compression"]): void {
  const sections = plain.map((section) => compress(section, compression));
  const lengths = sections.map(({ length }) => length);
  const header: Header = { writer: WRITER, compression, lengths, checksum: checksumOf(sections) };
  const temporary = `${file}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    fs.writeFileSync(temporary, `${JSON.stringify(header)}\n`);
    for (const section of sections) fs.appendFileSync(temporary, section);
    fs.renameSync(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

export function readEnvelope(file: string): Opened {
  try {
    const bytes = fs.readFileSync(file);
    let end = bytes.indexOf(NEWLINE) + 1;
    const header = JSON.parse(bytes.toString("utf8", 0, end)) as Header;
    if (header.writer !== WRITER) return { fault: "foreign" };
    const sections = header.lengths.map((length) => bytes.subarray(end, (end += length)));
    if (end !== bytes.length || checksumOf(sections) !== header.checksum) return { fault: "damaged" };
    return { sections: sections.map((section) => expand(section, header.compression)) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return { fault: code === "ENOENT" || code === "ENOTDIR" ? "absent" : "damaged" };
  }
}

/** Marks a file as used, so that it does not expire. */
export function touch(file: string): void {
  try {
    fs.utimesSync(file, new Date(), new Date());
  } catch {
    // A cache that cannot be written to is still good to read.
  }
}
