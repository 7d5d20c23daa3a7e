// Where the output folder is, as seen from the running script.
import type { Chunk } from "../../chunk/types";
import { findPublicPath } from "../../runtime/surroundings";
import { formatOf, isNodeLoading, type Loading, loadingOf } from "../chunk/format";
import type { Job } from "../job";
import { escapePath, wayUp } from "../names/claims";
import { literal } from "../syntax";
import { assignment, type Piece, pieceOf } from "./piece";

/** A runtime, and what its first entry says about it. */
export interface Site {
  readonly job: Job;
  readonly chunk: Chunk;
  readonly loading: Loading | false;
  /** From the runtime's file to the output folder. */
  readonly up: string;
  /** Filled, or `auto`. */
  readonly publicPath: string;
  readonly baseUri: string | undefined;
}

export function publicPathOf(job: Job, runtime: Chunk | undefined): string {
  const own = runtime && job.layout.reachOf(runtime).entries[0]?.entry.options.publicPath;
  return job.names.fillForBuild(own ?? job.options.output.publicPath);
}

export function siteOf(job: Job, chunk: Chunk): Site {
  const [first] = job.layout.reachOf(chunk).entries;
  const loading = loadingOf(job.options.output, first);
  // A worker's address is that of the script that it starts from.
  const located = loading === "import-scripts" && first ? first.entry.chunk : chunk;
  return {
    job,
    chunk,
    loading,
    up: wayUp(job.options.output.path, job.names.scriptOf(located).text),
    get publicPath() {
      return publicPathOf(job, chunk);
    },
    baseUri: first?.entry.options.baseUri,
  };
}

/** An expression for the output folder's URL, where the script can know its own file. */
export function rootUrlOf({ job, loading, up }: Site): string | undefined {
  const { output } = job.options;
  const folder = literal(escapePath(up) || "./");
  if (output.module || (output.scriptType === "module" && loading !== "import-scripts"))
    return `new URL(${folder}, ${output.importMetaName}.url).href`;
  const isNode = isNodeLoading(loading) || formatOf(output) === "commonjs";
  return isNode ? `require("url").pathToFileURL(__dirname + ${literal(`/${up}`)}).href` : undefined;
}

export function publicPathPiece(site: Site): Piece {
  const { publicPath, up } = site;
  if (publicPath !== "auto") return assignment("p", literal(publicPath));
  const root = rootUrlOf(site);
  return root ? assignment("p", root) : pieceOf(findPublicPath, { up: escapePath(up) }, "p");
}

export function baseUriPiece(site: Site): Piece {
  const { baseUri, loading, up } = site;
  const ofWorker = `self.location + ${literal(`/../${escapePath(up)}`)}`;
  const ofPage = `typeof document === "object" && document.baseURI || self.location.href`;
  // On a page, a public path is relative to the page, even in an ES module.
  const isPage =
    loading === "jsonp" ||
    (loading === "import" && site.publicPath !== "auto" && site.job.options.output.environment.document);
  const root = rootUrlOf(site);
  const onPage = root ? `typeof document === "object" && document.baseURI || ${root}` : ofPage;
  const usual = isPage ? onPage : (root ?? (loading === "import-scripts" ? ofWorker : ofPage));
  return assignment("b", baseUri === undefined ? usual : literal(baseUri));
}
