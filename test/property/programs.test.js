// Random programs must do the same bundled as they do in Node. `SEEDS=1000-1999 npm test programs` tries others.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { MODES, createProject } = require("../support/project");
const { planProgram } = require("./plan");
const { createRandom } = require("./random");
const { writeProgram } = require("./write-program");

const [first, last = first] = (process.env.SEEDS ?? "0-59").split("-").map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);

function chunkingFor(random) {
  const { optimize } = require("vinyl-pack/webpack");
  const everything = { chunks: "all", minSize: 0 };
  const odd = { test: /[13579]\.[cm]js$/, name: "odd", enforce: true };
  return {
    plugins: random.pick([
      [],
      [],
      [],
      [new optimize.LimitChunkCountPlugin({ maxChunks: random.between(1, 4) })],
      [new optimize.MinChunkSizePlugin({ minChunkSize: 800 })],
    ]),
    optimization: {
      runtimeChunk: random.pick([false, false, "single", "multiple"]),
      moduleIds: random.pick([undefined, "natural", "size", "hashed"]),
      chunkIds: random.pick([undefined, "natural", "size"]),
      splitChunks: random.pick([
        false,
        { minSize: 0 },
        everything,
        { ...everything, maxSize: 600 },
        { ...everything, maxAsyncRequests: 2, maxInitialRequests: 2 },
        { ...everything, cacheGroups: { odd } },
      ]),
    },
  };
}

function generate(project, seed, shape, configure) {
  const random = createRandom(seed);
  const modules = planProgram(random, shape);
  const files = writeProgram(random, modules);
  project.write(Object.fromEntries(Object.entries(files).map(([name, text]) => [`${seed}/${name}`, text])));
  const entries = modules.filter(({ isEntry }) => isEntry).map(({ file }) => `./${file}`);
  return { seed, files, entries, config: configure(random) };
}

async function compareWithNode(shape, configure) {
  const project = createProject();
  const programs = seeds.map((seed) => generate(project, seed, shape, configure));
  for (const { seed, entries, config } of programs) {
    for (const mode of MODES) {
      const context = project.path(`${seed}`);
      await project.build({ ...config, mode, context, entry: { ...entries }, output: { path: `${context}/${mode}` } });
    }
  }

  const failures = [];
  for (let entry = 0; entry < shape.entryCount; entry++) {
    // One process runs one entry of every program, so that each starts with none of its modules loaded.
    const logsOf = (fileOf) => {
      const files = programs.map((program) => project.path(`${program.seed}`, fileOf(program)));
      return JSON.parse(project.run(require.resolve("./run-programs"), ...files));
    };
    const expected = logsOf(({ entries }) => entries[entry]);
    expected.forEach((lines, index) => assert.doesNotMatch(lines.at(-1), /^THROWS/, `seed ${programs[index].seed}`));
    for (const mode of MODES) {
      logsOf(() => `${mode}/${entry}.js`).forEach((actual, index) => {
        if (`${actual}` !== `${expected[index]}`)
          failures.push({ ...programs[index], mode, actual, wanted: expected[index] });
      });
    }
  }
  if (failures.length === 0) return;
  const [{ seed, mode, files, actual, wanted }] = failures;
  const sources = Object.entries(files).map(([name, text]) => `// ${name}\n${text}`);
  const all = failures.map((failure) => `${failure.seed} (${failure.mode})`).join(", ");
  console.error(`These seeds differ: ${all}\nThe program of seed ${seed} (${mode}):\n${sources.join("\n")}`);
  assert.deepEqual(actual, wanted);
}

test("a random module graph behaves as it does in Node, in both modes", () =>
  compareWithNode({ entryCount: 1, lazy: 0 }, (random) => ({ devtool: random.pick([false, false, "eval"]) })));

test("so does one with split points and two entries, however it is chunked", () =>
  compareWithNode({ entryCount: 2, lazy: 0.35 }, chunkingFor));
