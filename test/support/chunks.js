// Projects whose modules can be found again in the output, and whose entries print what they loaded.
const assert = require("node:assert/strict");
const { createProject } = require("./project");

/** A module whose default export names it and all that it imports. `size` pads it to about that many bytes. */
function marked(name, imports = [], size = 0) {
  const lines = imports.map((request, index) => `import i${index} from "${request}";`);
  const value = [`"<${name}>"`, ...imports.map((_, index) => `i${index}`)].join(" + ");
  return `${lines.join("\n")}\nexport default ${value};\n//${".".repeat(size)}\n`;
}

/** An entry that prints the default exports of its static imports, and then of these `import()` arguments. */
function printer(imports, lazy = []) {
  const lines = imports.map((request, index) => `import i${index} from "${request}";`);
  const values = [
    ...imports.map((_, index) => `i${index}`),
    ...lazy.map((argument) => `(await import(${argument})).default`),
  ];
  return `${lines.join("\n")}\n(async () => console.log([${values}].join(" ")))();\n`;
}

const named = (name, request = `./${name}`) => `/* webpackChunkName: "${name}" */ "${request}"`;

/** Builds, and gives the project with `layout`: for each script, the marked modules in it. */
async function buildChunks(files, config = {}) {
  const project = createProject(files);
  await project.build({ ...config, output: { filename: "[name].js", ...config.output } });
  const marksIn = (file) => [...project.read(`dist/${file}`).matchAll(/["`]<([\w-]+)>["`]/g)].map(([, name]) => name);
  const scripts = project.list().filter((file) => file.endsWith(".js"));
  project.layout = Object.fromEntries(scripts.map((file) => [file.slice(0, -3), marksIn(file).sort().join(" ")]));
  return project;
}

async function assertBuildFails(files, config, message) {
  const stats = await createProject(files).tryBuild(config);
  assert.ok(stats.hasErrors());
  assert.match(stats.toString("errors-only"), message);
}

module.exports = { assertBuildFails, buildChunks, marked, named, printer };
