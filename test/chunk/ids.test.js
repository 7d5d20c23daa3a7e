const assert = require("node:assert/strict");
const { test } = require("node:test");
const { createProject } = require("../support/project");

const range = (count) => Array.from({ length: count }, (_, index) => index);
const modules = (folder, count) =>
  Object.fromEntries(range(count).map((id) => [`${folder}/${id}.js`, "module.exports = module.id;"]));
const requiring = (folder, count) => `[${range(count).map((id) => `require("${folder}/${id}")`)}]`;

for (const [moduleIds, shape] of [
  ["named", /^"\.\/app\/\d+\.js"$/],
  ["deterministic", /^\d{1,3}$/],
  ["natural", /^\d\d?$/],
  ["size", /^\d\d?$/],
  ["hashed", /^"[a-z]\w{3}"$/i],
]) {
  test(`moduleIds: "${moduleIds}" gives each module an id of its own`, async () => {
    const index = `console.log(JSON.stringify(${requiring("./app", 80)}));`;
    const project = createProject({ ...modules("app", 80), "index.js": index });
    await project.build({ optimization: { moduleIds } });
    const ids = JSON.parse(project.run());
    assert.equal(new Set(ids).size, 80);
    for (const id of ids) assert.match(JSON.stringify(id), shape);
  });
}

test("a vendor chunk keeps its name however the application grows", async () => {
  const project = createProject({ ...modules("node_modules/lib", 60), ...modules("app", 300) });
  const vendorFileWith = async (count) => {
    const lazy = range(count / 10).map((id) => `import("./app/${299 - id}");`);
    project.write({
      "index.js": `${lazy.join("")}console.log(${requiring("./app", count)}, ${requiring("lib", 60)});`,
    });
    const splitChunks = { chunks: "all", cacheGroups: { vendor: { test: /node_modules/, enforce: true } } };
    const output = { path: project.path(`dist-${count}`), filename: "[name].[contenthash].js" };
    await project.build({ mode: "production", output, optimization: { splitChunks } });
    const sizeOf = (file) => (file.startsWith("main") ? 0 : project.read(`dist-${count}/${file}`).length);
    return project.list(`dist-${count}`).sort((a, b) => sizeOf(b) - sizeOf(a))[0];
  };
  assert.equal(await vendorFileWith(250), await vendorFileWith(10));
});

test("named chunk ids differ even where only letter case or punctuation tells the files apart", async () => {
  const project = createProject({
    "a/b.js": "export default 1;",
    "a_B.js": "export default 2;",
    "index.js": 'Promise.all([import("./a/b"), import("./a_B")]).then(([x, y]) => console.log(x.default, y.default));',
  });
  await project.build();
  assert.equal(new Set(project.list().map((name) => name.toLowerCase())).size, 3);
  assert.equal(project.run(), "1 2");
});

test("a lazy chunk's number never meets an entry's name", async () => {
  const project = createProject({ "index.js": 'import("./lazy");', "lazy.js": 'console.log("lazy");' });
  await project.build({ entry: { 1: "./index.js" }, optimization: { chunkIds: "natural" } });
  assert.equal(project.run("dist/1.js"), "lazy");
});

test("records keep the ids that a new import would shift", async () => {
  const project = createProject(modules("app", 3));
  const idsOf = async (...requests) => {
    project.write({ "index.js": `console.log(${requests.map((request) => `require("./app/${request}")`)});` });
    await project.build({
      cache: false,
      recordsPath: project.path("records.json"),
      optimization: { moduleIds: "natural" },
    });
    return project.run();
  };
  assert.equal(await idsOf(1, 2), "1 2");
  assert.equal(await idsOf(0, 1, 2), "4 1 2");
});
