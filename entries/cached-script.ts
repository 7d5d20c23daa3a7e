import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { crc32 } from "node:zlib";

/** A cache file is a checksum, the rank of the process that made it, and V8's data. */
const RANK_AT = 4;
const DATA_AT = 8;

/** A script whose compiled code is kept in a file. */
export class CachedScript {
  private readonly cacheFile: string;
  private readonly sourceChecksum: number;
  private readonly script: vm.Script;
  private readonly cachedRank: number;

  /** The cache's path starts with `cachePrefix`. `wrap` makes a script of a file that is none as it stands. */
  constructor(filename: string, cachePrefix: string, wrap = (text: string): string => text) {
    const source = fs.readFileSync(filename);
    this.cacheFile = `${cachePrefix}-${process.version}-${process.arch}.cache`;
    this.sourceChecksum = crc32(source);
    const cache = this.readCache();
    this.script = new vm.Script(wrap(source.toString()), { filename, cachedData: cache?.subarray(DATA_AT) });
    this.cachedRank = cache && !this.script.cachedDataRejected ? cache.readUInt32LE(RANK_AT) : -1;
  }

  run(): unknown {
    return this.script.runInThisContext();
  }

  /** V8 compiles a function on its first call, so a process that has run more of the script has a higher `rank`. */
  improveCache(rank: number): void {
    if (rank <= this.cachedRank) return;
    const temporary = `${this.cacheFile}.${process.pid}`;
    try {
      fs.accessSync(path.dirname(temporary), fs.constants.W_OK);
      const bytes = Buffer.concat([Buffer.alloc(DATA_AT), this.script.createCachedData()]);
      bytes.writeUInt32LE(rank, RANK_AT);
      bytes.writeUInt32LE(this.checksumOf(bytes));
      try {
        fs.writeFileSync(temporary, bytes);
        fs.renameSync(temporary, this.cacheFile);
      } finally {
        fs.rmSync(temporary, { force: true });
      }
    } catch {
      // A package that is installed read-only just starts a little slower.
    }
  }

  /** It covers the source too. V8 itself only compares lengths, and crashes on damaged data. */
  private checksumOf(cache: Buffer): number {
    return crc32(cache.subarray(RANK_AT), this.sourceChecksum);
  }

  private readCache(): Buffer | undefined {
    try {
      const bytes = fs.readFileSync(this.cacheFile);
      return bytes.readUInt32LE() === this.checksumOf(bytes) ? bytes : undefined;
    } catch {
      return undefined;
    }
  }
}
