import path from "node:path";
import v8 from "node:v8";
import type { FileCacheOptions } from "../config/options";
import { digestOf } from "../graph/snapshot";
import { readEnvelope, touch, writeEnvelope } from "./envelope";
import type { Store } from "./store";

/** One file for each entry, so that processes that share the folder never lose each other's work. */
export class DiskStore implements Store {
  constructor(
    private readonly settings: FileCacheOptions,
    private readonly onFault: (fault: "damaged" | Error) => void,
  ) {}

  get<Value>(key: string): Value | undefined {
    const file = this.fileOf(key);
    const opened = readEnvelope(file);
    try {
      if ("sections" in opened) {
        if (!this.settings.readonly) touch(file);
        return v8.deserialize(opened.sections[0]) as Value;
      }
      if (opened.fault === "damaged") this.onFault("damaged");
    } catch {
      // A newer Node wrote it.
    }
    return undefined;
  }

  put(key: string, value: unknown): void {
    if (this.settings.readonly) return;
    let bytes: Buffer;
    try {
      bytes = v8.serialize(value);
    } catch {
      // A plugin's value may hold functions. It is computed again next time.
      return;
    }
    try {
      writeEnvelope(this.fileOf(key), [bytes], this.settings.compression);
    } catch (error) {
      this.onFault(error as Error);
    }
  }

  private fileOf(key: string): string {
    const { cacheLocation, version } = this.settings;
    return path.join(cacheLocation, `${digestOf(version, "\0", key)}.entry`);
  }
}
