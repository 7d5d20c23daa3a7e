import { escapePath, splitChain } from "../resolve/request-text";
import type { LoaderUse } from "./types";

/** `match!=!-!loader?options!./resource`, taken apart. */
export interface InlineRequest {
  /** What the rules see in place of the resource. */
  readonly matchResource?: string;
  /** `!` turns off the rules' normal loaders, `-!` also the `pre` ones, and `!!` all. */
  readonly prefix: "" | "!" | "-!" | "!!";
  readonly loaders: readonly string[];
  readonly resource: string;
}

export function parseInlineRequest(request: string): InlineRequest {
  // All that follows `data:` is data.
  const dataStart = request.search(/(?<=^|!)data:/i);
  const head = dataStart < 0 ? request : request.slice(0, dataStart);
  const match = /^((?:\0!|[^!])+)!=!/.exec(head);
  const rest = match ? head.slice(match[0].length) : head;
  const prefix = /^(?:!!|-!|!|)/.exec(rest)![0] as InlineRequest["prefix"];
  const parts = splitChain(rest.slice(prefix.length));
  const resource = parts.pop()! + request.slice(head.length);
  return { matchResource: match?.[1], prefix, loaders: parts.filter(Boolean), resource };
}

/** The same request, read as if the last `!` were part of a file's name. */
export function withLongerResource(inline: InlineRequest): InlineRequest | undefined {
  const last = inline.loaders.at(-1);
  // After a `?` or a `#` the `!` would not be in the name, and the loader's own file would pass for the resource.
  if (last === undefined || /(?<!\0)[?#]/.test(last) || inline.resource === "") return undefined;
  return { ...inline, loaders: inline.loaders.slice(0, -1), resource: `${last}\0!${inline.resource}` };
}

/** A loader as a request spells it. */
export function loaderRequest({ loader, options, ident }: LoaderUse): string {
  const path = escapePath(loader);
  if (options === undefined) return path;
  if (typeof options === "string") return `${path}?${options}`;
  return ident ? `${path}??${ident}` : `${path}?${JSON.stringify(options)}`;
}

export const chainOf = (loaders: readonly LoaderUse[]): string =>
  loaders.map((use) => `${loaderRequest(use)}!`).join("");
