import type { SplicedText } from "../code";
import type { InlinedScope } from "./types";

const areEqual = <Item>(
  a: readonly Item[],
  b: readonly Item[],
  isEqual: (a: Item, b: Item) => boolean = Object.is,
): boolean => a.length === b.length && a.every((item, index) => isEqual(item, b[index]));

function isSamePiece(a: string | SplicedText, b: string | SplicedText): boolean {
  if (typeof a === "string" || typeof b === "string") return a === b;
  const isSameOrigin =
    a.origin.text === b.origin.text && a.origin.map === b.origin.map && a.origin.identifier === b.origin.identifier;
  return isSameOrigin && a.text === b.text && areEqual(a.splices, b.splices);
}

/** Whether rendering a scope again has changed nothing, so that its chunk need not be made again. */
export function isSameRendering(a: InlinedScope, b: InlinedScope): boolean {
  return (
    a.strict === b.strict &&
    a.usesThis === b.usesThis &&
    areEqual(a.scope.members, b.scope.members) &&
    areEqual(a.parameters, b.parameters) &&
    areEqual(a.exports.flat(), b.exports.flat()) &&
    areEqual(a.starExports, b.starExports) &&
    areEqual([...a.needs], [...b.needs]) &&
    areEqual(a.body, b.body, isSamePiece)
  );
}
