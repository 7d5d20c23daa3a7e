import path from "node:path";
import type { RequestHandler } from "express";
import type Vinyl from "vinyl";
import type { Compilation } from "../../compat/compilation";
import { pathOfName } from "../../naming/path-template";
import type { MemoryOptions } from "./options/types";

/** A page that is some builds behind still asks for its own hot updates and hashed chunks. */
const BUILDS_TO_KEEP = 50;

interface StoredFile {
  readonly contents: Buffer;
  readonly etag: string;
  /** The last build in which to serve it. */
  expires: number;
}

/** The path below which a configuration's files are served. */
function mountOf(compilation: Compilation, given: string | undefined): string {
  const publicPath = given ?? compilation.getPath(compilation.outputOptions.publicPath);
  return publicPath === "auto" ? "/" : new URL(publicPath, "http://localhost/").pathname.replace(/\/?$/, "/");
}

function decodePath(urlPath: string): string | undefined {
  try {
    return decodeURIComponent(urlPath);
  } catch {
    return undefined;
  }
}

/** The output of the builds, served from memory. Requests wait while a build runs, so that none gets stale code. */
export class MemoryOutput {
  /** Grows when an HTML file changes, which no hot update can show. */
  pages = 0;
  private readonly files = new Map<string, StoredFile>();
  private mounts: { readonly prefix: string; readonly folder: string }[] = [];
  private builds = 0;
  private waiting: (() => void)[] | undefined = [];

  constructor(private readonly options: MemoryOptions) {}

  hold(): void {
    this.waiting ??= [];
  }

  release(): void {
    const { waiting = [] } = this;
    this.waiting = undefined;
    for (const resume of waiting) resume();
  }

  update(changed: readonly Vinyl[], compilations: readonly Compilation[]): void {
    const build = ++this.builds;
    const pageText = (contents: Buffer): string => contents.toString().replace(/[\da-f]{8,}/g, "");
    for (const { path: file, contents } of changed) {
      const before = file.endsWith(".html") && this.files.get(file)?.contents;
      // New hashes in the names of its scripts do not make it another page.
      if (before && pageText(before) !== pageText(contents as Buffer)) this.pages++;
      this.files.set(file, {
        contents: contents as Buffer,
        etag: `"${Date.now().toString(36)}-${build}"`,
        expires: build,
      });
    }
    this.mounts = compilations.map((compilation) => {
      const folder = compilation.getPath(compilation.compiler.outputPath);
      for (const { name, info } of compilation.outputFiles().values()) {
        const file = this.files.get(path.join(folder, pathOfName(name)));
        if (file) file.expires = build + (info.hotModuleReplacement || info.immutable ? BUILDS_TO_KEEP : 0);
      }
      return { prefix: decodePath(mountOf(compilation, this.options.publicPath)) ?? "/", folder };
    });
    // A failed build may have emitted nothing, and then the last good files stay.
    if (compilations.some((compilation) => compilation.getStats().hasErrors())) return;
    for (const [file, { expires }] of this.files) if (expires < build) this.files.delete(file);
  }

  private find(urlPath: string): string | undefined {
    const { index = true } = this.options;
    const wanted = decodePath(urlPath) ?? "";
    for (const { prefix, folder } of this.mounts) {
      if (!`${wanted}/`.startsWith(prefix)) continue;
      const file = path.join(folder, path.posix.normalize(`/${wanted.slice(prefix.length)}`));
      const page = index && path.join(file, index === true ? "index.html" : index);
      if (this.files.has(file)) return file;
      if (page && this.files.has(page)) return page;
    }
    return undefined;
  }

  readonly middleware: RequestHandler = (request, response, next) => {
    if (request.method !== "GET" && request.method !== "HEAD") return next();
    if (this.waiting) return void this.waiting.push(() => this.middleware(request, response, next));
    const file = this.find(request.path);
    if (!file) return next();
    const { contents, etag } = this.files.get(file)!;
    const extension = path.extname(file).slice(1);
    if (!response.hasHeader("Content-Type")) response.type(this.options.mimeTypes?.[extension] ?? (extension || "bin"));
    if (!response.hasHeader("Cache-Control")) response.set("Cache-Control", "no-cache");
    response.set({ ETag: etag, "Accept-Ranges": "bytes" });

    // Browsers seek in audio and video by asking for ranges.
    const isCurrent = (request.headers["if-range"] ?? etag) === etag;
    const ranges = isCurrent ? request.range(contents.length) : undefined;
    if (ranges === -1) return void response.status(416).set("Content-Range", `bytes */${contents.length}`).end();
    if (typeof ranges !== "object" || ranges.length !== 1) return void response.send(contents);
    const [{ start, end }] = ranges;
    response
      .status(206)
      .set("Content-Range", `bytes ${start}-${end}/${contents.length}`)
      .send(contents.subarray(start, end + 1));
  };
}
