// Builds that keep modules whole table the names of `export *` at once. Searching for each name is the reference.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const fc = require("fast-check");
const { findEveryHop, starHopOf } = require("../../dist/lib/link/bindings");
const { createNodes } = require("../../dist/lib/link/node");
const { orderNodes } = require("../../dist/lib/link/order");
const { scan } = require("../../dist/lib/scan");
const { plainScanOptions } = require("../../dist/lib/scan/options");

const NAMES = ["a", "b", "c", "default"];
const COUNT = 6;

const later = fc.integer({ min: 1, max: COUNT - 1 });
const shape = fc.record({
  // How far on the module is that it draws on. Past the end is a script, and -1 makes a cycle.
  stars: fc.array(fc.oneof({ arbitrary: later, weight: 12 }, fc.constant(-1)), { maxLength: 3 }),
  exports: fc.uniqueArray(fc.tuple(fc.constantFrom(...NAMES), fc.option(later, { freq: 2 })), {
    selector: ([name]) => name,
    maxLength: 2,
  }),
});

function nodesOf(shapes) {
  const sources = shapes.map(({ stars, exports }, at) => {
    const from = (step) => `from "${Math.min(Math.max(at + step, 0), COUNT)}";`;
    const named = exports.map(([name, step]) =>
      step ? `export { ${name} } ${from(step)}` : `let _${name}; export { _${name} as ${name} };`,
    );
    return ["export {};", ...stars.map((step) => `export * ${from(step)}`), ...named].join("");
  });
  const options = plainScanOptions("javascript/auto");
  const modules = [...sources, "exports.a = 1;"].map((source) => ({ facts: scan(source, options) }));
  for (const module of modules) module.targets = module.facts.requests.map(({ request }) => modules[request]);
  return [...createNodes(modules).values()];
}

const hopsOf = (nodes) =>
  nodes.flatMap((node) =>
    NAMES.filter((name) => node.exportedSymbol(name) < 0).map((name) => {
      const hop = starHopOf(node, name);
      return hop && [hop.request, nodes.indexOf(hop.declarer), hop.ambiguous];
    }),
  );

test("the table of a module's export * names holds what searching for each one finds", () => {
  let tabled = 0;
  const property = fc.property(fc.array(shape, { minLength: COUNT, maxLength: COUNT }), (shapes) => {
    const nodes = nodesOf(shapes);
    for (const node of orderNodes(nodes)) if (node.facts.stars.length > 0) findEveryHop(node);
    const searched = nodesOf(shapes);
    const [ours, theirs] = [hopsOf(nodes), hopsOf(searched)];
    if (nodes.some((node) => node.hasEveryHop)) tabled += ours.filter(Boolean).length;
    // In a cycle, who is found to supply a contested name depends on where the first search began.
    const view = nodes.some((node) => node.cycle >= 0) ? Boolean : (hop) => hop;
    assert.deepEqual(ours.map(view), theirs.map(view));
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.STAR_RUNS ?? 1500) });
  assert.ok(tabled > 1000, `only ${tabled} names were tabled`);
});
