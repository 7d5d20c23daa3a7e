// Turns a plan into source files, one statement to a line. They call the globals of run-programs.js.
const path = require("node:path");
const { importable, reach } = require("./plan");

// Few names, so that modules clash with each other, with globals and with what a bundler might generate.
const LOCAL_NAMES = ["a", "b", "c", "e", "t", "value", "a$1", "a_1", "_default", "outside", "Object", "Promise"];
LOCAL_NAMES.push("Symbol", "module", "exports", "require", "__webpack_require__", "__webpack_exports__");
const CHUNK_NAMES = ["", "", '/* webpackChunkName: "one" */ ', '/* webpackChunkName: "two" */ '];

const isIdentifier = (name) => /^[\w$]+$/.test(name);
const spelt = (name) => (isIdentifier(name) ? name : JSON.stringify(name));
const member = (object, name) => (isIdentifier(name) ? `${object}.${name}` : `${object}[${spelt(name)}]`);

function requestFor(from, to) {
  const relative = path.posix.relative(path.posix.dirname(from.file), to.file);
  return JSON.stringify(relative.startsWith(".") ? relative : `./${relative}`);
}

/** One of the ways to read an expression. */
function reading(random, expression) {
  const shadow = random.pick(LOCAL_NAMES);
  const mayShadow = !expression.split(/[^\w$]/).includes(shadow);
  return random.pick([
    expression,
    expression,
    `typeof ${expression}`,
    isIdentifier(expression) ? `{ ${expression} }` : `[${expression}]`,
    mayShadow ? `((${shadow}) => [${shadow}, ${expression}])("shadow")` : expression,
    mayShadow ? `(function () { var ${shadow} = "inner"; return [${expression}, ${shadow}]; })()` : expression,
  ]);
}

function lazyImports(random, module) {
  return module.lazyTargets.map((target) => {
    const load = `await import(${random.pick(CHUNK_NAMES)}${requestFor(module, target)})`;
    const [name] = random.pick(importable(target)) ?? [];
    const label = `"m${module.id} loaded m${target.id}"`;
    const forms = target.isCommonJs ? [] : [`log(${label}, ${load})`];
    if (name !== undefined) forms.push(`log(${label}, ${member(`(${load})`, name)})`);
    if (name !== undefined) forms.push(`{ const { ${spelt(name)}: got } = ${load}; log(${label}, got); }`);
    return `later(async () => ${random.pick(forms)});`;
  });
}

/** Node can `require` an ES module once nothing is in mid-load, provided that none of its imports awaits. */
function lateRequires(random, module) {
  return module.lazyTargets.flatMap((target) => {
    const [name] = random.pick(importable(target)) ?? [];
    if (target.isCommonJs || name === undefined || [target, ...reach(target)].some(({ awaits }) => awaits)) return [];
    const read = member(`require(${requestFor(module, target)})`, name);
    return random.chance(0.5) ? `later(() => log("m${module.id} required m${target.id}", ${read}));` : [];
  });
}

function commonJsLines(random, module) {
  const label = `m${module.id}`;
  const names = [...module.exports.keys()].filter((name) => name !== "default");
  const assignments = names.map(
    (name) => `${random.pick(["exports", "module.exports"])}.${name} = "${label}.${name}";`,
  );
  if (names.length === 0 && random.chance(0.7)) {
    assignments.push(
      `const ${label} = 1; module.exports = ${random.pick([module.id + 1, `() => "${label}"`, `{ ${label} }`])};`,
    );
  }
  const requires = module.targets.map((target) => {
    const call = `require(${requestFor(module, target)})`;
    if (module.quiet) return `${call};`;
    return random.pick([`log("${label} required", ${call});`, `later(() => log("${label} required", ${call}));`]);
  });
  const effects = module.quiet ? [] : [`log("${label} runs", this === module.exports, outside);`];
  return [
    ...random.shuffle([...assignments, ...requires, ...effects]),
    ...lateRequires(random, module),
    ...lazyImports(random, module),
  ];
}

/** Import statements, and what they allow: reads that are safe at once, and reads for when all has run. */
function importsOf(random, module, freshName) {
  const statements = [];
  const now = [];
  const afterwards = [];
  for (const target of module.targets) {
    const from = requestFor(module, target);
    const isReady = target !== module && !reach(target).has(module);
    const use = (expression, own) => {
      afterwards.push(expression);
      if (isReady) now.push(expression);
      // These two exist before their module has run.
      else if (own?.kind === "var") now.push(expression);
      // Reading a function from a module that has not started starts it early: see docs/modules.md.
      else if (own?.kind === "function" && own.module === target) now.push(`typeof ${expression}`);
    };
    const choices = random.shuffle(importable(target)).slice(0, random.between(0, 3));
    if (choices.length === 0) statements.push(`import ${from};`);
    for (const [name, own] of choices) {
      const local = freshName();
      if (random.chance(0.3)) {
        statements.push(`import * as ${local} from ${from};`);
        use(member(local, name), own);
        if (!target.isCommonJs && random.chance(0.3)) use(local);
      } else {
        const clause = name === "default" && random.chance(0.7) ? local : `{ ${spelt(name)} as ${local} }`;
        statements.push(`import ${clause} from ${from};`);
        use(local, own);
      }
    }
  }
  return { statements, now, afterwards };
}

function exportLines(random, module, name, own, freshName, reads) {
  const local = freshName();
  const text = `"m${module.id}.${name}"`;
  const list = (expressions) =>
    `[${expressions.filter(() => random.chance(0.6)).map((item) => reading(random, item))}]`;
  const exported = `export { ${local} as ${spelt(name)} };`;
  if (own.target) {
    const from = requestFor(module, own.target);
    const [binding, whole] = own.kind === "forward" ? [`{ ${spelt(own.name)} as NAME }`, false] : ["* as NAME", true];
    const direct = `export ${binding.replace("NAME", () => spelt(name))} from ${from};`;
    const indirect = `import ${binding.replace("NAME", () => local)} from ${from}; ${exported}`;
    // Engines disagree on whether two such namespace exports of one module are the same binding.
    return [random.chance(0.6) || (whole && module.stars.length > 0) ? direct : indirect];
  }
  const declarations = {
    const: () => `const ${local} = ${random.pick([text, module.id, "null", "true"])};`,
    var: () => `var ${local} = ${text};`,
    counter: () => `let ${local} = ${module.id * 100};`,
    function: () => `function ${local}() { return ${text}; }`,
    class: () => `class ${local} { static id = ${text}; static self = ${local}.id; }`,
    object: () => `const { x: ${local} = { id: ${text} } } = {};`,
    probe: () => `const ${local} = () => ${list(reads.afterwards)};`,
    // A module that says it has no side effects may run later than Node would run it, or never.
    snapshot: () => `const ${local} = ${list(module.flagged ? [] : reads.now)};`,
  };
  const declaration = declarations[own.kind]();
  if (name === "default" && random.chance(0.6)) {
    if (own.kind === "const") return [`export default ${text};`];
    if (own.kind === "function") return [`export default ${declaration.replace(` ${local}`, "")}`];
    if (own.kind === "class") return [`export default ${declaration}`];
  }
  const lines = [local === name ? `export ${declaration}` : `${declaration} ${exported}`];
  if (own.kind === "counter" && !module.flagged) {
    const change = random.pick([`${local}++`, `${local} += 2`, `[${local}] = [${local} + 3]`]);
    lines[0] += ` later(() => { ${change}; });`;
  }
  return lines;
}

function esModuleLines(random, module) {
  const label = `m${module.id}`;
  const unused = random.shuffle(LOCAL_NAMES);
  const seesGlobal = unused.indexOf("outside") > 8;
  if (seesGlobal) unused.splice(unused.indexOf("outside"), 1);
  let extra = 0;
  const freshName = () => unused.shift() ?? `local${extra++}`;
  const reads = importsOf(random, module, freshName);
  const lines = [...reads.statements, ...module.stars.map((target) => `export * from ${requestFor(module, target)};`)];
  for (const [name, own] of module.exports) lines.push(...exportLines(random, module, name, own, freshName, reads));
  if (module.awaits) lines.push("await pause();");
  if (!module.quiet) {
    lines.push(`log("${label} runs", typeof this${seesGlobal ? ", outside" : ""});`);
    for (const expression of reads.now.filter(() => random.chance(0.6))) {
      lines.push(`log("${label} reads", ${reading(random, expression)});`);
    }
    for (const expression of reads.afterwards.filter(() => random.chance(0.7))) {
      lines.push(`later(() => log("${label} reads later", ${reading(random, expression)}));`);
    }
  }
  return random.shuffle([...lines, ...lazyImports(random, module)]);
}

function writeProgram(random, modules) {
  const files = { "pure/package.json": '{ "sideEffects": false }' };
  for (const module of modules) {
    const lines = module.isCommonJs ? commonJsLines(random, module) : esModuleLines(random, module);
    files[module.file] = [...lines, ...(module.isEntry ? ["finish();"] : []), ""].join("\n");
  }
  return files;
}

module.exports = { writeProgram };
