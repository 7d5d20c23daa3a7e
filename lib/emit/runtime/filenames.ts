import type { Id } from "../../chunk/types";
import type { Environment } from "../../config/options";
import { remember } from "../memo";
import type { Name } from "../names/chunk-names";
import { urlOfName } from "../names/claims";
import { functionOf, literal, objectLiteral } from "../syntax";

type Named = readonly [id: Id, name: Name];

/** `{}["constructor"]` is not undefined, so such an id cannot be left out of a map. */
const isInherited = (id: Id): boolean => id in Object.prototype;

/** One expression for the names of one template: what they share is written once, and an id is not listed. */
function patternOf(named: readonly Named[]): string {
  const terms: string[] = [];
  let shared = "";
  for (const [index, first] of named[0][1].parts.entries()) {
    const values = named.map(([id, { parts }]) => [id, parts[index]] as const);
    const listed = values.filter(([id, value]) => index % 2 === 0 || value !== String(id) || isInherited(id));
    if (listed.length === values.length && values.every(([, value]) => value === first)) {
      shared += first;
      continue;
    }
    // The first term is a string even if empty, so that numbers are joined and not added.
    if (shared || terms.length === 0) terms.push(literal(shared));
    shared = "";
    const lookUp = `${objectLiteral(listed)}[chunkId]`;
    terms.push(listed.length === 0 ? "chunkId" : listed.length === values.length ? lookUp : `(${lookUp} || chunkId)`);
  }
  return [...terms, ...(shared ? [literal(shared)] : [])].join(" + ");
}

/** A function from a chunk's id to its file's URL. When `isPartial`, it gives nothing for any other id. */
export function filenameFunction(environment: Environment, named: readonly Named[], isPartial: boolean): string {
  const byTemplate = new Map<string, Named[]>();
  for (const each of named) {
    if (urlOfName(each[1].text) === each[1].text) remember(byTemplate, each[1].template, () => []).push(each);
  }
  const commonest = [...byTemplate.values()].reduce((a, b) => (b.length > a.length ? b : a), []);
  const patterned = new Set(commonest);
  const others = named.filter((each) => !patterned.has(each)).map(([id, { text }]) => [id, urlOfName(text)] as const);
  const isAmong = (ids: readonly Id[]): string => `${objectLiteral(ids.map((id) => [id, 1]))}[chunkId] === 1`;
  let result = commonest.length > 0 ? patternOf(commonest) : "undefined";
  if (isPartial && commonest.length > 0) result = `${isAmong(commonest.map(([id]) => id))} ? ${result} : undefined`;
  if (others.length > 0)
    result = `${isAmong(others.map(([id]) => id))} ? ${objectLiteral(others)}[chunkId] : ${result}`;
  return functionOf(environment, "chunkId", result);
}
