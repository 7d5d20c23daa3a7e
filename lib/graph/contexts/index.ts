import { createTrace } from "../../input/trace";
import type { Recipe } from "../../load/types";
import { scan } from "../../scan";
import { generatedScanOptions } from "../../scan/options";
import type { Content } from "../node";
import type { Planner } from "../planner";
import type { Workshop } from "../workshop";
import { listElements } from "./elements";
import type { Context } from "./plan";
import { contextScript } from "./script";

function chunkNameFor({ chunkName, mode }: Context, key: string, index: number): string | undefined {
  if (!chunkName || mode !== "lazy") return chunkName;
  const asPath = key.replace(/[^\w!§$()=\-^°]+/g, "-").replace(/^-|-$/g, "");
  const template = /\[(?:index|request)\]/.test(chunkName) ? chunkName : `${chunkName}[index]`;
  return template.replaceAll("[index]", String(index)).replaceAll("[request]", () => asPath);
}

/** Lists a context's folders and generates its script. */
export async function makeContext(
  context: Context,
  recipe: Recipe,
  directory: string,
  planner: Planner,
  workshop: Workshop,
): Promise<Content> {
  const { options, features, hooks } = workshop;
  const { dependencyType } = context;
  const trace = createTrace();
  const list = context.glob ? (require("./glob") as typeof import("./glob")).listGlob : listElements;
  const listed = list(context, workshop, trace);
  if (features.ignore.length > 0 || hooks.beforeResolve || hooks.afterResolve) {
    // What a plugin drops is no key of the context.
    for (const [key, request] of listed) {
      const outcome = await planner.plan({ request, directory, dependencyType, issuer: recipe }, undefined, trace);
      if (outcome.kind === "ignored") listed.delete(key);
    }
  }

  const elements = [...listed].sort(([a], [b]) => (a < b ? -1 : 1));
  const source = contextScript(context, elements);
  const facts = scan(source, generatedScanOptions(options));
  const { prefetch, preload, fetchPriority } = context;
  // Set on the facts, because a name from a file could not be trusted inside a magic comment.
  const splitPoints = facts.splitPoints.map((point, index) => {
    return { ...point, name: chunkNameFor(context, elements[index][0], index), prefetch, preload, fetchPriority };
  });
  const requests = facts.requests.map((request) => ({ ...request, dependencyType }));
  return { source, facts: { ...facts, requests, splitPoints }, trace };
}
