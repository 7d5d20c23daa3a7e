const assert = require("node:assert/strict");
const { test } = require("node:test");
const fc = require("fast-check");
const { REMOTE_CONTROL, hotCompiler, startProgram } = require("../support/hot");
const { createProject } = require("../support/project");

const COUNT = 7;
const EDITS = Number(process.env.HOT_EDITS ?? 25);

/** For each module after it: whether a module leaves it alone, imports it, or imports it lazily. */
const links = fc.array(fc.constantFrom("none", "none", "static", "lazy"), { minLength: COUNT, maxLength: COUNT });
const edits = fc.record({ index: fc.noBias(fc.nat(COUNT - 1)), links, follows: fc.noBias(fc.nat(2 ** COUNT - 1)) });

const targetsOf = (module, index, kind) =>
  module.links.flatMap((link, target) => (link === kind && target > index ? [target] : []));

/** `describe(follows)` spells out the versions below a module, through the lazy imports that the bits allow. */
function sourceOf(module, index) {
  const statics = targetsOf(module, index, "static");
  const parts = [
    ...statics.map((target) => `await m${target}(follows)`),
    ...targetsOf(module, index, "lazy").map(
      (target) => `follows & ${1 << target} ? await (await import("./m${target}")).default(follows) : "-"`,
    ),
  ];
  return `${statics.map((target) => `import m${target} from "./m${target}";`).join("")}
    export default async (follows) => "${index}v${module.version}(" + [${parts}] + ")";`;
}

function expected(modules, index, follows) {
  const below = (target) => expected(modules, target, follows);
  const lazy = targetsOf(modules[index], index, "lazy").map((target) =>
    follows & (1 << target) ? below(target) : "-",
  );
  return `${index}v${modules[index].version}(${[...targetsOf(modules[index], index, "static").map(below), ...lazy]})`;
}

const vendor = { test: /m[56]/, name: "vendor", enforce: true };
const CONFIGS = {
  "split initial chunks": { optimization: { splitChunks: { chunks: "all", minSize: 0, cacheGroups: { vendor } } } },
  "ES modules": {
    target: "node20",
    experiments: { outputModule: true },
    output: { module: true },
    optimization: { runtimeChunk: true },
  },
  "numbered chunks": {
    output: { chunkFilename: "[id].[contenthash].js" },
    optimization: { chunkIds: "deterministic", splitChunks: { minSize: 0 } },
  },
};

for (const [seed, [title, config]] of Object.entries(CONFIGS).entries()) {
  test(`${title}: after each random edit, a program with some chunks loaded runs the new code`, async (t) => {
    const modules = fc.sample(links, { seed, numRuns: COUNT }).map((each) => ({ links: each, version: 0 }));
    const project = createProject({
      "index.js": `import m0 from "./m0"; globalThis.describe = (follows) => m0(follows); import.meta.webpackHot.accept("./m0"); ${REMOTE_CONTROL}`,
      ...Object.fromEntries(modules.map((module, index) => [`m${index}.js`, sourceOf(module, index)])),
    });
    const { edit } = hotCompiler(t, project, config);
    await edit();
    const run = await startProgram(t, project, config.output?.module && "dist/main.mjs");
    for (const [step, { index, links, follows }] of fc.sample(edits, { seed, numRuns: EDITS }).entries()) {
      modules[index] = { links, version: step + 1 };
      await edit({ [`m${index}.js`]: sourceOf(modules[index], index) });
      assert.equal(
        await run(`hot.check(true).then(() => describe(${follows}))`),
        expected(modules, 0, follows),
        `edit ${step}`,
      );
    }
  });
}
