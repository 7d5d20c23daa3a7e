// webpack-dev-middleware and webpack-hot-middleware under Express, and vue-loader's hot reload through them.
const assert = require("node:assert/strict");
const { once } = require("node:events");
const { test } = require("node:test");
const express = require("express");
const HtmlPlugin = require("html-webpack-plugin");
const webpack = require("vinyl-pack/webpack");
const { browserTest } = require("../support/browser");
const { eventually } = require("../support/compiler");
const { createProject } = require("../support/project");

async function serve(t, config) {
  const compiler = webpack(config);
  const files = require("webpack-dev-middleware")(compiler, { stats: "none" });
  const updates = require("webpack-hot-middleware")(compiler, { log: false });
  const server = express().use(files).use(updates).listen(0, "127.0.0.1");
  t.after(async () => {
    updates.close();
    server.close().closeAllConnections();
    await new Promise((resolve) => files.close(resolve));
    await new Promise((resolve) => compiler.close(resolve));
  });
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

const hotConfig = (project, { plugins = [], ...config } = {}) =>
  project.config({
    target: "web",
    entry: ["webpack-hot-middleware/client", "./index.js"],
    output: { publicPath: "/" },
    infrastructureLogging: { level: "error" },
    plugins: [new HtmlPlugin(), new webpack.HotModuleReplacementPlugin(), ...plugins],
    ...config,
  });

async function openConnected(page, url) {
  const connected = page.waitForEvent("console", {
    predicate: (message) => message.text().includes("[HMR] connected"),
    timeout: 120_000,
  });
  await Promise.all([page.goto(url, { timeout: 120_000 }), connected]);
}

test("webpack-dev-middleware serves each configuration from memory, and follows edits", async (t) => {
  const project = createProject({ "index.js": 'console.log("one")' });
  const config = (name) => project.config({ output: { path: project.path("dist", name), publicPath: `/${name}/` } });
  const url = await serve(t, [config("a"), config("b")]);
  const output = async (name) =>
    project.write({ "got.js": await (await fetch(`${url}/${name}/main.js`)).text() }).run("got.js");
  assert.deepEqual([await output("a"), await output("b"), project.list()], ["one", "one", []]);
  project.write({ "index.js": 'console.log("two")' });
  await eventually(async () => assert.equal(await output("b"), "two"));
});

browserTest("webpack-hot-middleware updates a page in place, and shows an error", async (page, t) => {
  const project = createProject({
    "index.js": `import { word } from "./word.js";
      window.words = [word];
      module.hot.accept("./word.js", () => window.words.push(word));`,
    "word.js": 'export const word = "one";',
  });
  await openConnected(page, await serve(t, hotConfig(project)));
  project.write({ "word.js": 'export const word = "two";' });
  await eventually(async () => assert.deepEqual(await page.evaluate(() => window.words), ["one", "two"]));
  project.write({ "word.js": "export const const" });
  await eventually(async () =>
    assert.match(await page.innerText("#webpack-hot-middleware-clientOverlay"), /word\.js:1:14/),
  );
});

const component = (label, colour) => `<template><button @click="count++">${label} {{ count }}</button></template>
  <script>export default { data: () => ({ count: 0 }) };</script>
  <style scoped lang="less">@colour: ${colour}; button { color: @colour; }</style>`;

const VUES = [
  {
    loader: "vue-loader",
    mount:
      'import { createApp } from "vue"; createApp(App).mount(document.body.appendChild(document.createElement("div")));',
    styles: "style-loader",
  },
  {
    loader: "vue-loader15",
    mount:
      'import Vue from "vue"; new Vue({ render: (h) => h(App) }).$mount(document.body.appendChild(document.createElement("div")));',
    styles: "vue-style-loader",
    vue: "vue2",
  },
];

for (const { loader, mount, styles, vue = "vue" } of VUES) {
  browserTest(`${loader} builds a component, and hot reload keeps its state`, async (page, t) => {
    const project = createProject({
      "index.js": `import App from "./App.vue"; ${mount}`,
      "App.vue": component("one", "rgb(1, 1, 1)"),
    });
    const { VueLoaderPlugin } = require(loader);
    const rules = [
      { test: /\.vue$/, loader },
      { test: /\.less$/, use: [styles, "css-loader", "less-loader"] },
    ];
    // vue-loader 15 takes its compiler from the project's own Vue.
    require("node:fs").mkdirSync(project.path("node_modules"));
    const folder = require("node:path").dirname(require.resolve(`${vue}/package.json`));
    require("node:fs").symlinkSync(folder, project.path("node_modules/vue"), "junction");
    await openConnected(
      page,
      await serve(t, hotConfig(project, { module: { rules }, plugins: [new VueLoaderPlugin()] })),
    );
    const shows = (...expected) =>
      eventually(async () =>
        assert.deepEqual(await page.$eval("button", (it) => [it.textContent, getComputedStyle(it).color]), expected),
      );
    await page.click("button");
    await shows("one 1", "rgb(1, 1, 1)");
    project.write({ "App.vue": component("two", "rgb(2, 2, 2)") });
    await shows("two 1", "rgb(2, 2, 2)");
  });
}
