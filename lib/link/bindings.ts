import { SymbolFlag, Trait } from "../scan/facts";
import { exactFlags } from "./exact-flags";
import type { LinkNode } from "./node";

/** What an imported name refers to. */
export interface Binding {
  /**
   * `symbol`: a declaration of an ES module. `namespace`: all of a module. `property`: a name of CommonJS or JSON.
   * `open`: a name that `export *` from CommonJS may supply when it runs. `circular`: only ever re-exported.
   * `missing`: not exported. `unresolved`: its module was not found.
   */
  readonly kind: "symbol" | "namespace" | "property" | "open" | "circular" | "missing" | "unresolved";
  /** The module where the chain of re-exports ends, and for `symbol` its symbol there. */
  readonly origin: LinkNode | undefined;
  readonly symbol: number;
  /**
   * The module that the importer reads it from, and the name there (undefined for its namespace). This is the first
   * module on the way that has effects, or else the origin: re-exporting modules without effects are passed over.
   */
  readonly source: LinkNode | undefined;
  readonly name: string | undefined;
  /** CommonJS and JSON are read as Node does, with no regard for `__esModule`. */
  readonly strict: boolean;
  /** A property to read from the namespace, which a call needs as its `this`. */
  readonly method?: string;
  /** Several `export *` supply the name. This is the first. */
  readonly ambiguous?: boolean;
}

/** The first step from a module to the one that supplies a name through `export *`. */
export interface StarHop {
  readonly request: number;
  readonly declarer: LinkNode;
  readonly ambiguous: boolean;
}

function bind(kind: Binding["kind"], node: LinkNode | undefined, name?: string, symbol = -1, strict = false): Binding {
  return { kind, origin: node, symbol, source: node, name, strict, method: undefined, ambiguous: false };
}

/** The same binding, read from another module's export. */
export function readFrom(
  { kind, origin, symbol, strict, method, ambiguous }: Binding,
  source: LinkNode,
  name: string,
): Binding {
  return { kind, origin, symbol, source, name, strict, method, ambiguous };
}

const UNRESOLVED = bind("unresolved", undefined);

/** Whether `export *` from a module passes on names that are only known when it runs. */
export const hasUnknownNames = (node: LinkNode): boolean => !node.isEsm && !(node.facts.traits & Trait.Empty);

/** What two modules' exports of one name are in the end, so far as that can be told without another `export *`. */
function isSameExport(a: LinkNode, b: LinkNode, name: string): boolean {
  const [first, second] = [a, b].map((node) => (resolving.has(node) ? undefined : resolveExport(node, name)));
  if (!first || !second || first.origin !== second.origin || first.kind !== second.kind) return false;
  return first.kind === "symbol"
    ? first.symbol === second.symbol
    : first.kind !== "property" || first.name === second.name;
}

/** The modules whose conflicts are being settled, which a cycle can lead back to. */
const resolving = new Set<LinkNode>();

/** Searches a module's `export *` graph depth first. A module that declares the name hides those behind it. */
function searchStars(start: LinkNode, name: string): StarHop | undefined {
  const seen = new Set([start]);
  const path = [{ node: start, next: 0 }];
  let found: { declarer: LinkNode; path: { node: LinkNode; request: number }[] } | undefined;
  let ambiguous = false;
  while (path.length > 0) {
    const step = path[path.length - 1];
    if (step.next === step.node.facts.stars.length) {
      path.pop();
      continue;
    }
    const target = step.node.targets[step.node.facts.stars[step.next++]];
    if (!target?.isEsm || seen.has(target)) continue;
    const known = target.exportedSymbol(name) >= 0 ? undefined : target.starHops?.get(name);
    const declarer = target.exportedSymbol(name) >= 0 ? target : known?.declarer;
    ambiguous ||= known?.ambiguous === true;
    if (!declarer) {
      seen.add(target);
      if (target.facts.stars.length > 0 && !target.starHops?.has(name)) path.push({ node: target, next: 0 });
    } else if (!found) {
      found = { declarer, path: path.map(({ node, next }) => ({ node, request: node.facts.stars[next - 1] })) };
    } else if (declarer !== found.declarer && !resolving.has(start)) {
      resolving.add(start);
      ambiguous ||= !isSameExport(declarer, found.declarer, name);
      resolving.delete(start);
    }
  }
  if (!found) return undefined;
  // Remembering the whole way keeps a long chain of `export *` linear.
  for (const { node, request } of ambiguous ? found.path.slice(0, 1) : found.path) {
    (node.starHops ??= new Map()).set(name, { request, declarer: found.declarer, ambiguous });
  }
  return start.starHops!.get(name);
}

export function starHopOf(node: LinkNode, name: string): StarHop | undefined {
  if (name === "default" || node.facts.stars.length === 0) return undefined;
  const known = node.starHops?.get(name);
  if (known || node.hasEveryHop || node.starHops?.has(name)) return known;
  const hop = searchStars(node, name);
  (node.starHops ??= new Map()).set(name, hop);
  return hop;
}

/**
 * Finds the hops of all of a module's names at once, from those of the modules that it draws on. If one of them has
 * not been through this, as in a cycle, the hops are left to be searched for one by one.
 */
export function findEveryHop(node: LinkNode): void {
  const sources = node.facts.stars.filter((request) => node.targets[request]?.isEsm);
  if (sources.some((request) => node.targets[request]!.facts.stars.length > 0 && !node.targets[request]!.hasEveryHop))
    return;
  const hops = (node.starHops ??= new Map());
  const found = new Map<string, StarHop>();
  const contested = new Set<string>();
  const offer = (name: string, hop: StarHop): void => {
    const first = found.get(name);
    if (!first && name !== "default") found.set(name, hop);
    if (hop.ambiguous || (first && first.declarer !== hop.declarer)) contested.add(name);
  };
  sources.forEach((request) => {
    const target = node.targets[request]!;
    let hop: StarHop = { request, declarer: target, ambiguous: false };
    target.facts.exportNames.forEach((name) => offer(name, hop));
    target.starHops?.forEach((inner, name) => {
      if (!inner || target.exportedSymbol(name) >= 0) return;
      if (inner.declarer !== hop.declarer || inner.ambiguous !== hop.ambiguous) hop = { ...inner, request };
      offer(name, hop);
    });
  });
  contested.forEach((name) => found.delete(name));
  hops.forEach((hop, name) => found.set(name, hop));
  node.starHops = found;
  contested.forEach((name) => starHopOf(node, name));
  node.hasEveryHop = true;
}

/** The names that an ES module exports, and whether running it may add more. */
export function exportListOf(start: LinkNode): NonNullable<LinkNode["exportList"]> {
  if (start.exportList) return start.exportList;
  if (start.facts.stars.length === 0) return (start.exportList = { names: start.facts.exportNames, isOpen: false });
  const names = new Set(start.facts.exportNames);
  let isOpen = false;
  const seen = new Set([start]);
  for (const node of seen) {
    const known = node.exportList;
    (known?.names ?? node.facts.exportNames).forEach((name) => name === "default" || names.add(name));
    isOpen ||= known?.isOpen === true;
    for (const request of known ? [] : node.facts.stars) {
      const target = node.targets[request];
      if (target?.isEsm) seen.add(target);
      else isOpen ||= target !== undefined && hasUnknownNames(target);
    }
  }
  return (start.exportList = { names: [...names], isOpen });
}

/** The binding that ends a chain, where `importer` asks a module for a name or for its namespace. */
function bindForeign(importer: LinkNode, target: LinkNode | undefined, name: string | undefined): Binding {
  if (!target) return UNRESOLVED;
  const strict = (importer.facts.traits & Trait.StrictInterop) !== 0;
  return bind(name === undefined ? "namespace" : "property", target, name, -1, strict);
}

/** Follows an ES module's export to its end. */
export function resolveExport(start: LinkNode, startName: string): Binding {
  const known = start.exportBindings?.get(startName);
  if (known) return known;
  const own = start.exportedSymbol(startName);
  if (own >= 0 && start.symbolRequest(own) < 0) {
    // Most exports are the module's own, and so need none of what follows.
    const declared = bind("symbol", start, startName, own);
    (start.exportBindings ??= new Map()).set(startName, declared);
    return declared;
  }
  return followExport(start, startName);
}

function followExport(start: LinkNode, startName: string): Binding {
  const chain: { node: LinkNode; name: string; ambiguous: boolean }[] = [];
  let binding: Binding | undefined;
  for (let node = start, name = startName; !(binding = node.exportBindings?.get(name));) {
    // Until the chain has ended, meeting this export again means that it leads back to itself.
    (node.exportBindings ??= new Map()).set(name, bind("circular", node, name));
    const symbol = node.exportedSymbol(name);
    const hop = symbol < 0 ? starHopOf(node, name) : undefined;
    chain.push({ node, name, ambiguous: hop?.ambiguous === true });
    const request = hop ? hop.request : symbol < 0 ? -1 : node.symbolRequest(symbol);
    if (request < 0) {
      const isOpen = symbol < 0 && name !== "default" && exportListOf(node).isOpen;
      binding = bind(symbol >= 0 ? "symbol" : isOpen ? "open" : "missing", node, name, symbol);
      break;
    }
    const target = node.targets[request];
    const imported = hop ? name : node.importedName(symbol);
    if (!target?.isEsm || imported === undefined) {
      binding = bindForeign(node, target, imported);
      break;
    }
    node = target;
    name = imported;
  }
  while (chain.length > 0) {
    const { node, name, ambiguous } = chain.pop()!;
    // A module whose import failed must run, to throw. An ambiguous name is not on the module's namespace.
    const isSource = (node.hasEffects || binding.kind === "unresolved") && !ambiguous && !binding.ambiguous;
    if (isSource && (binding.source !== node || binding.name !== name)) binding = readFrom(binding, node, name);
    else if (ambiguous) binding = { ...binding, ambiguous };
    node.exportBindings!.set(name, binding);
  }
  return binding;
}

/**
 * Whether `namespace.name()` in a module must be given its `this`, which keeps every export of the namespace. A value
 * that is not visibly a function is taken not to need it, unless `strictThisContextOnImports` is set.
 */
export function needsThis(caller: LinkNode, binding: Binding): boolean {
  const { kind, origin, symbol } = binding;
  if (kind !== "symbol") return false;
  if (caller.module.recipe.parser.strictThisContextOnImports) return !ignoresThis(binding);
  return (exactFlags(origin!, symbol) & (SymbolFlag.UsesThis | SymbolFlag.Reassigned)) !== 0;
}

function foreignIgnoresThis(start: LinkNode, name: string): boolean {
  const seen = new Set([start]);
  for (const { facts, targets } of seen) {
    const { commonJs } = facts;
    if (!commonJs || commonJs.escapes || (commonJs.forwards.length === 0 && !commonJs.ignoreThis.includes(name)))
      return false;
    for (const request of commonJs.forwards) if (targets[request]) seen.add(targets[request]);
  }
  return true;
}

/** Whether a binding holds a function that cannot tell which object it is called on. */
export function ignoresThis({ kind, origin, symbol, source, name }: Binding): boolean {
  if (kind === "symbol")
    return (origin!.symbolFlags(symbol) & (SymbolFlag.IgnoresThis | SymbolFlag.Reassigned)) === SymbolFlag.IgnoresThis;
  return kind === "property" && source === origin && name !== "default" && foreignIgnoresThis(origin!, name!);
}

/** The code of a short constant that an import can be replaced with. In a cycle it might be read too early. */
export function constantOf({ kind, origin, symbol }: Binding): string | undefined {
  return kind === "symbol" && origin!.cycle < 0 ? origin!.importedName(symbol) : undefined;
}

/**
 * Where nothing is shaken, a method that is read from the namespace itself is called on all of it. That spares asking
 * whether it reads `this`, for which a skimmed module would have to be walked.
 */
const getsThis = ({ source }: Binding, caller: LinkNode, namespace: LinkNode | undefined): boolean =>
  source === namespace && source !== caller && !(caller.facts.traits & Trait.Analysed);

/** What an imported symbol refers to. */
export function bindingOfSymbol(node: LinkNode, symbol: number): Binding {
  const known = (node.symbolBindings ??= new Array(node.facts.symbolNames.length))[symbol];
  if (known) return known;
  const target = node.targets[node.symbolRequest(symbol)];
  const name = node.importedName(symbol);
  let binding = target?.isEsm && name !== undefined ? resolveExport(target, name) : bindForeign(node, target, name);
  if (
    node.symbolFlags(symbol) & SymbolFlag.CalledAsMethod &&
    !getsThis(binding, node, target) &&
    needsThis(node, binding)
  ) {
    binding = { ...bind("namespace", target), method: name };
  }
  return (node.symbolBindings[symbol] = binding);
}

/** What `imported.member` refers to, when `imported` is a namespace that this spares from being built. */
export function bindingOfMember(
  reader: LinkNode,
  binding: Binding,
  member: string,
  isCalled: boolean,
): Binding | undefined {
  if (binding.kind !== "namespace" || binding.name !== undefined || binding.method || !binding.source!.isEsm)
    return undefined;
  const inner = resolveExport(binding.source!, member);
  return inner.ambiguous || (isCalled && (needsThis(reader, inner) || inner.kind !== "symbol")) ? undefined : inner;
}

/** Where a module itself gets one of its exports: from a symbol, or through the request of an `export *`. */
export function supplierOf(node: LinkNode, name: string): number | { request: number; binding: Binding } | undefined {
  const symbol = node.exportedSymbol(name);
  if (symbol >= 0) return symbol;
  const hop = starHopOf(node, name);
  return hop && { request: hop.request, binding: resolveExport(node.targets[hop.request]!, name) };
}

/** The names on a module's namespace object, sorted as the language has them. */
export function namespaceNamesOf(node: LinkNode): readonly string[] {
  if (node.facts.exportNames.length < 2 && node.facts.stars.length === 0) return node.facts.exportNames;
  if (node.namespaceNames) return node.namespaceNames;
  const { names } = exportListOf(node);
  const isSound = (name: string): boolean =>
    node.exportedSymbol(name) >= 0 || starHopOf(node, name)?.ambiguous === false;
  // Setting up `sort` costs more than a few names do.
  if (names.length === 2 && node.facts.stars.length === 0)
    return (node.namespaceNames = names[0] < names[1] ? names : [names[1], names[0]]);
  return (node.namespaceNames = (node.facts.stars.length > 0 ? names.filter(isSound) : [...names]).sort());
}
