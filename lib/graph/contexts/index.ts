import { createTrace } from "../../input/trace";
import type { Recipe } from "../../load/types";
import { scan } from "../../scan";
import { Trait, type Facts } from "../../scan/facts";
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

/** Sets what a script cannot say, or not safely: a name that comes from a file could end a magic comment. */
function adjust(facts: Facts, context: Context, keys: readonly string[]): Facts {
  const { dependencyType, prefetch, preload, fetchPriority, attributes, names, callsMember } = context;
  const isOneChunk = context.mode === "lazy-once";
  const joined = <Item extends object>(item: Item): Item =>
    isOneChunk && "splitPoint" in item && item.splitPoint !== -1 ? { ...item, splitPoint: 0 } : item;
  return {
    ...facts,
    traits: facts.traits | (context.namespace === "strict" ? Trait.StrictInterop : 0),
    requests: facts.requests.map((request) => joined({ ...request, dependencyType, attributes, names, callsMember })),
    edits: facts.edits.map(joined),
    splitPoints: facts.splitPoints.slice(0, isOneChunk ? 1 : undefined).map((point, index) => {
      return { ...point, name: chunkNameFor(context, keys[index], index), prefetch, preload, fetchPriority };
    }),
  };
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
  const facts = adjust(
    scan(source, generatedScanOptions(options)),
    context,
    elements.map(([key]) => key),
  );
  return { source, facts, trace };
}
