import type { Chunk } from "../../chunk/types";
import { RUNTIME_MEMBERS, type RuntimeFeature } from "../../runtime/features";
import type { Job } from "../job";
import { functionOf, literal } from "../syntax";
import type { LoadingPlan } from "./loading";
import type { Site } from "./location";
import { assignment, declarationOf, type Piece, pieceOf } from "./piece";

/** The runtime of one chunk: only what its modules and chunks need. */
export interface RuntimePlan {
  /** Declares `__webpack_require__`. Empty when nothing needs it. */
  readonly core: string;
  /** `core` reads `__webpack_modules__`. */
  readonly hasTable: boolean;
  readonly pieces: readonly Piece[];
  readonly needs: ReadonlySet<RuntimeFeature>;
  /** Entries wait for their chunks in `__webpack_require__.O`. */
  readonly defers: boolean;
  readonly hints: boolean;
  /** Entries in other chunks run on it. */
  readonly isShared: boolean;
}

const NO_LOADING: LoadingPlan = { pieces: [], defers: false, hints: false };
const LOADING_NEEDS: readonly RuntimeFeature[] = ["ensureChunk", "chunkFilename", "loadScript"];

const location = () => require("./location") as typeof import("./location");
const surroundings = () => require("../../runtime/surroundings") as typeof import("../../runtime/surroundings");

/** The pieces for ES modules, CommonJS interop and AMD. Adds what they call to `needs`. */
function modulePieces(needs: Set<RuntimeFeature>): Piece[] {
  const { MODULE_HELPERS } = require("../../runtime/modules") as typeof import("../../runtime/modules");
  for (const need of needs) for (const further of MODULE_HELPERS[need]?.needs ?? []) needs.add(further);
  return Object.entries(MODULE_HELPERS)
    .filter(([feature]) => needs.has(feature as RuntimeFeature))
    .map(([feature, { install }]) => pieceOf(install as () => void, undefined, feature));
}

/** The members that hold one value each. */
function valuePieces(job: Job, chunk: Chunk, needs: ReadonlySet<RuntimeFeature>, site: () => Site): Piece[] {
  const { output, amd } = job.options;
  const entryName = (): string | undefined => (chunk.starts ?? job.layout.reachOf(chunk).entries[0])?.entry!.chunk.name;
  const makers: [RuntimeFeature, () => Piece][] = [
    ["modules", () => assignment("m", "__webpack_modules__")],
    ["cache", () => assignment("c", "__webpack_module_cache__")],
    [
      "global",
      () => (output.environment.globalThis ? assignment("g", "globalThis") : pieceOf(surroundings().findGlobal)),
    ],
    ["fullHash", () => assignment("h", functionOf(output.environment, "", literal(job.names.fullHashToken())))],
    ["publicPath", () => location().publicPathPiece(site())],
    ["baseUri", () => location().baseUriPiece(site())],
    ["relativeUrl", () => pieceOf(surroundings().relativeUrl)],
    ["runtimeId", () => assignment("j", literal(chunk.id))],
    ["chunkName", () => assignment("cn", literal(entryName()))],
    ["amdOptions", () => assignment("amdO", literal(amd || {}))],
  ];
  return makers.filter(([need]) => needs.has(need)).map(([, make]) => make());
}

function requireFunction({ options, features }: Job, needs: ReadonlySet<RuntimeFeature>): string {
  const { fullRequire, leanRequire } = require("../../runtime/require") as typeof import("../../runtime/require");
  const { strictModuleErrorHandling, strictModuleExceptionHandling, pathinfo } = options.output;
  const settings = {
    intercepts: features.hot,
    remembersErrors: strictModuleErrorHandling,
    forgetsFailures: strictModuleExceptionHandling,
  };
  const isFull =
    pathinfo || needs.has("moduleId") || needs.has("moduleLoaded") || Object.values(settings).some(Boolean);
  const declaration = declarationOf("__webpack_require__", isFull ? fullRequire : leanRequire, settings);
  return `var __webpack_module_cache__ = Object.create(null);\n${declaration}`;
}

export function planRuntime(job: Job, chunk: Chunk): RuntimePlan {
  const reach = job.layout.reachOf(chunk);
  const needs = new Set<RuntimeFeature>();
  for (const each of reach.chunks) for (const need of job.tables.contentsOf(each).needs) needs.add(need);
  let knownSite: Site | undefined;
  const site = (): Site => (knownSite ??= location().siteOf(job, chunk));

  const helpers = needs.size > 0 ? modulePieces(needs) : [];
  const hot = job.features.hot
    ? (require("../hot/pieces") as typeof import("../hot/pieces")).hotPieces(site(), needs)
    : [];
  let loading = NO_LOADING;
  let scriptTags: Piece[] = [];
  if (reach.chunks.size > 1 || job.tables.trustsEval || LOADING_NEEDS.some((need) => needs.has(need))) {
    const { planLoading, scriptTagPieces } = require("./loading") as typeof import("./loading");
    loading = planLoading(site(), needs);
    scriptTags = scriptTagPieces(site(), needs);
  }
  const pieces = [...valuePieces(job, chunk, needs, site), ...helpers, ...scriptTags, ...hot, ...loading.pieces];
  if (job.features.hot) pieces.push({ key: "members", code: "__webpack_require__.hmr.shareMembers();\n" });

  const hasTable = needs.has("require") || needs.has("modules") || needs.has("cache");
  const hasMembers = pieces.length > 0 || [...needs].some((need) => Object.hasOwn(RUNTIME_MEMBERS, need));
  const core = hasTable ? requireFunction(job, needs) : hasMembers ? "var __webpack_require__ = {};\n" : "";
  const isShared = reach.entries.some(({ entry }) => entry.chunk !== chunk && job.layout.hasScript(entry.chunk));
  return { core, hasTable, pieces, needs, defers: loading.defers, hints: loading.hints, isShared };
}
