import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import type Vinyl from "vinyl";
import { DiagnosticError } from "../diagnostics/diagnostic";
import type { PipedFile, SourceMap } from "./types";

const REPLACEMENT_CHARACTER = Buffer.from("\ufffd");
const BYTE_ORDER_MARK = Buffer.from("\ufeff");

/** Reads a Vinyl file to its end. A directory gives undefined, and a file with no contents is read from the disk. */
export async function readPiped(file: Vinyl): Promise<PipedFile | undefined> {
  if (file.isDirectory()) return undefined;
  const filePath = path.resolve(file.cwd, file.path);
  let contents: Buffer;
  try {
    if (file.contents === null) {
      if (fs.statSync(filePath).isDirectory()) return undefined;
      contents = fs.readFileSync(filePath);
    } else {
      contents = Buffer.isBuffer(file.contents) ? file.contents : await drain(file.contents);
    }
  } catch (cause) {
    const catalogue = require("../diagnostics/catalogue/input") as typeof import("../diagnostics/catalogue/input");
    throw new DiagnosticError([{ ...catalogue.unreadablePipedFile((cause as Error).message), file: filePath, cause }]);
  }
  const map = mapOf(file);
  const origin = path.resolve(file.cwd, file.history[0] ?? filePath);
  return { path: filePath, contents, ...(map && { map }), ...(origin !== filePath && { origin }) };
}

// Events, because not every stream library that gulp plugins use can be iterated.
function drain(stream: NodeJS.ReadableStream): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const parts: Buffer[] = [];
    stream.on("error", reject);
    stream.on("end", () => resolve(Buffer.concat(parts)));
    stream.on("close", () => setImmediate(() => reject(new Error("its stream closed before its end"))));
    stream.on("data", (part: Buffer | string) => parts.push(typeof part === "string" ? Buffer.from(part) : part));
    stream.resume?.();
  });
}

/** By gulp's convention, the sources of `file.sourceMap` are relative to `file.base`. */
function mapOf(file: Vinyl): SourceMap | undefined {
  const given = file.sourceMap as SourceMap | string | undefined;
  const map = typeof given === "string" ? (JSON.parse(given) as SourceMap) : given;
  if (!map?.mappings) return undefined;
  const { sourceRoot, ...rest } = map;
  const isUrl = (text: string): boolean => /^[a-z][a-z\d+.-]+:/i.test(text);
  const root = path.resolve(file.cwd, file.base, sourceRoot && !isUrl(sourceRoot) ? sourceRoot : "");
  const sources = map.sources.map((source) => (isUrl(source) ? source : path.resolve(root, source ?? "")));
  return { ...rest, names: map.names ?? [], sources };
}

/**
 * gulp 5 decodes what it reads as UTF-8, which puts a replacement character for every byte that is not. When that is
 * all that happened to a piped file, the bytes on the disk are the true ones. When it was changed afterwards they are
 * lost, and this gives undefined.
 */
export function undoDecoding(
  { contents, origin, path: file }: PipedFile,
  readDisk: (path: string) => Buffer,
): Buffer | undefined {
  if (!contents.includes(REPLACEMENT_CHARACTER) || !isUtf8(contents)) return contents;
  let stored: Buffer;
  try {
    stored = readDisk(origin ?? file);
  } catch {
    // With nothing to compare, a zero byte beside the character tells of a decoded picture or font.
    return contents.includes(0) && !/\.[cm]?[jt]sx?$/.test(file) ? undefined : contents;
  }
  if (isUtf8(stored)) return contents;
  const roundTrip = Buffer.from(stored.toString("utf8"));
  const unmarked = roundTrip.subarray(0, 3).equals(BYTE_ORDER_MARK) ? roundTrip.subarray(3) : roundTrip;
  return contents.equals(unmarked) || contents.equals(roundTrip) ? stored : undefined;
}
