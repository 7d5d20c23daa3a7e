import type { AnyNode, Pattern } from "acorn";

export type Declare = (name: string) => void;

export function declarePattern(pattern: Pattern | null, declare: Declare): void {
  if (pattern === null) return;
  switch (pattern.type) {
    case "Identifier":
      return declare(pattern.name);
    case "AssignmentPattern":
      return declarePattern(pattern.left, declare);
    case "RestElement":
      return declarePattern(pattern.argument, declare);
    case "ArrayPattern":
      for (const element of pattern.elements) declarePattern(element, declare);
      return;
    case "ObjectPattern":
      for (const property of pattern.properties) {
        declarePattern(property.type === "Property" ? property.value : property, declare);
      }
  }
}

/** The names that one statement adds to the block that it stands in. */
export function declareLexical(statement: AnyNode, declare: Declare): void {
  switch (statement.type) {
    case "VariableDeclaration":
      if (statement.kind !== "var") for (const { id } of statement.declarations) declarePattern(id, declare);
      return;
    case "FunctionDeclaration":
    case "ClassDeclaration":
      if (statement.id) declare(statement.id.name);
      return;
    case "LabeledStatement":
      return declareLexical(statement.body, declare);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      if (statement.declaration) declareLexical(statement.declaration, declare);
  }
}

/** The names that a statement adds to its function. In sloppy mode a function in a block is one of them. */
export function declareHoisted(statement: AnyNode | null | undefined, sloppy: boolean, declare: Declare): void {
  for (let node = statement; node;) {
    switch (node.type) {
      case "VariableDeclaration":
        if (node.kind === "var") for (const { id } of node.declarations) declarePattern(id, declare);
        return;
      case "BlockStatement":
        for (const inner of node.body) declareHoisted(inner, sloppy, declare);
        return;
      case "IfStatement":
        declareHoisted(node.consequent, sloppy, declare);
        node = node.alternate;
        break;
      case "ForStatement":
        declareHoisted(node.init, sloppy, declare);
        node = node.body;
        break;
      case "ForInStatement":
      case "ForOfStatement":
        declareHoisted(node.left, sloppy, declare);
        node = node.body;
        break;
      case "WhileStatement":
      case "DoWhileStatement":
      case "LabeledStatement":
      case "WithStatement":
        node = node.body;
        break;
      case "SwitchStatement":
        for (const { consequent } of node.cases) for (const inner of consequent) declareHoisted(inner, sloppy, declare);
        return;
      case "TryStatement":
        declareHoisted(node.block, sloppy, declare);
        declareHoisted(node.handler?.body, sloppy, declare);
        node = node.finalizer;
        break;
      case "ExportNamedDeclaration":
        node = node.declaration;
        break;
      case "FunctionDeclaration":
        if (sloppy && node.id) declare(node.id.name);
        return;
      default:
        return;
    }
  }
}

export function hasUseStrict(body: readonly AnyNode[]): boolean {
  for (const statement of body) {
    if (statement.type !== "ExpressionStatement" || !statement.directive) return false;
    if (statement.directive === "use strict") return true;
  }
  return false;
}
