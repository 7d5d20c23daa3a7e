import type { Chunk } from "../../chunk/types";
import type { OutputOptions } from "../../config/options";
import { encodeDigest, isDigestEncoding, shortenDigest } from "../../naming/hash";
import { fillPathTemplate, type PathData, type PathInfo, type PathTemplate } from "../../naming/path-template";
import type { ChunkSheet } from "../css";
import { remember } from "../memo";
import { Placeholders, WHOLE_BUILD, WORD_MARK } from "./placeholders";

const PLACEHOLDER = /(\[\\*[\w:]+\\*\])/;
const HASH_PLACEHOLDER = /^\[(hash|fullhash|chunkhash|contenthash)(?::([a-z]\w*))?(?::(\d+))?\]$/;

/** A filled template, with placeholders for its hashes. */
export interface Name {
  readonly text: string;
  readonly info: PathInfo;
  /** `text`, cut around each value that was filled in. Names of one template have their parts in the same places. */
  readonly parts: readonly string[];
  readonly template: string;
}

interface Hashes {
  full(): string;
  own(): string;
}

/** The view of a chunk that a `filename` function gets. */
export function pathDataOf(chunk: Chunk, type: string, output: OutputOptions, hashes: Hashes): PathData {
  const view = {
    id: chunk.id,
    name: chunk.name,
    idNameHints: new Set(chunk.idHints),
    runtime: chunk.runtimes[0]?.name,
    hasRuntime: () => chunk.hasRuntime,
    canBeInitial: () => chunk.canBeInitial,
    isOnlyInitial: () => chunk.groups.every((group) => group.kind !== "lazy"),
    get hash() {
      return hashes.own();
    },
    get renderedHash() {
      return hashes.own();
    },
    get contentHash() {
      return { [type]: hashes.own() };
    },
  };
  return {
    chunk: view,
    runtime: view.runtime,
    uniqueName: output.uniqueName,
    contentHashType: type,
    get hash() {
      return hashes.full();
    },
    get contentHash() {
      return hashes.own();
    },
  };
}

/** The names of one build's chunk files. */
export class ChunkNames {
  readonly placeholders = new Placeholders();
  private readonly scripts = new Map<Chunk, Name>();
  private readonly sheets = new Map<string, Name>();

  constructor(
    private readonly output: OutputOptions,
    private readonly fullHash: () => string,
  ) {}

  scriptOf(chunk: Chunk): Name {
    return remember(this.scripts, chunk, () => {
      const { filename, chunkFilename, workerChunkFilename } = this.output;
      const isInitial = chunk.groups.some((group) => group.kind === "entry") || (chunk.hasRuntime && !chunk.starts);
      const usual = isInitial ? filename : chunk.starts ? (workerChunkFilename ?? chunkFilename) : chunkFilename;
      return this.fill(chunk.filename ?? usual, chunk, "javascript", `script ${chunk.id}`);
    });
  }

  sheetOf(chunk: Chunk, sheet: ChunkSheet, index: number): Name {
    const subject = `sheet ${index} ${chunk.id}`;
    return remember(this.sheets, subject, () => this.fill(sheet.filename, chunk, "css", subject));
  }

  /** Stands for the hash of the whole build. */
  fullHashToken(length?: number): string {
    return this.hashToken(WHOLE_BUILD, undefined, length);
  }

  /** Fills a template that belongs to no chunk, such as `publicPath`. */
  fillForBuild(template: PathTemplate): string {
    const dataWith = (hashes: Hashes): PathData => ({
      uniqueName: this.output.uniqueName,
      get hash() {
        return hashes.full();
      },
    });
    return this.fillWith(template, dataWith, WHOLE_BUILD, WHOLE_BUILD).text;
  }

  /** Fills a library's name. Any hash in it is the build's, because the chunk's own would depend on this name. */
  fillForLibrary(template: string, chunk: Chunk): string {
    const parts = template.split(PLACEHOLDER).map((part, index, [start]) => {
      const [, spelling, encoding, length] = HASH_PLACEHOLDER.exec(part) ?? [];
      if (!spelling || encoding) return fillPathTemplate(part, { chunk, uniqueName: this.output.uniqueName });
      const mark = index === 1 && !start ? undefined : WORD_MARK;
      return this.hashToken(WHOLE_BUILD, undefined, Number(length) || undefined, mark);
    });
    return parts.join("");
  }

  private fill(template: PathTemplate, chunk: Chunk, type: string, subject: string): Name {
    return this.fillWith(
      template,
      (hashes) => pathDataOf(chunk, type, this.output, hashes),
      subject,
      `chunk ${chunk.id}`,
    );
  }

  private fillWith(
    template: PathTemplate,
    dataWith: (hashes: Hashes) => PathData,
    subject: string,
    chunkSubject: string,
  ): Name {
    const info: PathInfo = {};
    const text = typeof template === "string" ? template : this.call(template, dataWith, subject, info);
    const data = dataWith({ full: () => "", own: () => "" });
    const parts = text.split(PLACEHOLDER).map((part, index) => {
      if (index % 2 === 0) return part;
      const [, spelling, encoding, length] = HASH_PLACEHOLDER.exec(part) ?? [];
      if (!spelling || (encoding && !isDigestEncoding(encoding))) return fillPathTemplate(part, data);
      const kind = spelling === "hash" ? "fullhash" : spelling;
      const hashed = kind === "fullhash" ? WHOLE_BUILD : kind === "chunkhash" ? chunkSubject : subject;
      return this.record(info, kind, this.hashToken(hashed, encoding, Number(length) || undefined));
    });
    return { text: parts.join(""), info, parts, template: text };
  }

  private record(info: PathInfo, kind: string, token: string): string {
    info[kind] = info[kind] && info[kind] !== token ? [info[kind], token].flat() : token;
    info.immutable = true;
    return token;
  }

  private hashToken(
    subject: string,
    encoding: string | undefined,
    length = this.output.hashDigestLength,
    mark?: string,
  ): string {
    const { hashDigest, hashDigestLength } = this.output;
    const textFor = (digest: string): string => {
      if (encoding && encoding !== hashDigest) {
        return encodeDigest(Buffer.from(digest, Buffer.isEncoding(hashDigest) ? hashDigest : "utf8"), encoding).slice(
          0,
          length,
        );
      }
      return (shortenDigest(digest, hashDigestLength) + digest.slice(hashDigestLength)).slice(0, length);
    };
    return this.placeholders.tokenFor(subject, encoding ?? "", length, textFor, mark);
  }

  /**
   * A function may cut up the hashes that it is given, and no placeholder would survive that. So one that reads a hash
   * is called with two made-up ones. Where its answers differ goes a placeholder, for a last call with the real hash.
   */
  private call(
    template: Exclude<PathTemplate, string>,
    dataWith: (hashes: Hashes) => PathData,
    subject: string,
    info: PathInfo,
  ): string {
    const { hashDigestLength } = this.output;
    const read = new Set<keyof Hashes>();
    const callWith = (full: () => string, own: string): string => {
      const hashes = { full: () => (read.add("full"), full()), own: () => (read.add("own"), own) };
      return String(template(dataWith(hashes) as never, info as never));
    };
    const [first, second] = ["a", "b"].map((letter) => letter.repeat(hashDigestLength));
    const one = callWith(() => first, first);
    const other = read.size > 0 ? callWith(() => second, second) : one;
    if (one === other) return one;
    let start = 0;
    while (one[start] === other[start]) start++;
    let kept = 0;
    while (start + kept < one.length && one.at(-1 - kept) === other.at(-1 - kept)) kept++;
    const varying = one.slice(start, one.length - kept);
    const hashed = read.has("own") ? subject : WHOLE_BUILD;
    const token = this.placeholders.tokenFor(hashed, `${subject} ${one}`, varying.length, (digest) => {
      const own = shortenDigest(digest, hashDigestLength);
      const real = callWith(this.fullHash, own);
      return fillPathTemplate(real.slice(start, real.length - kept), dataWith({ full: this.fullHash, own: () => own }));
    });
    this.record(info, read.has("own") ? "contenthash" : "fullhash", token);
    return one.slice(0, start) + token + one.slice(one.length - kept);
  }
}
