import type { AnyNode, Property, VariableDeclarator } from "acorn";
import { MarkFlag, MarkKind, MEMBER_SHIFT } from "../facts";
import { isFunction, keyOfProperty } from "./site";
import type { Walker } from "./walker";

// A record is a constant object literal. If all that is ever done with it is to read its fields, each can be a variable,
// which a minifier can then rename or inline:
//
//     const size = { width: 4, height: 3 };   ->   const width = 4, height = 3;

const MOST_FIELDS = 64;

function isField(source: string, property: AnyNode): property is Property {
  if (property.type !== "Property" || property.computed || source[property.key.end] !== ":") return false;
  // A function or a class takes its name from its key.
  return (
    property.key.type === "Identifier" &&
    property.key.name !== "__proto__" &&
    !isFunction(property.value) &&
    property.value.type !== "ClassExpression"
  );
}

/** The keys of the record that a `const` declares, if it is one. */
export function fieldsOf(source: string, { id, init }: VariableDeclarator): Set<string> | undefined {
  // A name that is written with escapes is longer than its text.
  if (id.type !== "Identifier" || id.end - id.start !== id.name.length || init?.type !== "ObjectExpression")
    return undefined;
  const { properties } = init;
  if (
    properties.length === 0 ||
    properties.length > MOST_FIELDS ||
    !properties.every((property) => isField(source, property))
  )
    return undefined;
  const keys = new Set(properties.map((property) => keyOfProperty(property)!));
  return keys.size === properties.length ? keys : undefined;
}

/** Walks the declaration of a record, marking all of it but the values. */
export function visitRecord(
  walker: Walker,
  symbol: number,
  declarator: VariableDeclarator,
  properties: readonly Property[],
): void {
  let start = declarator.start;
  for (const property of properties) {
    const member = walker.strings.push(keyOfProperty(property)!) << MEMBER_SHIFT;
    walker.mark(
      start,
      property.key.end + 1,
      symbol,
      MarkKind.Field | member | (start === declarator.start ? MarkFlag.Declares : 0),
    );
    walker.visit(property.value);
    start = property.end;
  }
  walker.mark(start, declarator.end, symbol, MarkKind.Field);
}
