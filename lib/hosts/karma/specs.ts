import fs from "node:fs";
import path from "node:path";
import type { PipedFile } from "../../input/types";
import type { KarmaFile, KarmaFiles } from "./karma";

/** The files to bundle, as Karma lists them now. */
export interface Selection {
  /** In the order of the page. */
  readonly included: readonly string[];
  /** Served without a tag, so each is a bundle of its own. */
  readonly standalone: readonly string[];
  /** The results of the preprocessors that ran before ours. */
  readonly piped: readonly PipedFile[];
}

/** The files that went through the preprocessor. */
export class Specs {
  private readonly overlays = new Map<string, PipedFile | undefined>();

  add(file: string, content: string): void {
    const isAsStored = fs.existsSync(file) && fs.readFileSync(file, "utf8") === content;
    this.overlays.set(file, isAsStored ? undefined : { path: path.resolve(file), contents: Buffer.from(content) });
  }

  has(file: KarmaFile): boolean {
    return this.overlays.has(file.originalPath);
  }

  /** Our watcher may see that a spec is gone before Karma's does. */
  select(files: KarmaFiles): Selection {
    const pathsIn = (list: readonly KarmaFile[]): string[] =>
      list.filter((file) => this.has(file) && fs.existsSync(file.originalPath)).map((file) => file.originalPath);
    const included = new Set(pathsIn(files.included));
    const standalone = pathsIn(files.served.filter((file) => !included.has(file.originalPath)));
    const piped = [...included, ...standalone].flatMap((file) => this.overlays.get(file) ?? []);
    return { included: [...included], standalone, piped };
  }
}
