// Plugins from npm that add to the output or change it, unmodified.
require("vinyl-pack/register");
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { browserTest, serveFolder } = require("../support/browser");
const { compilerFor, run } = require("../support/compiler");
const { createProject } = require("../support/project");

const PIXEL = Buffer.from("R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7", "base64");
const hello = (files) => createProject({ "index.js": 'console.log("hello")', ...files });

browserTest("html-webpack-plugin makes several pages from templates, each with its own chunks", async (page, t) => {
  const HtmlPlugin = require("html-webpack-plugin");
  const project = createProject({
    "home.js": 'import "./home.css"; import("./lazy.js").then((lazy) => (window.ran = lazy.word));',
    "home.css": "h1 { color: rgb(1, 2, 3) }",
    "lazy.js": 'export const word = "home";',
    "about.js": 'window.ran = "about";',
    "home.ejs": "<h1><%= htmlWebpackPlugin.options.title %></h1><img src=\"<%= require('./pixel.gif') %>\">",
    "about.html": '<h1>About</h1><img src="./pixel.gif">',
    "pixel.gif": PIXEL,
  });
  await project.build({
    mode: "production",
    target: "web",
    entry: { home: "./home.js", about: "./about.js" },
    output: { filename: "js/[name].[contenthash:8].js" },
    optimization: { runtimeChunk: "single" },
    module: { rules: [{ test: /\.html$/, loader: "html-loader" }] },
    plugins: [
      new HtmlPlugin({ template: "home.ejs", title: "Home", chunks: ["home"] }),
      new HtmlPlugin({ template: "about.html", filename: "pages/about.html", chunks: ["about"], hash: true }),
      new HtmlPlugin({ filename: "plain.html", title: "Plain", chunks: [] }),
    ],
  });
  const url = await serveFolder(t, project.path("dist"));
  const visit = async (name) => {
    await page.goto(`${url}/${name}`);
    await page.waitForFunction(() => window.ran);
    return page.evaluate(() => {
      const heading = document.querySelector("h1");
      return [window.ran, heading.textContent, getComputedStyle(heading).color, document.images[0].naturalWidth];
    });
  };
  assert.deepEqual(await visit("index.html"), ["home", "Home", "rgb(1, 2, 3)", 1]);
  assert.deepEqual(await visit("pages/about.html"), ["about", "About", "rgb(0, 0, 0)", 1]);
  assert.match(project.read("dist/plain.html"), /<title>Plain<\/title>/);
});

test("html-webpack-plugin follows edits to its template, from the disk or the pipe, and reports a broken one", async (t) => {
  const project = hello({ "page.ejs": "<p>one</p>" });
  const plugins = [new (require("html-webpack-plugin"))({ template: "page.ejs" })];
  const compiler = compilerFor(t, project, { target: "web", plugins });
  const pageOf = async (input) =>
    String((await compiler.build(input)).files().find((file) => file.extname === ".html").contents);
  assert.match(await pageOf(), /one/);
  project.write({ "page.ejs": "<p>two</p>" });
  assert.match(await pageOf(), /two/);
  assert.match(
    await pageOf({ piped: [{ path: project.path("page.ejs"), contents: Buffer.from("<p>piped</p>") }] }),
    /piped/,
  );
  project.write({ "page.ejs": "<%= require('./missing') %>" });
  assert.match((await run(compiler)).toString(), /Child compilation failed[^]*missing/);
  project.write({ "page.ejs": "<p>mended</p>" });
  assert.match(await pageOf(), /mended/);
});

test("html-webpack-plugin keeps no chain of old builds alive", () => {
  const project = hello();
  project.write({
    "build.js": `const plugins = [new (require("html-webpack-plugin"))({ template: "page.ejs" })];
      const compiler = require(${JSON.stringify(require.resolve("vinyl-pack/webpack"))})({ ...${JSON.stringify(project.config())}, plugins });
      (async () => {
        const builds = [];
        for (let edit = 0; edit < 6; edit++) {
          require("fs").writeFileSync("page.ejs", "x".repeat(edit));
          builds.push(new WeakRef((await compiler.build()).stats.compilation));
        }
        await new Promise(setImmediate);
        gc();
        console.log(builds.slice(1, 4).filter((build) => build.deref()).length);
      })();`,
  });
  assert.equal(project.run("--expose-gc", "build.js"), "0");
});

test("clean-webpack-plugin removes old output, and then stale files", async (t) => {
  const { CleanWebpackPlugin } = require("clean-webpack-plugin");
  const project = hello({ "dist/old.txt": "" });
  const plugins = [new CleanWebpackPlugin({ dry: false, dangerouslyAllowCleanPatternsOutsideProject: true })];
  const compiler = compilerFor(t, project, { output: { filename: "[contenthash].js" }, plugins });
  await run(compiler);
  project.write({ "index.js": 'console.log("edited")' });
  await run(compiler);
  assert.equal(project.list().length, 1);
  assert.equal(project.run(`dist/${project.list()[0]}`), "edited");
});

test("copy-webpack-plugin copies bytes, transforms, and sees edits", async (t) => {
  const project = hello({ "public/img/pixel.gif": PIXEL, "note.txt": "quiet" });
  const patterns = [
    "public",
    { from: "note.txt", to: "[name].[contenthash:4][ext]", transform: (text) => String(text).toUpperCase() },
  ];
  const compiler = compilerFor(t, project, { plugins: [new (require("copy-webpack-plugin"))({ patterns })] });
  assert.match((await run(compiler)).toString(), /img\/pixel\.gif .*\[copied\]/);
  assert.deepEqual(fs.readFileSync(project.path("dist/img/pixel.gif")), PIXEL);
  project.write({ "note.txt": "edited" });
  await run(compiler);
  const notes = project.list().filter((name) => /^note\.\w{4}\.txt$/.test(name));
  assert.deepEqual(notes.map((name) => project.read(`dist/${name}`)).sort(), ["EDITED", "QUIET"]);
});

test("webpack-manifest-plugin maps every name to the file that was written", async () => {
  const { WebpackManifestPlugin } = await import("webpack-manifest-plugin");
  const project = createProject({
    "index.js":
      'require("./a.gif"); require("file-loader!./b.bin"); import(/* webpackChunkName: "lazy" */ "./lazy.js");',
    "lazy.js": 'console.log("lazy")',
    "a.gif": PIXEL,
    "b.bin": "bytes",
  });
  const output = { filename: "[name].[contenthash].js", publicPath: "dist/" };
  await project.build({ devtool: "source-map", output, plugins: [new WebpackManifestPlugin()] });
  const manifest = JSON.parse(project.read("dist/manifest.json"));
  assert.deepEqual(Object.keys(manifest).sort(), [
    "a.gif",
    "b.bin",
    "lazy.js",
    "lazy.js.map",
    "main.js",
    "main.js.map",
  ]);
  assert.equal(project.read(manifest["b.bin"]), "bytes");
  assert.equal(project.run(manifest["main.js"]), "lazy");
});

test("terser-webpack-plugin minifies with its own options, with licences and maps", async () => {
  const TerserPlugin = require("terser-webpack-plugin");
  const project = hello({
    "index.js": '/*! my licence */ process.title = "kept";\nconsole.info("dropped");\nthrow new Error("here");',
  });
  const build = async (pure_funcs) => {
    const minimizer = [new TerserPlugin({ parallel: false, terserOptions: { compress: { pure_funcs } } })];
    const output = { filename: "[chunkhash].js" };
    const stats = await project.build({
      mode: "production",
      devtool: "source-map",
      output,
      optimization: { minimizer },
    });
    return `dist/${stats.toJson().assetsByChunkName.main[0]}`;
  };
  const [plain, file] = [await build([]), await build(["console.info"])];
  assert.notEqual(plain, file);
  assert.match(project.read(`${file}.LICENSE.txt`), /my licence/);
  project.write({ "try.js": `try { require("./${file}"); } catch (error) { console.log(error.stack); }` });
  assert.match(project.run("--enable-source-maps", "try.js"), /^Error: here\n.*index\.js:3:7/);
});

browserTest(
  "css-minimizer-webpack-plugin minifies the stylesheets, and scripts are still minified",
  async (page, t) => {
    const CssMinimizer = require("css-minimizer-webpack-plugin");
    const project = createProject({
      "index.js": 'import "./a.css"; const longName = document.title;  window.ran = longName + longName;',
      "a.css": "/* kept */\nbody {\n  color: #ff0000;\n  margin: 0px;\n}",
      "dist/index.html": '<link rel="stylesheet" href="main.css"><script src="main.js"></script><body>',
    });
    const minimizerOptions = { preset: ["default", { discardComments: false }] };
    const minimizer = ["...", new CssMinimizer({ parallel: false, minimizerOptions })];
    await project.build({ mode: "production", target: "web", optimization: { minimizer } });
    assert.match(project.read("dist/main.css"), /\/\* kept \*\/\s*body\{color:red;margin:0\}/);
    assert.doesNotMatch(project.read("dist/main.js"), /longName/);
    await page.goto(await serveFolder(t, project.path("dist")));
    assert.equal(await page.evaluate(() => getComputedStyle(document.body).color), "rgb(255, 0, 0)");
  },
);

test("zip-webpack-plugin packs a bundle that runs", async () => {
  const project = hello();
  await project.build({ plugins: [new (require("zip-webpack-plugin"))({ filename: "app.zip", path: "../zips" })] });
  const zip = await require("jszip").loadAsync(fs.readFileSync(project.path("zips/app.zip")));
  assert.equal(project.write({ "unzipped.js": await zip.file("main.js").async("string") }).run("unzipped.js"), "hello");
});

test("webpack-bundle-analyzer finds the modules in the emitted chunks", async () => {
  const { BundleAnalyzerPlugin } = require("webpack-bundle-analyzer");
  const text = (letter) => `module.exports = "${letter.repeat(500)}";`;
  const project = createProject({
    "index.js": 'console.log(require("./a")); import("./b");',
    "a.js": text("a"),
    "b.js": text("b"),
  });
  const plugins = [new BundleAnalyzerPlugin({ analyzerMode: "json", logLevel: "silent" })];
  await project.build({ mode: "production", target: "web", optimization: { concatenateModules: false }, plugins });
  const leaves = (group) => group.groups?.flatMap(leaves) ?? [group];
  const found = JSON.parse(project.read("dist/report.json")).flatMap(leaves);
  for (const name of ["a.js", "b.js"]) {
    const { statSize, parsedSize } = found.find(({ label }) => label === name);
    assert.ok(statSize === 520 && parsedSize > 500 && parsedSize < 600, `${name}: ${statSize}, ${parsedSize}`);
  }
});

test("webpack-merge's result builds", async () => {
  const { DefinePlugin } = require("webpack");
  const project = hello({ "index.js": "console.log(A, B)" });
  const parts = [
    { plugins: [new DefinePlugin({ A: 1 })] },
    { mode: "production", plugins: [new DefinePlugin({ B: 2 })] },
  ];
  await project.build(require("webpack-merge").merge(parts));
  assert.equal(project.run(), "1 2");
});
