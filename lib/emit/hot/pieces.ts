import { platformOf } from "../../config/platform";
import { fillPathTemplate } from "../../naming/path-template";
import type { RuntimeFeature } from "../../runtime/features";
import { checkForUpdates } from "../../runtime/hot/check";
import { downloadByCallback, downloadExports, fetchManifests, readManifests } from "../../runtime/hot/download";
import { trackModules } from "../../runtime/hot/modules";
import { planUpdates } from "../../runtime/hot/plan";
import { replaceModules } from "../../runtime/hot/replace";
import type { Id } from "../../runtime/runtime";
import { formatOf, globalOf, type Loading } from "../chunk/format";
import { urlOfName } from "../names/claims";
import { fetcherOf } from "../runtime/loading";
import { rootUrlOf, type Site } from "../runtime/location";
import { assignment, Expression, type Piece, pieceOf } from "../runtime/piece";
import { functionOf, literal } from "../syntax";

const FULL_HASH = /\[(?:full)?hash(?::(\d+))?\]/;

/** The name of a file of the update that leads away from `hash`. */
export function updateName(template: string, runtime: { id: Id; name: string }, hash?: string): string {
  return fillPathTemplate(template, { hash, chunk: runtime, runtime: runtime.name });
}

function nameFunction({ job, chunk }: Site, template: string): string {
  const name = urlOfName(updateName(template, { id: chunk.id, name: chunk.name ?? String(chunk.id) }));
  const terms = name.split(FULL_HASH).map((part, index) => {
    return index % 2 === 0 ? literal(part) : `__webpack_require__.h()${part ? `.slice(0, ${part})` : ""}`;
  });
  return functionOf(job.options.output.environment, "", terms.join(" + "));
}

function transportOf({ job, loading }: Site): Loading {
  const format = formatOf(job.options.output);
  if (format !== "array-push") return format === "module" ? "import" : "async-node";
  return loading || (job.options.output.environment.document ? "jsonp" : "import-scripts");
}

/** All of `module.hot`. Adds what it calls to `needs`. */
export function hotPieces(site: Site, needs: Set<RuntimeFeature>): Piece[] {
  const { options } = site.job;
  const { output } = options;
  // The last two know where the runtime's own file is, which the script of an update would not.
  for (const need of ["modules", "cache", "fullHash", "ensureChunk", "publicPath", "baseUri"] as const) needs.add(need);
  const transport = transportOf(site);
  const root = rootUrlOf(site);
  const pieces = [
    ...[trackModules, planUpdates, replaceModules, checkForUpdates].map((install) => pieceOf(install)),
    assignment("hmrF", nameFunction(site, output.hotUpdateMainFilename)),
    assignment("hu", nameFunction(site, output.hotUpdateChunkFilename)),
    fetcherOf(site, transport, needs, "hot transport"),
  ];
  if (formatOf(output) === "array-push") {
    const settings = { global: new Expression(globalOf(output)), name: output.hotUpdateGlobal, id: site.chunk.id };
    pieces.push(pieceOf(downloadByCallback, settings));
  } else {
    pieces.push(pieceOf(downloadExports));
  }
  if (formatOf(output) !== "commonjs") pieces.push(pieceOf(fetchManifests));
  if (root && (formatOf(output) === "commonjs" || platformOf(options).node !== false)) {
    const load = output.module ? `${output.importFunctionName}("fs")` : 'require("fs")';
    const fileSystem = new Expression(functionOf(output.environment, "", load));
    pieces.push(pieceOf(readManifests, { root: new Expression(root), fileSystem }));
  }
  return pieces;
}
