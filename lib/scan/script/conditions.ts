import type { AnyNode, ConditionalExpression, IfStatement, LogicalExpression } from "acorn";
import { MarkFlag, MarkKind } from "../facts";
import { declareHoisted, declareLexical } from "./declarations";
import { evaluate, UNKNOWN, type Value } from "./evaluate";
import { visitChain } from "./references";
import { Use } from "./site";
import type { Walker } from "./walker";

/** The value of an expression that decides whether some code runs. */
export function evaluateTest(walker: Walker, node: AnyNode): Value {
  return walker.folds ? evaluate(walker, node) : UNKNOWN;
}

/** Puts a constant in place of an expression that never runs. */
export function dropExpression(walker: Walker, node: AnyNode, code = "0"): void {
  walker.hasFolded = true;
  walker.replace(node, code);
}

/**
 * Walks a test and tells whether it is truthy, if that is known. The test stays in the code, so its effects do:
 *
 *     if (f() && false) require("./never");
 */
export function visitCondition(walker: Walker, node: AnyNode): boolean | undefined {
  if (node.type === "LogicalExpression") return visitLogical(walker, node, true);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const truthy = visitCondition(walker, node.argument);
    return truthy === undefined ? undefined : !truthy;
  }
  const value = evaluateTest(walker, node);
  if (node.type === "Identifier" || node.type === "MemberExpression") visitChain(walker, node, Use.Test, undefined);
  else walker.visit(node);
  return value === UNKNOWN ? undefined : Boolean(value);
}

/** Walks an operand whose value may be kept, and tells whether it is truthy. */
function visitOperand(walker: Walker, node: AnyNode, isTest: boolean): boolean | undefined {
  if (isTest || node.type === "UnaryExpression") return visitCondition(walker, node);
  if (node.type === "LogicalExpression") return visitLogical(walker, node, false);
  const value = evaluateTest(walker, node);
  walker.visit(node);
  return value === UNKNOWN ? undefined : Boolean(value);
}

export function visitLogical(walker: Walker, node: LogicalExpression, isTest: boolean): boolean | undefined {
  const { operator, left, right } = node;
  if (operator === "??") return visitNullish(walker, node);
  const stopsAt = operator === "||";
  // The left of `&&` is only ever kept when it is falsy, so it cannot give an object away.
  walker.deepen(++walker.nesting, node);
  const leftTruthy = visitOperand(walker, left, isTest || !stopsAt);
  walker.nesting--;
  if (leftTruthy === stopsAt) {
    dropExpression(walker, right);
    return stopsAt;
  }
  walker.conditionDepth++;
  const rightTruthy = visitOperand(walker, right, isTest);
  walker.conditionDepth--;
  return leftTruthy !== undefined || rightTruthy === stopsAt ? rightTruthy : undefined;
}

function visitNullish(walker: Walker, { left, right }: LogicalExpression): boolean | undefined {
  const value = left.type === "LogicalExpression" ? UNKNOWN : evaluateTest(walker, left);
  walker.visit(left);
  if (value == null) return visitOperand(walker, right, false);
  if (value === UNKNOWN) walker.visitConditionally(right);
  else dropExpression(walker, right);
  return value === UNKNOWN ? undefined : Boolean(value);
}

export function visitConditional(walker: Walker, { test, consequent, alternate }: ConditionalExpression): void {
  const truthy = visitCondition(walker, test);
  if (truthy === false) dropExpression(walker, consequent);
  else walker.visitConditionally(consequent);
  if (truthy === true) dropExpression(walker, alternate);
  else walker.visitConditionally(alternate);
}

/** Empties a branch, but for the variables that it declares: those exist whether or not it runs. */
function dropBranch(walker: Walker, branch: AnyNode): void {
  const names = new Set<string>();
  walker.hasFolded = true;
  declareHoisted(branch, false, (name) => names.add(name));
  // In sloppy mode a function in a block is a variable too. An empty one keeps that, where `var` could clash with a `let`.
  let opening = "{";
  declareHoisted(branch, !walker.strict, (name) => names.has(name) || (opening += `function ${name}(){}`));
  walker.writeLiteral(branch.start, branch.end, opening);
  for (const name of names) {
    const symbol = walker.options.analyse ? walker.scopes.symbolOf(name) : -1;
    walker.writeLiteral(branch.end, branch.end, symbol < 0 ? `var ${name}` : "var ");
    if (symbol >= 0) walker.mark(branch.end, branch.end, symbol, MarkKind.Reference | MarkFlag.Declares);
    walker.writeLiteral(branch.end, branch.end, ";");
  }
  walker.writeLiteral(branch.end, branch.end, "}");
}

/** Leaves out a statement that is never reached. A function that it declares can be called all the same. */
export function dropUnreached(walker: Walker, statement: AnyNode): void {
  if (statement.type === "FunctionDeclaration" || statement.type === "LabeledStatement") return walker.visit(statement);
  const names: string[] = [];
  declareLexical(statement, (name) => names.push(name));
  if (names.length === 0) return dropBranch(walker, statement);
  walker.hasFolded = true;
  walker.writeLiteral(statement.start, statement.end, `let ${names.join(", ")};`);
}

const JUMPS = new Set(["ReturnStatement", "ThrowStatement", "BreakStatement", "ContinueStatement"]);

function endsInJump(statement: AnyNode | null | undefined): boolean {
  return statement?.type === "BlockStatement" ? endsInJump(statement.body.at(-1)) : JUMPS.has(statement?.type ?? "");
}

export function visitIf(walker: Walker, node: IfStatement): void {
  const { test, consequent, alternate } = node;
  const truthy = visitCondition(walker, test);
  if (truthy === false) dropBranch(walker, consequent);
  else walker.visitConditionally(consequent);
  if (alternate && truthy === true) dropBranch(walker, alternate);
  else if (alternate) walker.visitConditionally(alternate);
  if (truthy !== undefined && endsInJump(truthy ? consequent : alternate)) walker.lastExit = node;
}
