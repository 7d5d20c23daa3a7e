import type { AnyNode } from "acorn";
import { badDefinition } from "../../diagnostics/catalogue/scan";
import { MarkColumn, MarkKind, MEMBER_SHIFT, ROW } from "../facts";
import { Definition } from "./definitions";
import { evaluateString } from "./evaluate";
import { noteProvidedWrite, writeProvided } from "./provided";
import { isWrite, Use, useAt, type Site } from "./site";
import type { Walker } from "./walker";

/** Needs no parentheses in any place where a name may stand. A number does: `1.toFixed()`. */
export const standsAlone = (node: AnyNode): boolean =>
  node.type === "Identifier" || (node.type === "Literal" && !node.regex && typeof node.value !== "number");

/**
 * Puts a definition's code in place of a range. The code is walked as though it stood there, since it may mention
 * other definitions, `require` or the runtime. Its marks then become insertions at the end of the range.
 */
export function writeDefinition(walker: Walker, start: number, end: number, definition: Definition, at: AnyNode): void {
  const { expression, code } = definition;
  if (!expression) {
    walker.report(badDefinition(definition.name, code), at);
    return walker.writeLiteral(start, end, "(void 0)");
  }
  const { source, marks, definitionAt, openStatementAt, newCalleeAt } = walker;
  const inner: number[] = [];
  const place = definitionAt < 0 ? at.start : definitionAt;
  Object.assign(walker, { source: code, marks: inner, definitionAt: place, openStatementAt: -1, newCalleeAt: -1 });
  definition.expanding = true;
  try {
    walker.visit(expression);
    walker.sortMarks(0);
  } finally {
    definition.expanding = false;
    Object.assign(walker, { source, marks, definitionAt, openStatementAt, newCalleeAt });
  }
  const [open, close] = inner.length === 0 && standsAlone(expression) ? ["", ""] : ["(", ")"];
  if (inner.length === 0)
    return walker.writeLiteral(start, end, open + code.slice(expression.start, expression.end) + close);
  walker.writeLiteral(start, end, open);
  let copied = expression.start;
  for (let row = 0; row < inner.length; row += ROW) {
    walker.writeLiteral(end, end, code.slice(copied, inner[row + MarkColumn.Start]));
    const flags = inner[row + MarkColumn.Flags];
    const edit = (flags & MarkKind.Mask) === MarkKind.Edit ? walker.edits[inner[row + MarkColumn.Value]] : undefined;
    copied = inner[row + MarkColumn.End];
    // These marks lean on the text around them, which is not in the source.
    if (edit?.kind === "commonjs-export") copied = inner[row + MarkColumn.Start];
    else marks.push(end, end, inner[row + MarkColumn.Value], flags & ((1 << MEMBER_SHIFT) - 1));
  }
  walker.writeLiteral(end, end, code.slice(copied, expression.end) + close);
}

/** `const { API_URL } = process.env` takes what `process.env.API_URL` is defined as. Other keys are read as written. */
function writeDestructured(walker: Walker, { keys, nodes }: Site): boolean {
  const node = nodes.at(-1)!;
  const wanted = walker.narrowed?.node === node ? walker.narrowed.keys : [];
  const name = keys.join(".");
  if (!wanted.some((key) => walker.definitions.get(`${name}.${key}`))) return false;
  walker.writeLiteral(node.start, node.end, "({ ");
  for (const key of new Set(wanted)) {
    const quoted = JSON.stringify(key);
    const asWritten = `${walker.source.slice(node.start, node.end)}[${quoted}]`;
    const definition = walker.definitions.get(`${name}.${key}`) ?? new Definition(name, asWritten);
    walker.writeLiteral(node.end, node.end, `${quoted}: `);
    writeDefinition(walker, node.end, node.end, definition, node);
    walker.writeLiteral(node.end, node.end, ", ");
  }
  walker.writeLiteral(node.end, node.end, "})");
  return true;
}

/** `import process from "process"` does not keep `process.env.NODE_ENV` from being defined. */
export function substituteMember(walker: Walker, site: Site): AnyNode | undefined {
  const definition =
    site.keys.length > 1 && !isWrite(site.use) ? walker.definitions.get(site.keys.join(".")) : undefined;
  if (!definition) return undefined;
  const node = site.nodes.at(-1)!;
  writeDefinition(walker, node.start, node.end, definition, node);
  return node;
}

/** Replaces the longest part of a chain that `DefinePlugin` or `ProvidePlugin` knows, and gives that part. */
export function substitute(walker: Walker, site: Site): AnyNode | undefined {
  const { keys, nodes, parent } = site;
  const { definitions } = walker;
  const typeDefinition = site.use === Use.Typeof ? definitions.get(`typeof ${keys.join(".")}`) : undefined;
  if (typeDefinition && parent) {
    writeDefinition(walker, parent.start, parent.end, typeDefinition, parent);
    return parent;
  }
  const type = site.use === Use.Typeof && definitions.get(keys.join(".")) ? evaluateString(walker, parent) : undefined;
  if (type !== undefined) {
    walker.writeLiteral(parent!.start, parent!.end, JSON.stringify(type));
    return parent;
  }
  if (writeDestructured(walker, site)) return nodes.at(-1);
  if (isWrite(useAt(site, 0))) noteProvidedWrite(walker, keys[0]);
  for (let index = keys.length - 1; index >= 0; index--) {
    if (isWrite(useAt(site, index))) continue;
    const name = keys.slice(0, index + 1).join(".");
    const node = nodes[index];
    const definition = definitions.get(name);
    if (definition) writeDefinition(walker, node.start, node.end, definition, node);
    else if (definitions.provided.has(name)) writeProvided(walker, node, name);
    else continue;
    return node;
  }
  return undefined;
}
