// The loader that stands in for an extraction plugin's own, where css-loader has to run.
import { hash } from "node:crypto";
import type { LoaderUse } from "../types";
import { evaluateAlone } from "./evaluate";
import { PUBLIC_PATH } from "./format";
import { BASE_URI, joinList, type ListContext } from "./list";
import { loaderRequest } from "../inline-request";
import { optionsOf } from "../loader-options";

interface LoaderContext extends ListContext {
  readonly query: LoaderUse["options"];
  readonly context: string;
  readonly resource: string;
  readonly loaders: readonly { readonly path: string }[];
  readonly loaderIndex: number;
  readonly utils: { contextify(context: string, request: string): string };
  async(): (error: Error | null, result?: string, map?: unknown) => void;
  importModule(request: string, options: object): Promise<unknown>;
}

type Exports = Record<string, unknown>;

/** Scripts that css-loader has made already, by their hash, while a child build fetches them. */
const handedOver = new Map<string, { source: string; users: number }>();

const ownOptions = ({ query }: LoaderContext) => optionsOf(typeof query === "string" ? query.slice(1) : query);

/** Bundles a request's script with all that it imports, and runs it. */
function importScript(context: LoaderContext, request: string): Promise<Exports> {
  const options = { layer: ownOptions(context).layer, publicPath: PUBLIC_PATH, baseUri: BASE_URI };
  return context.importModule(
    `${context.resourcePath}.webpack[javascript/auto]!=!!!${request}`,
    options,
  ) as Promise<Exports>;
}

async function importSource(context: LoaderContext, source: string): Promise<Exports> {
  const key = hash("sha1", source);
  const entry = handedOver.get(key) ?? { source, users: 0 };
  handedOver.set(key, entry);
  entry.users++;
  try {
    return await importScript(context, `${__filename}?handedOver=${key}!${context.resource}`);
  } finally {
    if (--entry.users === 0) handedOver.delete(key);
  }
}

function finish(context: LoaderContext, exports: Exports | Promise<Exports>): void {
  const done = context.async();
  Promise.resolve(exports)
    .then((found) => joinList(found, context))
    .then(([text, map]) => done(null, text, map), done);
}

export function pitch(this: LoaderContext, remainingRequest: string): string | void {
  const { forward, handedOver: key } = ownOptions(this);
  if (key) return handedOver.get(key as string)!.source;
  if (forward) {
    const request = `!!${loaderRequest(forward as LoaderUse)}!${remainingRequest}`;
    return `module.exports = require(${JSON.stringify(this.utils.contextify(this.context, request))});`;
  }
  // css-loader's script often needs no child build, which only its text can tell.
  if (!/[\\/]css-loader[\\/]/.test(this.loaders[this.loaderIndex + 1]?.path))
    finish(this, importScript(this, remainingRequest));
}

export default function extract(this: LoaderContext, source: string): void {
  finish(this, evaluateAlone(source, this.resourcePath) ?? importSource(this, source));
}
