import path from "node:path";
import type { ContextDraft } from "../../config/features";
import type { Trace } from "../../input/types";
import type { ModuleRequest } from "../../load/types";
import { contextify, splitResource } from "../../resolve/request-text";
import type { ContextRequest } from "../../scan/requests";
import { madeUpRecipe, type Outcome } from "../node";
import type { Workshop } from "../workshop";

/** A request for the files of a folder, resolved. */
export interface Context extends ContextRequest {
  /** More than one when an alias lists several. For a glob, the importer's. */
  readonly directories: readonly string[];
  /** How its files are resolved. */
  readonly dependencyType: string;
  /** What goes before and after the request of each file: loaders, and a query. */
  readonly prefix: string;
  readonly suffix: string;
  /** Keys and their requests, in place of a listing. */
  readonly map?: Readonly<Record<string, string>>;
  /** `ContextReplacementPlugin` has said what it holds. */
  readonly replaced: boolean;
}

/** Stands for `regExp: false` where plugins expect an expression. */
const NOTHING = /(?!)/;

function blueprintOf(context: Context, layer: string | undefined, root: string): Outcome {
  const {
    directories,
    prefix,
    suffix,
    mode,
    recursive,
    regExp,
    dependencyType,
    replaced: _replaced,
    ...rest
  } = context;
  const details = Object.entries(rest)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(
      ([key, value]) =>
        `${key}: ${typeof value === "object" && !(value instanceof RegExp) ? JSON.stringify(value) : value}`,
    );
  const folders = directories.map((directory) => contextify(root, directory)).join("|");
  const pattern = regExp && regExp.source + (regExp.flags && `/${regExp.flags}`);
  const parts = [
    contextify(root, prefix) + folders + suffix,
    mode,
    recursive && "recursive",
    pattern,
    dependencyType !== "commonjs" && dependencyType,
  ];
  const name = (layer ? `(${layer})/` : "") + [...parts, ...details].filter(Boolean).join(" ");
  return { kind: "context", recipe: madeUpRecipe(`context|${root}|${name}`, name, layer), context };
}

export async function planContext(
  request: ModuleRequest,
  wanted: ContextRequest,
  trace: Trace,
  { options, features, factory }: Workshop,
): Promise<Outcome> {
  const layer = request.issuer?.layer;
  const { dependencyType } = request;
  if (wanted.glob) {
    const context = {
      ...wanted,
      dependencyType,
      directories: [request.directory],
      prefix: "",
      suffix: "",
      replaced: false,
    };
    return blueprintOf(context, layer, options.context);
  }

  const { recursive, regExp } = wanted;
  const draft: ContextDraft = {
    request: request.request,
    context: request.directory,
    recursive,
    regExp: regExp || NOTHING,
  };
  for (const replace of features.contextReplacements) replace(draft);
  const plan = await factory.planDirectory({ ...request, request: draft.request, directory: draft.context }, trace);
  if (plan.kind !== "directories") return plan;

  let { directories } = plan;
  let suffix = plan.query + plan.fragment;
  if (directories.length > 0 && features.contextReplacements.length > 0) {
    draft.resource = directories[0];
    for (const replace of features.contextReplacements) replace(draft);
    if (draft.resource !== directories[0]) {
      // A plugin may give several folders.
      const replacements = [draft.resource].flat().map((resource) => splitResource(resource));
      directories = replacements.map((replacement) => path.resolve(plan.directories[0], replacement.path));
      suffix = replacements.length > 0 ? replacements[0].query + replacements[0].fragment : "";
    }
  }
  const replaced =
    draft.regExp !== (regExp || NOTHING) ||
    draft.recursive !== recursive ||
    draft.request !== request.request ||
    draft.map !== undefined ||
    directories !== plan.directories;
  const context: Context = {
    ...wanted,
    dependencyType,
    recursive: draft.recursive,
    regExp: draft.regExp !== NOTHING && draft.regExp,
    map: draft.map,
    directories,
    prefix: plan.prefix,
    suffix,
    replaced,
  };
  return blueprintOf(context, layer, options.context);
}
