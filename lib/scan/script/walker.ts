import type * as Tree from "acorn";
import type { AnyNode } from "acorn";
import { Trait } from "../facts";
import type { ScanOptions } from "../options";
import { visitAliasing, visitCall, visitNew } from "./calls";
import { CommonJsExports } from "./commonjs-exports";
import { dropUnreached, visitCondition, visitConditional, visitIf, visitLogical } from "./conditions";
import { declareLexical, declarePattern } from "./declarations";
import { definitionsOf, type Definitions } from "./definitions";
import { visitDynamicImport } from "./dynamic-import";
import { BUILT_IN_ROOTS } from "./free-names";
import { visitClass, visitFunction } from "./functions";
import { visitLabeled } from "./labeled";
import type { ProvidedUse } from "./provided";
import { Recorder } from "./recorder";
import { visitChain, visitPattern } from "./references";
import { keysOfPattern, Use } from "./site";

/** Deeper nesting is refused. See docs/limits.md. */
export const NESTING_LIMIT = 50_000;

export class NestingTooDeep {
  constructor(readonly start: number) {}
}

/** Thrown at syntax that oxc lets through and acorn may not. */
export class DoubtfulSyntax {}

/** The one walk of a tree. It keeps the scopes, and hands what is special to the files beside this one. */
export class Walker extends Recorder {
  readonly definitions: Definitions;
  readonly commonJs = new CommonJsExports();
  readonly hasModuleObject: boolean;
  readonly hasCommonJs: boolean;
  readonly hasAmd: boolean;
  /** The symbols made up for `namespace.name`, by the namespace's symbol and the name. */
  readonly namespaceMembers = new Map<string, number>();
  /** The keys of each record, by its symbol. */
  readonly records = new Map<number, ReadonlySet<string>>();
  /** The modules that this file names with AMD's `define`, and the edit that starts each definition. */
  amdModules: Map<string, number> | undefined = undefined;
  provided: Map<string, ProvidedUse> | undefined = undefined;
  /** An expression of which only these keys are read. */
  narrowed: { readonly node: AnyNode; readonly keys: readonly string[]; readonly called: boolean } | undefined =
    undefined;
  /** The expression of the statement being walked. */
  valueUnused: AnyNode | undefined = undefined;
  /** A `__dirname` that starts a request, where it means `.`. */
  dirnameAsDot: AnyNode | undefined = undefined;
  strict = false;
  /** How many functions, functions with a `this` of their own, and conditions the walk is in. */
  functionDepth = 0;
  thisDepth = 0;
  conditionDepth = 0;
  /** Whether the function being walked reads `this`, and whether the one that ended last did. */
  readsThis = false;
  lastFunctionReadThis = false;
  evalCalls = 0;
  readsImportMeta = false;
  /** It mentions a name with a meaning, `import()` or a top-level `await`. */
  isSpecial = false;
  /** Whether branches that constants decide against are dropped, and whether one has been. */
  folds = true;
  hasFolded = false;
  /** The last `if` that constants make leave its block: `if (process.env.NODE_ENV === "production") return;` */
  lastExit: AnyNode | undefined = undefined;
  /** The deepest nesting so far. */
  depth = 0;
  nesting = 0;

  constructor(
    source: string,
    options: ScanOptions,
    isModule: boolean,
    private readonly isFromOxc: boolean,
  ) {
    super(source, options, isModule);
    this.definitions = definitionsOf(options);
    this.hasModuleObject = options.type !== "javascript/esm";
    this.hasCommonJs = this.hasModuleObject && options.parser.commonjs !== false;
    this.hasAmd = this.hasModuleObject && options.amd;
  }

  /** Whether a chain that starts at this free name may be rewritten. */
  hasMeaning(freeName: string): boolean {
    const { roots, holders } = this.definitions;
    return BUILT_IN_ROOTS.has(freeName) || roots.has(freeName) || holders.has(freeName);
  }

  visit(node: AnyNode): void {
    if (++this.nesting > this.depth) this.deepen(this.nesting, node);
    this.dispatch(node);
    this.nesting--;
  }

  deepen(depth: number, node: AnyNode): void {
    if (depth > NESTING_LIMIT) throw new NestingTooDeep(node.start);
    this.depth = Math.max(this.depth, depth);
  }

  visitAll(nodes: readonly (AnyNode | null)[], from = 0): void {
    for (let index = from; index < nodes.length; index++) {
      const node = nodes[index];
      if (node !== null) this.visit(node);
    }
  }

  private dispatch(node: AnyNode): void {
    switch (node.type) {
      case "Identifier":
      case "MemberExpression":
      case "ThisExpression":
      case "MetaProperty":
        return void visitChain(this, node, Use.Read, undefined);
      case "Literal":
        // oxc does not check a pattern, but its value is null if the engine refuses it.
        if (node.value === null && node.regex) this.doubt();
        return;
      case "CallExpression":
        return visitCall(this, node);
      case "ExpressionStatement":
        this.valueUnused = node.expression;
        return this.visit(node.expression);
      case "ChainExpression":
        return this.visit(node.expression);
      case "BinaryExpression":
        this.visit(node.left);
        return this.visit(node.right);
      case "AssignmentExpression":
        return this.visitAssignment(node);
      case "VariableDeclaration":
        if (node.kind === "var") this.traits |= Trait.HasVar;
        for (const declarator of node.declarations) this.visitDeclarator(declarator);
        return;
      case "BlockStatement":
        return this.visitBlock(node.body);
      case "IfStatement":
        return visitIf(this, node);
      case "ReturnStatement":
        if (this.functionDepth === 0) {
          this.traits |= Trait.UsesThis;
          this.commonJs.mayHaveReturned = true;
        }
        if (node.argument) this.visit(node.argument);
        return;
      case "ThrowStatement":
      case "SpreadElement":
      case "YieldExpression":
        if (node.argument) this.visit(node.argument);
        return;
      case "ObjectExpression":
        return this.visitObject(node);
      case "ArrayExpression":
        return this.visitAll(node.elements);
      case "LogicalExpression":
        return void visitLogical(this, node, false);
      case "ConditionalExpression":
        return visitConditional(this, node);
      case "UnaryExpression":
        return this.visitUnary(node);
      case "NewExpression":
        return visitNew(this, node);
      case "FunctionDeclaration":
        if (node.id) visitPattern(this, node.id, true);
        return visitFunction(this, node);
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return visitFunction(this, node);
      case "UpdateExpression":
        return void visitChain(this, node.argument, Use.Change, node);
      case "TemplateLiteral":
      case "SequenceExpression":
        return this.visitAll(node.expressions);
      default:
        return this.dispatchRare(node);
    }
  }

  private dispatchRare(node: AnyNode): void {
    switch (node.type) {
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement":
        return this.visitFor(node);
      case "WhileStatement":
        this.visit(node.test);
        return this.visitConditionally(node.body);
      case "DoWhileStatement":
        this.visit(node.body);
        return this.visit(node.test);
      case "ClassDeclaration":
      case "ClassExpression":
        return visitClass(this, node);
      case "SwitchStatement":
        return this.visitSwitch(node);
      case "TryStatement":
        return this.visitTry(node);
      case "AwaitExpression":
        this.noteAwait();
        return this.visit(node.argument);
      case "TaggedTemplateExpression":
        visitChain(this, node.tag, Use.Tag, node);
        return this.visit(node.quasi);
      case "ImportExpression":
        this.isSpecial = true;
        if ("phase" in node && node.phase) this.doubt();
        return visitDynamicImport(this, node, node.source, node.options ?? undefined);
      case "LabeledStatement":
        return visitLabeled(this, node);
      case "WithStatement":
        this.visit(node.object);
        return this.visit(node.body);
      default:
        if (node.type.startsWith("JSX") || node.type.startsWith("V8")) this.doubt();
    }
  }

  doubt(): void {
    if (this.isFromOxc) throw new DoubtfulSyntax();
  }

  private noteAwait(): void {
    if (this.functionDepth > 0) return;
    this.traits |= Trait.Awaits;
    this.isSpecial = true;
  }

  visitConditionally(node: AnyNode): void {
    this.conditionDepth++;
    this.visit(node);
    this.conditionDepth--;
  }

  visitStatements(statements: readonly AnyNode[]): void {
    const { nesting } = this;
    let previousEnd = -1;
    let isReached = true;
    for (const statement of statements) {
      if (previousEnd >= 0 && this.source.charCodeAt(previousEnd - 1) !== 59) this.openStatementAt = statement.start;
      if (isReached) this.visit(statement);
      else dropUnreached(this, statement);
      isReached &&= this.lastExit !== statement;
      previousEnd = statement.end;
      // A minifier moves what follows an `if` into its `else`.
      if (statement.type === "IfStatement" && this.nesting < NESTING_LIMIT / 2) this.nesting++;
    }
    this.nesting = nesting;
  }

  private visitBlock(statements: readonly AnyNode[]): void {
    const scope = this.scopes.open();
    for (const statement of statements) declareLexical(statement, this.scopes.declare);
    this.visitStatements(statements);
    this.scopes.close(scope);
  }

  private visitObject(node: Tree.ObjectExpression): void {
    for (const property of node.properties) {
      if (property.type !== "Property") this.visit(property.argument);
      else if (property.shorthand) visitChain(this, property.value, Use.Shorthand, undefined);
      else {
        if (property.computed) this.visit(property.key);
        this.visit(property.value);
      }
    }
  }

  private visitUnary(node: Tree.UnaryExpression): void {
    const { operator, argument } = node;
    if (operator === "!") visitCondition(this, argument);
    else if (operator === "typeof") visitChain(this, argument, Use.Typeof, node);
    else if (operator !== "delete") this.visit(argument);
    else visitChain(this, argument, Use.Change, node);
  }

  visitDeclarator({ id, init }: Tree.VariableDeclarator): void {
    visitPattern(this, id, true);
    if (init) this.visitAssigned(id, init);
  }

  private visitAssignment(node: Tree.AssignmentExpression): void {
    const { left, right, operator } = node;
    const isStatement = this.valueUnused === node;
    if (left.type === "ObjectPattern" || left.type === "ArrayPattern") visitPattern(this, left, false);
    else if (visitChain(this, left, operator === "=" ? Use.Assign : Use.Change, node)) return;
    // `alias = require`, for a variable of the source's own.
    if (operator === "=" && left.type === "Identifier" && this.scopes.freeName(left.name) === undefined)
      visitAliasing(this, left, right, false);
    else if (left.type === "ObjectPattern" && isStatement) this.visitAssigned(left, right);
    else this.visit(right);
  }

  private visitAssigned(target: Tree.Pattern, value: Tree.Expression): void {
    if (target.type === "Identifier") return visitAliasing(this, target, value, true);
    const keys = keysOfPattern(target);
    if (keys) this.narrowed = { node: value, keys, called: false };
    this.visit(value);
  }

  private visitFor(node: Tree.ForStatement | Tree.ForInStatement | Tree.ForOfStatement): void {
    const scope = this.scopes.open();
    const head = node.type === "ForStatement" ? node.init : node.left;
    if (head) declareLexical(head, this.scopes.declare);
    if (node.type === "ForStatement") this.visitAll([node.init ?? null, node.test ?? null, node.update ?? null]);
    else {
      if (node.type === "ForOfStatement" && node.await) this.noteAwait();
      if (node.left.type === "VariableDeclaration") this.visit(node.left);
      else visitPattern(this, node.left, false);
      this.visit(node.right);
    }
    this.visitConditionally(node.body);
    this.scopes.close(scope);
  }

  private visitSwitch({ discriminant, cases }: Tree.SwitchStatement): void {
    this.visit(discriminant);
    const scope = this.scopes.open();
    for (const { consequent } of cases)
      for (const statement of consequent) declareLexical(statement, this.scopes.declare);
    this.conditionDepth++;
    for (const { test, consequent } of cases) {
      if (test) this.visit(test);
      this.visitStatements(consequent);
    }
    this.conditionDepth--;
    this.scopes.close(scope);
  }

  private visitTry({ block, handler, finalizer }: Tree.TryStatement): void {
    const { inTry } = this;
    this.inTry = true;
    this.visitConditionally(block);
    this.inTry = inTry;
    if (handler) {
      const scope = this.scopes.open();
      if (handler.param) {
        declarePattern(handler.param, this.scopes.declare);
        visitPattern(this, handler.param, true);
      }
      this.visitConditionally(handler.body);
      this.scopes.close(scope);
    }
    if (finalizer) this.visit(finalizer);
  }
}
