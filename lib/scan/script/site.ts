import type { AnyNode, CallExpression, MemberExpression, NewExpression, Property, SpreadElement } from "acorn";

/** What is done with a name or a member. */
export const enum Use {
  Read,
  Call,
  New,
  /** The tag of a template. */
  Tag,
  Typeof,
  /** The target of a plain `=`. */
  Assign,
  /** Any other write, or `delete`. */
  Change,
  /** Only its truthiness matters. */
  Test,
  /** `{ name }` */
  Shorthand,
}

export type Call = CallExpression | NewExpression;

/** A chain such as `require.main.id` that starts at a free name. */
export interface Site {
  /** The free name, and the keys after it for as long as they are known. */
  readonly keys: readonly string[];
  /** `nodes[n]` is the expression that ends with `keys[n]`. */
  readonly nodes: readonly AnyNode[];
  /** What is done with the last of `nodes`. */
  readonly use: Use;
  /** The call, the assignment or the `typeof` that does it. */
  readonly parent: AnyNode | undefined;
}

/** The key of `object.key`, `object["key"]` and ``object[`key`]``. */
export function keyOfMember({ computed, property }: MemberExpression): string | undefined {
  if (!computed) return property.type === "Identifier" ? property.name : undefined;
  return stringOf(property);
}

export function keyOfProperty(
  property: Pick<Property, "type" | "key" | "computed"> | SpreadElement | AnyNode,
): string | undefined {
  if (property.type !== "Property") return undefined;
  const { key, computed } = property;
  if (!computed && key.type === "Identifier") return key.name;
  return key.type === "Literal" ? String(key.value) : stringOf(key);
}

/** The value of a string literal, or of a template with nothing in it. */
export function stringOf(node: AnyNode): string | undefined {
  if (node.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  if (node.type !== "TemplateLiteral" || node.expressions.length > 0) return undefined;
  return node.quasis[0].value.cooked ?? undefined;
}

export function rootOf(node: AnyNode): AnyNode {
  while (node.type === "MemberExpression") node = node.object;
  return node;
}

export function siteOf(name: string, node: AnyNode, use: Use, parent: AnyNode | undefined): Site {
  const nodes = [node];
  for (let link = node; link.type === "MemberExpression";) nodes.push((link = link.object));
  nodes.reverse();
  const keys = [name];
  for (let index = 1; index < nodes.length; index++) {
    const key = keyOfMember(nodes[index] as MemberExpression);
    if (key === undefined) return { keys, nodes: nodes.slice(0, index), use: Use.Read, parent: undefined };
    keys.push(key);
  }
  return { keys, nodes, use, parent };
}

/** What is done with the part of a site that ends with `keys[index]`. */
export const useAt = (site: Site, index: number): Use => (index === site.keys.length - 1 ? site.use : Use.Read);

/** The call whose callee ends with `keys[index]`. */
export const callAt = (site: Site, index: number): Call | undefined =>
  useAt(site, index) === Use.Call ? (site.parent as Call) : undefined;

export const isWrite = (use: Use): boolean => use === Use.Assign || use === Use.Change;

export const isFunction = (
  node: AnyNode | undefined,
): node is AnyNode & { type: "FunctionExpression" | "ArrowFunctionExpression" } =>
  node?.type === "FunctionExpression" || node?.type === "ArrowFunctionExpression";

/** The keys that an object pattern takes, unless it may take any. */
export function keysOfPattern(pattern: AnyNode | undefined): string[] | undefined {
  if (pattern?.type !== "ObjectPattern") return undefined;
  const keys = pattern.properties.map(keyOfProperty);
  return keys.every((key) => key !== undefined) ? keys : undefined;
}
