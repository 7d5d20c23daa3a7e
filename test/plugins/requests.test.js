const assert = require("node:assert/strict");
const { test } = require("node:test");
const webpack = require("vinyl-pack/webpack");
const { messagesOf } = require("../support/options");
const { createProject } = require("../support/project");

const LOCALES = Object.fromEntries(
  ["de", "fr", "nl"].map((name) => [`locale/${name}.js`, `module.exports = "${name}-text"`]),
);
const ASK =
  'for (const name of ["de", "fr", "nl"]) try { console.log(require("./locale/" + name)); } catch { console.log("-"); }';

test("IgnorePlugin leaves out requests and contexts, in both spellings", async () => {
  const project = createProject({
    ...LOCALES,
    "index.js": `${ASK} try { require("absent"); } catch (e) { console.log(e.code); }`,
  });
  await project.build({
    plugins: [
      new webpack.IgnorePlugin(/^\.\/locale$/, /project-/),
      new webpack.IgnorePlugin({ checkResource: (request) => request === "absent" }),
    ],
  });
  assert.equal(project.run(), "-\n-\n-\nMODULE_NOT_FOUND");
});

test("ContextReplacementPlugin narrows, moves or lists a context", async () => {
  const project = createProject({ ...LOCALES, "other/de.js": 'module.exports = "other"', "index.js": ASK });
  const cases = [
    [[/(de|nl)$/], "de-text\n-\nnl-text"],
    [[project.path("other"), false, /de$/], "other\n-\n-"],
    [[project.dir, { "./fr": "./locale/nl.js" }], "-\nnl-text\n-"],
    [[(context) => Object.assign(context, { regExp: /fr$/ })], "-\nfr-text\n-"],
  ];
  for (const [changes, expected] of cases) {
    await project.build({ plugins: [new webpack.ContextReplacementPlugin(/locale$/, ...changes)] });
    assert.equal(project.run(), expected);
  }
  await project.build({ plugins: [new webpack.ContextExclusionPlugin(/fr/)] });
  assert.equal(project.run(), "de-text\n-\nnl-text");
});

test("NormalModuleReplacementPlugin swaps a request or a resolved file", async () => {
  const project = createProject({
    ...LOCALES,
    "index.js": 'console.log(require("./locale/LANGUAGE"), require("./locale/fr"))',
  });
  await project.build({
    plugins: [
      new webpack.NormalModuleReplacementPlugin(
        /LANGUAGE/,
        (data) => (data.request = data.request.replace("LANGUAGE", "de")),
      ),
      new webpack.NormalModuleReplacementPlugin(/fr\.js$/, "./nl.js"),
    ],
  });
  assert.equal(project.run(), "de-text nl-text");
});

test("ExternalsPlugin, the entry plugins and LoaderOptionsPlugin", async () => {
  const project = createProject({
    "index.js": 'console.log(require("./loader!./a.txt"), require("./loader!./b.md"), require("root"))',
    "first.js": 'console.log("first")',
    "extra.js": 'console.log("extra")',
    "loader.js": "module.exports = function () { return `module.exports = ${this.level}`; }",
    "a.txt": "",
    "b.md": "",
  });
  await project.build({
    plugins: [
      new webpack.ExternalsPlugin("var", { root: "Math.SQRT2.toFixed(1)" }),
      new webpack.LoaderOptionsPlugin({ test: /\.txt$/, level: 3 }),
      new webpack.EntryPlugin(project.dir, "./first.js"),
      new webpack.SingleEntryPlugin(project.dir, "./extra.js", "single"),
      new webpack.MultiEntryPlugin(project.dir, ["./extra.js", "./index.js"], "multi"),
    ],
  });
  assert.equal(project.run(), "first\n3 undefined 1.4");
  assert.equal(project.run("dist/single.js"), "first\nextra");
  assert.equal(project.run("dist/multi.js"), "first\nextra\n3 undefined 1.4");
});

test("PrefetchPlugin builds a module that no bundle gets", async () => {
  const project = createProject({
    "index.js": "console.log(1)",
    "sub/early.js": 'console.log("EARLY")',
    "broken.js": "let let",
  });
  await project.build({ plugins: [new webpack.PrefetchPlugin(project.path("sub"), "./early.js")] });
  assert.doesNotMatch(project.read("dist/main.js"), /EARLY/);
  const stats = await project.tryBuild({
    plugins: [new webpack.PrefetchPlugin(project.dir, "./absent"), new webpack.PrefetchPlugin("./broken.js")],
  });
  assert.equal(messagesOf(stats, "errors").length, 2);
});
