import type { AnyNode, AssignmentExpression, CallExpression } from "acorn";
import { commonJsExportInModule, unsupportedMember } from "../../diagnostics/catalogue/scan";
import { Trait, type CommonJsFacts } from "../facts";
import { evaluate, freeChainOf, UNKNOWN } from "./evaluate";
import { visitHot } from "./hot";
import { visitRequire } from "./require";
import { callAt, isFunction, isWrite, keyOfProperty, stringOf, Use, useAt, type Site } from "./site";
import type { Walker } from "./walker";

/** What a CommonJS script does to its exports. */
export class CommonJsExports {
  escapes = false;
  /** `module.exports` is assigned. */
  replaced = false;
  /** `module` itself is assigned. */
  reassigned = false;
  /** `exports` itself is assigned. */
  aliasReassigned = false;
  /** A top-level `return` has been passed. */
  mayHaveReturned = false;
  /** It mentions its exports at all. */
  touched = false;
  flag: "no" | "yes" | "maybe" = "no";
  /** Each export, and whether all its values are functions that ignore `this`. */
  readonly assigned = new Map<string, boolean>();
  readonly reads = new Set<string>();
  readonly calls = new Set<string>();
  readonly forwards: number[] = [];
  readonly labels: string[] = [];

  escape(): void {
    this.escapes = this.touched = true;
  }

  toFacts(soleValue: AnyNode | undefined): CommonJsFacts {
    const isText = soleValue?.type === "Literal" || soleValue?.type === "BinaryExpression";
    const isKnown = !this.replaced && (this.flag === "yes" || (this.flag === "no" && !this.escapes));
    return {
      shape: isText ? "plain" : !isKnown ? "dynamic" : this.flag === "yes" ? "flagged" : "plain",
      // A forwarded object that is then changed or read here is more than we follow.
      escapes: this.escapes || (this.replaced && this.assigned.size + this.reads.size > 0),
      assigned: [...this.assigned.keys()],
      ignoreThis: [...this.assigned].filter(([, ignores]) => ignores).map(([name]) => name),
      reads: [...this.reads],
      calls: [...this.calls],
      forwards: this.forwards,
      soleValue: soleValue && [soleValue.start, soleValue.end],
      labels: this.labels.length > 0 ? this.labels : undefined,
    };
  }
}

function noteFlag(walker: Walker, value: AnyNode | undefined): void {
  const known = value ? evaluate(walker, value) : UNKNOWN;
  const { commonJs } = walker;
  const reachesExports =
    walker.functionDepth + walker.conditionDepth === 0 && !commonJs.mayHaveReturned && !commonJs.aliasReassigned;
  commonJs.flag = known && known !== UNKNOWN && reachesExports && commonJs.flag !== "maybe" ? "yes" : "maybe";
}

/** A chain whose part up to `keys[index]` is the exports object. */
export function visitExportsObject(walker: Walker, site: Site, index: number): AnyNode | undefined {
  const { commonJs } = walker;
  const name = site.keys[index + 1];
  commonJs.touched = true;
  if (name === undefined || name === "__proto__") {
    if (name !== undefined || (site.use !== Use.Typeof && site.use !== Use.Test)) commonJs.escape();
    return undefined;
  }
  const use = useAt(site, index + 1);
  if (use !== Use.Assign) {
    if (name === "__esModule" && use === Use.Change) commonJs.flag = "maybe";
    commonJs.reads.add(name);
    if (use === Use.Call || use === Use.Tag) commonJs.calls.add(name);
    if (use === Use.Change) commonJs.assigned.set(name, false);
    return undefined;
  }
  const { left, right } = site.parent as AssignmentExpression;
  if (name === "__esModule") noteFlag(walker, right);
  else if (walker.options.analyse) walker.edit(left.start, left.end, { kind: "commonjs-export", name });
  walker.visit(right);
  const isPlaceholder = right.type === "UnaryExpression" && right.operator === "void";
  const ignoresThis = isPlaceholder || (isFunction(right) && !walker.lastFunctionReadThis);
  commonJs.assigned.set(name, ignoresThis && commonJs.assigned.get(name) !== false);
  return site.parent;
}

/** `Object.defineProperty(exports, "__esModule", { value: true })`, which every compiler writes. */
export function visitDefineProperty(walker: Walker, { callee, arguments: args }: CallExpression): boolean {
  const [target, key, descriptor] = args;
  if (walker.isModule || args.length !== 3 || stringOf(key) !== "__esModule") return false;
  if (callee.type !== "MemberExpression" || callee.object.type !== "Identifier" || callee.object.name !== "Object")
    return false;
  const name = freeChainOf(walker, target);
  if ((name !== "exports" && name !== "module.exports") || descriptor.type !== "ObjectExpression") return false;
  const value = descriptor.properties.find((property) => keyOfProperty(property) === "value");
  noteFlag(walker, value?.type === "Property" ? value.value : undefined);
  walker.traits |= name === "exports" ? Trait.NamesExports : Trait.NamesModule;
  walker.commonJs.touched = true;
  walker.scopes.get("Object").everFree = true;
  walker.visit(descriptor);
  return true;
}

function visitModuleExports(walker: Walker, site: Site): AnyNode | undefined {
  const { commonJs } = walker;
  if (!isWrite(useAt(site, 1))) return visitExportsObject(walker, site, 1);
  commonJs.replaced = commonJs.touched = true;
  const value = site.use === Use.Assign ? (site.parent as AssignmentExpression).right : undefined;
  const isForward =
    value?.type === "CallExpression" &&
    walker.valueUnused === site.parent &&
    freeChainOf(walker, value.callee) === "require" &&
    value.arguments.length === 1 &&
    stringOf(value.arguments[0]) !== undefined;
  if (!isForward) return void commonJs.escape();
  const request = walker.requests.length;
  walker.visit(value);
  if (walker.requests.length > request) commonJs.forwards.push(request);
  else commonJs.escape();
  return site.parent;
}

/** A chain that starts at `module`. */
export function visitModuleObject(walker: Walker, site: Site): AnyNode | undefined {
  const { keys, nodes } = site;
  const { isModule, commonJs } = walker;
  const key: string | undefined = keys[1];
  if (key === "hot" && !isWrite(useAt(site, 1))) return visitHot(walker, site);
  if (key === "require" && callAt(site, 1) && walker.hasCommonJs) {
    return visitRequire(walker, { ...site, keys: keys.slice(1), nodes: nodes.slice(1) });
  }
  if (key === "parent" && keys[2] === "require") {
    walker.report(unsupportedMember("module.parent.require"), nodes[2]);
    walker.replace(nodes[2], "(void 0)");
    return nodes[2];
  }
  // `if (!module.parent) main()` asks whether it is the entry.
  if (key === "parent" && useAt(site, 1) === Use.Test && !isModule) {
    walker.replace(nodes[1], "(!");
    walker.edit(nodes[1].end, nodes[1].end, { kind: "module-value", value: "main" });
    walker.insert(nodes[1].end, ")");
    return nodes[1];
  }
  if (isModule && key === undefined && isWrite(site.use)) return undefined;
  if (!isModule) walker.traits |= Trait.NamesModule;
  const name = isModule ? "__webpack_module__" : "module";
  if (key === "id" || key === "loaded") {
    walker.replace(nodes[0], name, key === "id" ? "moduleId" : "moduleLoaded");
    return nodes[0];
  }
  if (isModule) {
    if (key === "exports" && useAt(site, 1) === Use.Assign && walker.conditionDepth + walker.functionDepth === 0) {
      walker.report(commonJsExportInModule(), nodes[1]);
    }
    walker.replace(nodes[0], "__webpack_require__.hmd(__webpack_module__)", "moduleId", "moduleLoaded");
    return nodes[0];
  }
  if (key === "exports") return visitModuleExports(walker, site);
  if (key === undefined && site.use === Use.Test) return undefined;
  commonJs.escape();
  commonJs.replaced = true;
  if (key === undefined && isWrite(site.use)) {
    commonJs.reassigned = true;
    return undefined;
  }
  // Code that passes `module` around expects the rest of Node's module object.
  walker.replace(nodes[0], "__webpack_require__.nmd(module)", "moduleId", "moduleLoaded");
  return nodes[0];
}
