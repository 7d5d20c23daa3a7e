import type { ResolveRequest, Resolver as EnhancedResolver } from "enhanced-resolve";
import type { ResolveOptions } from "../config/shapes/module";
import { caseVariantIn, type Folder } from "./folder";
import type { Folders } from "./folders";
import { Lookups } from "./lookups";
import { EMPTY, MISSING, type Outcome, type Resolution } from "./types";

/** What resolve plugins see as `request.context`. */
export interface Asker {
  readonly issuer?: string;
  readonly issuerLayer?: string | null;
  readonly compiler?: string;
}

export interface ReferenceResolution extends Resolution {
  /** With `all`: every place that the request leads to. */
  readonly outcomes: readonly Outcome[];
}

/** enhanced-resolve, which defines what every request means. */
export class Reference {
  readonly resolver: EnhancedResolver;

  constructor(
    private readonly folders: Folders,
    options: ResolveOptions,
  ) {
    const { ResolverFactory } = require("enhanced-resolve") as typeof import("enhanced-resolve");
    this.resolver = ResolverFactory.createResolver({
      fileSystem: folders.files.fileSystem,
      // A file system of the user's own may have no synchronous methods.
      useSyncFileSystemCalls: !options.fileSystem,
      ...(options as object),
      // Answers are remembered by the caller, who also knows when to forget them.
      unsafeCache: false,
    });
  }

  /** Synchronous unless a plugin is not. */
  resolve(
    origin: Folder,
    request: string,
    asker: Asker,
    all = false,
  ): ReferenceResolution | Promise<ReferenceResolution> {
    const results: ResolveRequest[] = [];
    const context = {
      fileDependencies: new Set<string>(),
      missingDependencies: new Set<string>(),
      contextDependencies: new Set<string>(),
      ...(all && { yield: (result: ResolveRequest) => void results.push(result) }),
    };
    let answer: ReferenceResolution | undefined;
    let deliver = (resolution: ReferenceResolution): void => void (answer = resolution);
    const finish = (error: Error | null, _text?: unknown, result?: ResolveRequest): void => {
      if (result) results.push(result);
      const outcomes = results.map((found) => this.outcomeOf(found, origin));
      const isPlainMiss = !error || error.message.startsWith("Can't resolve '");
      const failure: Outcome = isPlainMiss ? MISSING : { kind: "missing", reason: error.message };
      const lookups = this.lookupsOf(context.fileDependencies, context.missingDependencies);
      deliver({ outcome: outcomes[0] ?? failure, outcomes, lookups });
    };
    try {
      this.resolver.resolve(asker, origin.path, request, context, finish);
    } catch (error) {
      finish(error as Error);
    }
    return answer ?? new Promise((resolve) => (deliver = resolve));
  }

  private outcomeOf({ path, query = "", fragment = "" }: ResolveRequest, origin: Folder): Outcome {
    if (path === false) return EMPTY;
    const { paths } = this.folders;
    if (paths.isAbsolute(path)) {
      const folder = this.folders.at(paths.dirname(path));
      const isAround = origin.prefix.startsWith(path + paths.sep);
      if (folder.isMiscased(origin) || (!isAround && caseVariantIn(folder.listing, paths.basename(path))))
        return MISSING;
    }
    return { kind: "file", path, query, fragment };
  }

  /** enhanced-resolve counts folders among its files, and a folder where it wanted a file as missing. */
  private lookupsOf(files: Set<string>, missing: Set<string>): Lookups {
    const lookups = new Lookups();
    const { paths } = this.folders;
    for (const path of new Set([...files, ...missing])) {
      if (!paths.isAbsolute(path) || path === paths.dirname(path)) continue;
      const folder = this.folders.at(paths.dirname(path));
      const kind = folder.kindOf(paths.basename(path), lookups);
      if (!kind && !folder.listing?.has(paths.basename(path))) lookups.note("missing", path);
      else if (kind === "file" && files.has(path)) lookups.note("found", path);
    }
    return lookups;
  }
}
