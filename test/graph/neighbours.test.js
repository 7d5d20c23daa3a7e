// The files of a folder share their answers, unless something can tell them apart.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { createProject } = require("../support/project");

/** Two files of one folder make the same request. */
async function answers(config, files = {}, request = "./value") {
  const importer = `export { default } from "${request}";`;
  const project = createProject({
    "index.js": 'import a from "./a.js"; import b from "./b.js"; console.log(a, b);',
    "a.js": importer,
    "b.js": importer,
    "value.js": 'export default "plain";',
    "other.js": 'export default "other";',
    "shout.js": "module.exports = (source) => source.replace('plain', 'PLAIN');",
    ...files,
  });
  await project.build(config(project));
  return project.run();
}

const rules = (...list) => ({ module: { rules: list } });

for (const [name, only, expected] of [
  ["first", /a\.js$/, (special) => `${special} plain`],
  ["second", /b\.js$/, (special) => `plain ${special}`],
]) {
  test(`a rule that asks for the issuer tells the ${name} importer from the other`, async () => {
    const config = (project) => rules({ test: /value/, issuer: only, loader: project.path("shout.js") });
    assert.equal(await answers(config), expected("PLAIN"));
  });

  test(`so does a rule's own resolve for the ${name}`, async () => {
    const config = () => rules({ test: only, resolve: { alias: { "./value": "./other" } } });
    assert.equal(await answers(config), expected("other"));
  });

  test(`so does a layer for the ${name}`, async () => {
    const config = (project) => ({
      ...rules({ test: only, layer: "loud" }, { test: /value/, issuerLayer: "loud", loader: project.path("shout.js") }),
      experiments: { layers: true },
    });
    assert.equal(await answers(config), expected("PLAIN"));
  });

  test(`so does an externals function for the ${name}`, async () => {
    const decide = ({ request, contextInfo }, done) =>
      request === "./value" && only.test(contextInfo.issuer) ? done(null, "var 'outside'") : done();
    assert.equal(await answers(() => ({ externals: ["unused", decide] })), expected("outside"));
  });

  test(`so does a resolver plugin for the ${name}`, async () => {
    const apply = (resolver) =>
      resolver.getHook("described-resolve").tapAsync("test", (request, context, done) => {
        if (request.request !== "./value" || !only.test(request.context.issuer)) return done();
        resolver.doResolve(resolver.getHook("resolve"), { ...request, request: "./other" }, null, context, done);
      });
    assert.equal(await answers(() => ({ resolve: { plugins: [{ apply }] } })), expected("other"));
  });

  test(`so does a plugin that changes the ${name}'s request`, async () => {
    const { NormalModuleReplacementPlugin } = require("vinyl-pack");
    const change = (data) => only.test(data.contextInfo.issuer) && (data.request = "./other");
    const config = () => ({ plugins: [new NormalModuleReplacementPlugin(/^\.\/value$/, change)] });
    assert.equal(await answers(config), expected("other"));
  });
}

test("an import and a require of one name may lead to different files", async () => {
  const files = {
    "b.js": 'module.exports = require("dual");',
    "node_modules/dual/package.json": { exports: { import: "./a.mjs", require: "./b.js" } },
    "node_modules/dual/a.mjs": 'export default "imported";',
    "node_modules/dual/b.js": 'module.exports = "required";',
  };
  assert.equal(await answers(() => ({}), files, "dual"), "imported required");
});

test("only TypeScript may write .js for a .ts file, also beside a script", async () => {
  const importer = 'export { default } from "./value.js";';
  const project = createProject({
    "index.js": 'import "./a.ts"; import "./b.js";',
    "a.ts": importer,
    "b.js": importer,
    "value.ts": "export default 1;",
    "same.js": "module.exports = (source) => source;",
    "tsconfig.json": {},
  });
  for (const test of [/\.ts$/, /[ab]\.[jt]s$/]) {
    const stats = await project.tryBuild(rules({ test, loader: project.path("same.js") }));
    assert.deepEqual(
      stats.toJson().errors.map(({ moduleName }) => moduleName),
      ["./b.js"],
    );
  }
});
