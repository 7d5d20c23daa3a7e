import type * as Tree from "acorn";
import type { AnyNode } from "acorn";
import { declareHoisted, declareLexical, declarePattern, hasUseStrict } from "./declarations";
import { visitPattern } from "./references";
import type { Walker } from "./walker";

const isDecorated = (node: object): boolean => Boolean((node as { decorators?: unknown[] }).decorators?.length);

/** The caller closes the scope. */
function visitFunctionBody(walker: Walker, statements: readonly AnyNode[]): void {
  const { declare } = walker.scopes;
  const wasStrict = walker.strict;
  walker.strict ||= hasUseStrict(statements);
  for (const statement of statements) {
    declareHoisted(statement, !walker.strict, declare);
    declareLexical(statement, declare);
  }
  walker.visitStatements(statements);
  walker.strict = wasStrict;
}

/** `aliases` names what each parameter stands for, where the caller knows. */
export function visitFunction(walker: Walker, node: Tree.Function, aliases?: readonly (string | undefined)[]): void {
  const { scopes, inTry, readsThis } = walker;
  const ownsThis = node.type !== "ArrowFunctionExpression";
  const scope = scopes.open();
  const aliased = scopes.aliased.length;
  walker.functionDepth++;
  if (aliases === undefined) walker.inTry = false;
  if (ownsThis) {
    walker.thisDepth++;
    walker.readsThis = false;
  }
  if (node.type === "FunctionExpression" && node.id) scopes.declare(node.id.name);
  for (const parameter of node.params) declarePattern(parameter, scopes.declare);
  for (let index = 0; index < node.params.length; index++) {
    const parameter = node.params[index];
    if (parameter.type !== "Identifier") visitPattern(walker, parameter, true);
    else if (aliases !== undefined) scopes.get(parameter.name).alias = aliases[index];
  }
  if (node.body.type === "BlockStatement") visitFunctionBody(walker, node.body.body);
  else walker.visit(node.body);
  walker.lastFunctionReadThis = ownsThis && walker.readsThis;
  if (ownsThis) {
    walker.thisDepth--;
    walker.readsThis = readsThis;
  }
  walker.inTry = inTry;
  walker.functionDepth--;
  if (scopes.aliased.length > aliased) scopes.forgetAliases(aliased);
  scopes.close(scope);
}

export function visitClass(walker: Walker, node: Tree.Class): void {
  const { strict } = walker;
  const scope = walker.scopes.open();
  if (node.id && node.type === "ClassExpression") walker.scopes.declare(node.id.name);
  else if (node.id) visitPattern(walker, node.id, true);
  walker.strict = true;
  if (isDecorated(node)) walker.doubt();
  if (node.superClass) walker.visit(node.superClass);
  for (const member of node.body.body) {
    if (isDecorated(member) || (member.type as string) === "AccessorProperty") walker.doubt();
    if (member.type !== "StaticBlock" && member.computed) walker.visit(member.key);
    if (member.type === "MethodDefinition") visitFunction(walker, member.value);
    else visitInitializer(walker, member);
  }
  walker.strict = strict;
  walker.scopes.close(scope);
}

/** A field or a static block has its own `this`. A static one runs at once. */
function visitInitializer(walker: Walker, member: Tree.PropertyDefinition | Tree.StaticBlock): void {
  const { readsThis, functionDepth } = walker;
  const scope = walker.scopes.open();
  walker.thisDepth++;
  if (member.type === "StaticBlock") visitFunctionBody(walker, member.body);
  else if (member.value) {
    if (!member.static) walker.functionDepth++;
    walker.visit(member.value);
  }
  walker.thisDepth--;
  walker.readsThis = readsThis;
  walker.functionDepth = functionDepth;
  walker.scopes.close(scope);
}
