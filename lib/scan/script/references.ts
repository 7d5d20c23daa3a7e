import type { AnyNode, AssignmentExpression, Identifier, MemberExpression, Pattern } from "acorn";
import { MarkFlag, MarkKind, MEMBER_SHIFT, ROW, SymbolColumn, SymbolFlag, Trait } from "../facts";
import { visitExportsObject } from "./commonjs-exports";
import { visitFreeName } from "./free-names";
import { isFunction, isWrite, keyOfMember, siteOf, Use } from "./site";
import { substituteMember } from "./substitute";
import type { Walker } from "./walker";

const isCall = (use: Use): boolean => use === Use.Call || use === Use.Tag;

/** The member expression of a chain whose object is `object`. */
function memberAbove(chain: AnyNode, object: AnyNode): MemberExpression | undefined {
  for (let link = chain; link !== object && link.type === "MemberExpression"; link = link.object) {
    if (link.object === object) return link;
  }
  return undefined;
}

/** A mark only records a plain `.name`, so that its end follows from its length. */
function plainKeyOf(member: MemberExpression): string | undefined {
  const name = member.computed ? undefined : keyOfMember(member);
  return name !== undefined && member.end === member.object.end + 1 + name.length ? name : undefined;
}

/** The bits for a read of one of a record's fields. Anything else that is done with a record needs all of it. */
function fieldRead(walker: Walker, symbol: number, root: Identifier, chain: AnyNode, use: Use): number {
  const fields = walker.records.get(symbol);
  const member = fields && memberAbove(chain, root);
  const name = member && !(member === chain && (isWrite(use) || isCall(use))) ? plainKeyOf(member) : undefined;
  return name !== undefined && fields!.has(name) ? walker.strings.push(name) << MEMBER_SHIFT : 0;
}

/** `namespace.name` is an import of `name`, so that the namespace object need not exist. */
function namespaceMember(walker: Walker, namespace: number, name: string, start: number): number {
  const key = `${namespace} ${name}`;
  let symbol = walker.namespaceMembers.get(key);
  if (symbol === undefined) {
    const request = walker.symbols[namespace * ROW + SymbolColumn.Request];
    symbol = walker.addSymbol("", SymbolFlag.NamespaceMember, request, name, start);
    walker.namespaceMembers.set(key, symbol);
  }
  return symbol;
}

/** Gives the part of the chain that the mark covers. */
function markImport(walker: Walker, symbol: number, root: Identifier, chain: AnyNode, use: Use): AnyNode {
  let covered: AnyNode = root;
  let member = memberAbove(chain, root);
  if (member && walker.flagsOf(symbol) & SymbolFlag.Namespace && !(member === chain && isWrite(use))) {
    const name = keyOfMember(member);
    if (name !== undefined) {
      symbol = namespaceMember(walker, symbol, name, member.property.start);
      covered = member;
      member = memberAbove(chain, member);
      if (!member && isCall(use)) walker.flag(symbol, SymbolFlag.CalledAsMethod);
    }
  }
  let flags = MarkKind.Reference as number;
  if (!member) {
    if (isCall(use)) flags |= MarkFlag.Called;
    else if (use === Use.Shorthand) flags |= MarkFlag.Shorthand;
    else if (isWrite(use)) flags |= MarkFlag.Assigned;
  } else if (walker.options.analyse && !(member === chain && isWrite(use))) {
    const name = plainKeyOf(member);
    if (name !== undefined) {
      flags |= walker.strings.push(name) << MEMBER_SHIFT;
      if (member === chain && isCall(use)) flags |= MarkFlag.MemberCalled;
    }
  }
  let traits = SymbolFlag.Referenced;
  if (walker.functionDepth === 0)
    traits |= SymbolFlag.ReadAtOnce | (walker.conditionDepth ? 0 : SymbolFlag.ReadForCertain);
  walker.flag(symbol, traits);
  walker.mark(covered.start, covered.end, symbol, flags);
  return covered;
}

/** A function or a class would take its name from the variable, and so needs that very one. */
function isPlainStore(walker: Walker, symbol: number, { right }: AssignmentExpression): boolean {
  return (walker.flagsOf(symbol) & SymbolFlag.Writable) !== 0 && !isFunction(right) && right.type !== "ClassExpression";
}

function markSymbol(
  walker: Walker,
  symbol: number,
  root: Identifier,
  chain: AnyNode,
  use: Use,
  parent: AnyNode | undefined,
): AnyNode {
  if (walker.symbols[symbol * ROW + SymbolColumn.Request] >= 0) {
    const isDefined = root !== chain && walker.definitions.roots.has(root.name);
    return (
      (isDefined && substituteMember(walker, siteOf(root.name, chain, use, undefined))) ||
      markImport(walker, symbol, root, chain, use)
    );
  }
  if (root === chain && isWrite(use)) walker.flag(symbol, SymbolFlag.Reassigned);
  if (!walker.options.analyse) return root;
  let flags = 0;
  if (root !== chain) flags = fieldRead(walker, symbol, root, chain, use);
  else if (use === Use.Shorthand) flags = MarkFlag.Shorthand;
  else if (use === Use.Assign && isPlainStore(walker, symbol, parent as AssignmentExpression))
    flags = MarkFlag.Assigned;
  walker.mark(root.start, root.end, symbol, flags);
  return root;
}

/** Gives the node up to which the source has been dealt with: a part of the chain, or its parent. */
function visitRoot(walker: Walker, root: AnyNode, chain: AnyNode, use: Use, parent: AnyNode | undefined): AnyNode {
  switch (root.type) {
    case "Identifier": {
      const name = walker.scopes.get(root.name);
      let meaning = name.alias;
      if (meaning !== undefined && root === chain && isWrite(use)) meaning = name.alias = undefined;
      if (name.depth === 0 && !name.topLevel) {
        name.everFree = true;
        if (walker.hasMeaning(root.name)) meaning = root.name;
      }
      const covered = meaning === undefined ? undefined : visitFreeName(walker, siteOf(meaning, chain, use, parent));
      if (covered) return covered;
      return name.depth === 0 && name.symbol >= 0 ? markSymbol(walker, name.symbol, root, chain, use, parent) : root;
    }
    case "ThisExpression":
      walker.readsThis = true;
      if (walker.thisDepth > 0) return root;
      if (walker.isModule) {
        walker.replace(root, "(void 0)");
        return root;
      }
      walker.traits |= Trait.UsesThis;
      return visitExportsObject(walker, siteOf("this", chain, use, parent), 0) ?? root;
    case "MetaProperty":
      if (root.meta.name !== "import") return root;
      walker.readsImportMeta = true;
      return visitFreeName(walker, siteOf("import.meta", chain, use, parent)) ?? root;
    case "CallExpression":
    case "AwaitExpression": {
      const member = memberAbove(chain, root);
      const key = member && keyOfMember(member);
      if (key !== undefined && !(member === chain && isWrite(use))) {
        walker.narrowed = { node: root, keys: [key], called: member === chain && isCall(use) };
      }
    }
  }
  walker.visit(root);
  return root;
}

function visitComputedKeys(walker: Walker, link: AnyNode, covered: AnyNode): void {
  if (link === covered || link.type !== "MemberExpression") return;
  visitComputedKeys(walker, link.object, covered);
  if (link.computed) walker.visit(link.property);
}

/**
 * Walks an expression that may be a name or a chain of members, knowing what is done with it. True when that has
 * dealt with all of `parent` too, as for a call of `require`.
 */
export function visitChain(walker: Walker, chain: AnyNode, use: Use, parent: AnyNode | undefined): boolean {
  // `(a?.b)()` is still a call of a method.
  if (chain.type === "ChainExpression") chain = chain.expression;
  let root: AnyNode = chain;
  let hasComputedKey = false;
  let depth = walker.nesting;
  for (; root.type === "MemberExpression"; depth++) {
    hasComputedKey ||= root.computed;
    root = root.object;
  }
  if (depth > walker.depth) walker.deepen(depth, chain);
  const covered = visitRoot(walker, root, chain, use, parent);
  if (covered === parent) return true;
  if (hasComputedKey) visitComputedKeys(walker, chain, covered);
  return false;
}

function visitTarget(walker: Walker, node: Identifier, declares: boolean, shorthand: boolean): void {
  const marks = walker.marks.length;
  if (!declares) visitChain(walker, node, Use.Change, undefined);
  else if (walker.isModule) {
    const symbol = walker.scopes.symbolOf(node.name);
    if (symbol < 0) return;
    // A `var` that is declared twice, or in a loop or a branch, changes like any other assignment's target.
    const again = walker.flagsOf(symbol) & SymbolFlag.Declared || walker.conditionDepth > 0;
    walker.flag(symbol, again ? SymbolFlag.Declared | SymbolFlag.Reassigned : SymbolFlag.Declared);
    if (walker.options.analyse) walker.mark(node.start, node.end, symbol, MarkFlag.Declares);
  }
  if (shorthand && walker.marks.length > marks) walker.marks[marks + ROW - 1] |= MarkFlag.Shorthand;
}

/** Walks the left of a declaration or of a destructuring assignment. */
export function visitPattern(walker: Walker, pattern: Pattern, declares: boolean, shorthand = false): void {
  switch (pattern.type) {
    case "Identifier":
      return visitTarget(walker, pattern, declares, shorthand);
    case "MemberExpression":
      return void visitChain(walker, pattern, Use.Change, undefined);
    case "AssignmentPattern":
      visitPattern(walker, pattern.left, declares, shorthand);
      return walker.visitConditionally(pattern.right);
    case "RestElement":
      return visitPattern(walker, pattern.argument, declares);
    case "ArrayPattern":
      for (const element of pattern.elements) if (element) visitPattern(walker, element, declares);
      return;
    case "ObjectPattern":
      for (const property of pattern.properties) {
        if (property.type === "RestElement") visitPattern(walker, property, declares);
        else {
          if (property.computed) walker.visit(property.key);
          visitPattern(walker, property.value, declares, property.shorthand);
        }
      }
  }
}
