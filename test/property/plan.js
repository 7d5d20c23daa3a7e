// The shape of a random program: its modules, who imports whom, and which names each exports.

const EXPORT_NAMES = ["a", "b", "c", "value", "default", "a-b", "name", "length", "toString", "__proto__"];
const KINDS = ["const", "const", "counter", "var", "function", "class", "probe", "object", "snapshot"];

/** The modules that `start` runs before itself. */
function reach(start) {
  const reached = new Set(start.targets);
  for (const module of reached) for (const target of module.targets) reached.add(target);
  return reached;
}

const AMBIGUOUS = Symbol("ambiguous");

/** The language's ResolveExport: the export that a name leads to, undefined, or AMBIGUOUS. */
function resolveExport(module, name, seen = new Set()) {
  const key = `${module.id} ${name}`;
  if (seen.has(key)) return undefined;
  seen.add(key);
  const own = module.exports.get(name);
  if (own) return own.kind === "forward" ? resolveExport(own.target, own.name, seen) : own;
  if (name === "default") return undefined;
  const found = new Set(module.stars.map((target) => resolveExport(target, name, seen)).filter(Boolean));
  return found.size > 1 ? AMBIGUOUS : [...found][0];
}

/** Each name that can be imported from a module, with the export that it leads to. */
function importable(module) {
  const names = new Set([module, ...reach(module)].flatMap((other) => [...other.exports.keys()]));
  return [...names].map((name) => [name, resolveExport(module, name)]).filter(([, own]) => own && own !== AMBIGUOUS);
}

function createModules(random, count, entryCount, features) {
  // Modules import later ones, so those of the side-effect-free package come last and import only each other.
  const firstFlagged = random.chance(0.5) ? random.between(Math.ceil(count / 2), count) : count;
  return Array.from({ length: count }, (_, id) => {
    const isEntry = id < entryCount;
    const flagged = id >= firstFlagged && !isEntry;
    const isCommonJs = !flagged && random.chance(features.commonJs);
    return {
      id,
      isEntry,
      flagged,
      isCommonJs,
      file: `${flagged ? "pure/" : ""}m${id}.${isCommonJs ? "cjs" : "mjs"}`,
      quiet: flagged || (!isEntry && random.chance(0.3)),
      awaits: !isCommonJs && !flagged && random.chance(features.awaits),
      targets: [],
      lazyTargets: [],
      stars: [],
      exports: new Map(),
    };
  });
}

function connect(random, modules, features) {
  for (const module of modules) {
    // Node cannot `require` an ES module that is still loading, so the two formats never share a cycle.
    const allowed = modules.filter(
      (other) => !other.isEntry && (!module.flagged || other.flagged) && (!module.isCommonJs || other.isCommonJs),
    );
    const later = allowed.filter((other) => other.id > module.id);
    const count = random.between(module.isEntry ? 2 : 0, 3);
    for (let made = 0; made < count; made++) {
      const target = random.pick(random.chance(features.cycles) ? allowed : later);
      if (target && !module.targets.includes(target)) module.targets.push(target);
    }
    if (module.quiet || !random.chance(module.isEntry ? features.lazy * 3 : features.lazy)) continue;
    module.lazyTargets = random.times(1, 3, () => random.pick(modules.filter((other) => !other.isEntry)));
  }
}

function declareExports(random, module) {
  if (module.isCommonJs) {
    // Node copies these names once, and `export *` of a clashing one is its own affair.
    module.exports.set("default", { kind: "commonjs" });
    random.times(0, 2, (index) => module.exports.set(`from${module.id}_${index}`, { kind: "commonjs" }));
    return;
  }
  random.times(0, 4, () => module.exports.set(random.pick(EXPORT_NAMES), { kind: random.pick(KINDS), module }));
  for (const target of module.targets) {
    if (random.chance(0.3)) module.stars.push(target);
    if (!target.isCommonJs && random.chance(0.15)) {
      module.exports.set(random.pick(EXPORT_NAMES), { kind: "namespace", target });
    }
  }
}

/** A forwarded name can hide or clash with another, so one that breaks any so far is taken back. */
function forwardExports(random, modules) {
  const forwards = [];
  const isSound = ({ target, name }) => ![undefined, AMBIGUOUS].includes(resolveExport(target, name));
  for (const module of modules.toReversed()) {
    for (const target of module.isCommonJs ? [] : module.targets) {
      const [name] = random.pick(importable(target)) ?? [];
      const exported = random.chance(0.5) ? name : random.pick(EXPORT_NAMES);
      if (name === undefined || module.exports.has(exported) || random.chance(0.4)) continue;
      forwards.push({ kind: "forward", target, name });
      module.exports.set(exported, forwards.at(-1));
      if (forwards.every(isSound)) continue;
      forwards.pop();
      module.exports.delete(exported);
    }
  }
}

function planProgram(random, { entryCount, lazy }) {
  const features = {
    lazy,
    commonJs: random.pick([0, 0.2, 0.5]),
    cycles: random.pick([0, 0.15, 0.4]),
    awaits: random.pick([0, 0, 0.2]),
  };
  const modules = createModules(random, entryCount + random.between(3, 11), entryCount, features);
  connect(random, modules, features);
  for (const module of modules) declareExports(random, module);
  forwardExports(random, modules);
  return modules;
}

module.exports = { importable, planProgram, reach };
