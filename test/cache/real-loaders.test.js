const assert = require("node:assert/strict");
const { test } = require("node:test");
const { createProject } = require("../support/project");
const { close, sleep, webpack } = require("../support/rebuilds");

test("with Less, extracted CSS, Vue and a page, reused work gives what a cold build gives", async () => {
  const project = createProject({
    "index.js": `import "./theme.less"; import App from "./app.vue"; console.log(App);`,
    "theme.less": `@import "./colors"; body { color: @ink; background: url(./dot.png) }`,
    "colors.less": "@ink: red;",
    "dot.png": Buffer.alloc(9000, 255),
    "app.vue": `<template><p>one</p></template><script>export default {};</script><style scoped>p { order: 1 }</style>`,
    "page.html": "<title>one</title>",
  });
  const build = async (name, cache) => {
    const Extract = require("mini-css-extract-plugin");
    const Html = require("html-webpack-plugin");
    const { VueLoaderPlugin } = require("vue-loader");
    const rules = [
      { test: /\.vue$/, loader: "vue-loader" },
      { test: /\.(le|c)ss$/, use: [Extract.loader, "css-loader", "less-loader"] },
    ];
    const plugins = [new Extract(), new VueLoaderPlugin(), new Html({ template: "./page.html" })];
    const compiler = webpack(
      project.config({ name, cache, target: "web", externals: { vue: "Vue" }, module: { rules }, plugins }),
    );
    const result = await compiler.build();
    assert.equal(result.stats.toString("errors-warnings").includes("ERROR"), false, result.stats.toString());
    // Left open, it shares only its disk cache.
    await (name === "disk" ? sleep(1) : close(compiler));
    return Object.fromEntries(result.files().map((file) => [file.relative, file.contents.toString("latin1")]));
  };
  const edits = [
    {},
    {},
    { "colors.less": "@ink: blue;" },
    { "app.vue": project.read("app.vue").replace("order: 1", "order: 2").replace("one", "two") },
    { "page.html": "<title>two</title>", "dot.png": Buffer.alloc(9000, 254) },
  ];
  let cold;
  for (const edit of edits) {
    project.write(edit);
    const reused = [
      await build("memory"),
      await build("disk", { type: "filesystem", cacheDirectory: project.path(".cache") }),
    ];
    cold = await build("cold", false);
    assert.deepEqual(reused, [cold, cold]);
  }
  assert.match(cold["main.css"], /blue[^]*order: 2/);
  assert.match(cold["index.html"], /two/);
});
