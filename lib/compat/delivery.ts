import fs from "node:fs";
import type Vinyl from "vinyl";
import { DiagnosticError } from "../diagnostics/diagnostic";
import { catalogue } from "../emit/catalogue";
import { mayLeave } from "../emit/names/leaving";
import type { OutputFile } from "../emit/types";
import type { HostResult } from "./bundler";
import type { Compilation } from "./compilation";
import type { Compiler } from "./compiler";
import { awaited, tapped } from "./hooks/hook-set";
import { bytesOf, sameContents } from "./same-contents";
import type { Stats } from "./stats";

type OutputFiles = ReadonlyMap<string, OutputFile>;

const AFTER_THE_WRITE = ["assetEmitted", "afterEmit", "done"] as const;

const NO_FILES: OutputFiles = new Map();

function isSame(file: OutputFile, earlier: OutputFile | undefined): boolean {
  if (file === earlier) return true;
  if (!earlier || !sameContents(file.contents, earlier.contents)) return false;
  return file.map === earlier.map || JSON.stringify(file.map) === JSON.stringify(earlier.map);
}

/** The engine has checked its own names, but a plugin can add more afterwards. */
function vinylOf(file: OutputFile, outputPath: string, { build }: Compilation): Vinyl {
  const { toVinyl } = require("../emit/vinyl") as typeof import("../emit/vinyl");
  return toVinyl(file, outputPath, file.name.includes("..") && mayLeave(build!.chunkGraph, file));
}

/** Any other module may be the last build's output, which a context has picked up. */
function refuseToReplaceEntry(file: OutputFile, path: string, compilation: Compilation): void {
  // Asked first, because reading `chunks` makes a build that came from the disk cache link after all.
  if (!fs.existsSync(path) || !compilation.trace.files.has(path)) return;
  const { chunks, auxiliary } = file;
  const entries = auxiliary ? [] : chunks.flatMap(({ starts }) => starts?.entry?.modules ?? []);
  if (entries.some(({ recipe }) => recipe.path === path)) throw new DiagnosticError([catalogue().outputIsEntry(path)]);
}

/** Hands a compiler's files to the disk or to a host, and remembers what each already has. */
export class Delivery {
  private given = { files: NO_FILES, outputPath: "" };
  private written = {
    files: NO_FILES,
    outputPath: "",
    fileSystem: undefined as unknown,
    paths: new Map<string, string>(),
  };

  constructor(private readonly compiler: Compiler) {}

  /** From `shouldEmit` to `afterEmit`. */
  async deliver(compilation: Compilation): Promise<HostResult<Stats>> {
    const { hooks, options, outputPath: template } = this.compiler;
    const stats = compilation.getStats();
    const mayEmit = (): boolean => options.optimization.emitOnErrors || !stats.hasErrors();
    const withhold = (): HostResult<Stats> => {
      compilation.build!.output.withdraw?.();
      return { stats, builds: [compilation.build!], files: () => [], changedFiles: () => [] };
    };
    if (!mayEmit() || tapped(hooks, "shouldEmit")?.call(compilation) === false) return withhold();
    await awaited(hooks, "emit")?.promise(compilation);
    if (!mayEmit()) return withhold();

    const files = compilation.outputFiles();
    const outputPath = template.includes("[") ? compilation.getPath(template) : template;
    let result = this.resultOf(stats, files, outputPath);
    const { write, deliver } = compilation.input;
    if (write) await this.write(compilation, files, outputPath);
    else for (const name of files.keys()) compilation.emittedAssets.add(name);
    if (deliver && !stats.hasErrors() && AFTER_THE_WRITE.some((name) => tapped(hooks, name))) {
      await deliver(result.changedFiles());
      result = { ...result, changedFiles: () => [] };
    }
    if (tapped(hooks, "assetEmitted")) await this.announce(compilation, files, outputPath);
    await awaited(hooks, "afterEmit")?.promise(compilation);
    return result;
  }

  private resultOf(stats: Stats, files: OutputFiles, outputPath: string): HostResult<Stats> {
    let changed: OutputFile[] | undefined;
    // Only files that the host asks for count as given: it may pass over a failed build.
    const take = (): OutputFile[] => {
      if (!changed) {
        const earlier = this.given.outputPath === outputPath ? this.given.files : NO_FILES;
        changed = [...files.values()].filter((file) => !isSame(file, earlier.get(file.name)));
        this.given = { files, outputPath };
      }
      return changed;
    };
    const vinyls = (list: OutputFile[]): Vinyl[] => list.map((file) => vinylOf(file, outputPath, stats.compilation));
    return {
      stats,
      builds: [stats.compilation.build!],
      files() {
        take();
        return vinyls([...files.values()]);
      },
      changedFiles: () => vinyls(take()),
    };
  }

  private async write(compilation: Compilation, files: OutputFiles, outputPath: string): Promise<void> {
    const { writeFiles, isNativeFileSystem } = require("./write") as typeof import("./write");
    const { outputFileSystem: fileSystem, options } = this.compiler;
    const clean =
      options.output.clean && !compilation.getStats().hasErrors() && this.planClean(compilation, files, outputPath);
    const last = this.written;
    const earlier = last.outputPath === outputPath && last.fileSystem === fileSystem ? last.files : NO_FILES;
    const onDisk = isNativeFileSystem(fileSystem);
    const paths = new Map<string, string>();
    const pending = new Map<Vinyl, string>();
    for (const [name, file] of files) {
      const path = isSame(file, earlier.get(name)) ? last.paths.get(name) : undefined;
      if (path && (!onDisk || fs.existsSync(path))) paths.set(name, path);
      else pending.set(vinylOf(file, outputPath, compilation), name);
    }
    if (onDisk) for (const [{ path }, name] of pending) refuseToReplaceEntry(files.get(name)!, path, compilation);
    // A write that fails may have replaced some of them.
    this.written = { ...last, files: NO_FILES };
    const written = new Set(await writeFiles([...pending.keys()], fileSystem, options.output.compareBeforeEmit));
    for (const [vinyl, name] of pending) {
      paths.set(name, vinyl.path);
      compilation[written.has(vinyl) ? "emittedAssets" : "comparedForEmitAssets"].add(name);
    }
    this.written = { files, outputPath, fileSystem, paths };
    if (clean) await clean();
  }

  private planClean(compilation: Compilation, files: OutputFiles, outputPath: string): () => Promise<unknown> {
    const { planClean } = require("../plugins/clean") as typeof import("../plugins/clean");
    const { options, outputFileSystem, watchMode } = this.compiler;
    return planClean(options, outputPath, files.keys(), compilation.trace, outputFileSystem, watchMode);
  }

  private async announce(compilation: Compilation, files: OutputFiles, outputPath: string): Promise<void> {
    for (const name of compilation.emittedAssets) {
      const file = files.get(name)!;
      await this.compiler.hooks.assetEmitted.promise(name, {
        content: bytesOf(file.contents),
        source: compilation.assets[name],
        compilation,
        outputPath,
        targetPath: vinylOf(file, outputPath, compilation).path,
      });
    }
  }
}
