const assert = require("node:assert/strict");
const HtmlWebpackPlugin = require("html-webpack-plugin");
const MiniCssExtractPlugin = require("mini-css-extract-plugin");
const { browserTest, serveFolder } = require("../support/browser");
const { createProject } = require("../support/project");
const { startServer } = require("../support/serve");
const { serve } = require("../../dist/lib/hosts/serve");

const PAGE = '<!doctype html><body><input><p></p><script src="/main.js"></script>';
const APP = {
  "public/index.html": PAGE,
  "index.js": `import { text } from "./text"; import "./a.css";
    const show = () => (document.querySelector("p").textContent = text);
    show();
    if (module.hot) module.hot.accept("./text", show);`,
  "text.js": 'export const text = "one";',
  "a.css": "p { top: 1px }",
};
const LINKED = { ...APP, "public/index.html": `${PAGE}<link rel="stylesheet" href="/main.css">` };

/** Opens the page, waits until its client is connected, and types something that a reload would lose. */
async function open(page, { url }) {
  page.setDefaultTimeout(90_000);
  const connected = page.waitForEvent("console", (message) => message.text().includes("Connected"));
  await page.goto(url);
  await connected;
  await page.evaluate(() => (window.state = "kept"));
}

const stateOf = (page) => page.evaluate(() => window.state);
const untilText = (page, text) => page.locator("p", { hasText: text }).waitFor();
const untilTop = (page, top) =>
  page.waitForFunction((wanted) => getComputedStyle(document.querySelector("p")).top === wanted, top);

const SETUPS = {
  "the built-in CSS": [LINKED, {}],
  'exportType "style"': [APP, { module: { parser: { css: { exportType: "style" } } } }],
  "style-loader": [APP, { module: { rules: [{ test: /\.css$/, use: ["style-loader", "css-loader"] }] } }],
};

for (const [name, [files, config]] of Object.entries(SETUPS)) {
  browserTest(`the page keeps its state across script and style updates, with ${name}`, async (page, t) => {
    const { server, edit } = await startServer(t, files, {}, config);
    await open(page, server);
    await edit({ "text.js": 'export const text = "two";' });
    await untilText(page, "two");
    for (const top of ["2px", "3px"]) {
      await edit({ "a.css": `p { top: ${top} }` });
      await untilTop(page, top);
    }
    await page.waitForFunction(() => document.styleSheets.length === 1);
    assert.equal(await stateOf(page), "kept");
  });
}

browserTest("extracted CSS with hashed names updates in place, and a changed template reloads", async (page, t) => {
  const plugins = [
    new HtmlWebpackPlugin({ template: "page.html" }),
    new MiniCssExtractPlugin({ filename: "[name].[contenthash].css" }),
  ];
  const rules = [{ test: /\.css$/, use: [MiniCssExtractPlugin.loader, "css-loader"] }];
  const { server, edit } = await startServer(
    t,
    { ...APP, "page.html": "<body><p></p></body>" },
    { static: false },
    { plugins, module: { rules } },
  );
  await open(page, server);
  for (const top of ["2px", "3px"]) {
    await edit({ "a.css": `p { top: ${top} }` });
    await untilTop(page, top);
  }
  assert.equal(await stateOf(page), "kept");
  await edit({ "page.html": "<body><h1>new</h1><p></p></body>" });
  await page.locator("h1").waitFor();
});

browserTest("a first stylesheet is added, and a last one removed", async (page, t) => {
  const files = { ...APP, "index.js": 'import "./part"; module.hot.accept("./part");', "part.js": "console.log(1);" };
  const { server, edit } = await startServer(t, files);
  await open(page, server);
  await edit({ "part.js": 'import "./a.css";' });
  await untilTop(page, "1px");
  await edit({ "part.js": "console.log(2);" });
  await untilTop(page, "auto");
  assert.equal(await stateOf(page), "kept");
});

browserTest("a lazy chunk's sheet and a CSS module update in place", async (page, t) => {
  const { server, edit } = await startServer(t, {
    "public/index.html": PAGE,
    "index.js": 'import("./lazy");',
    "lazy.js": 'import { a } from "./a.module.css"; document.querySelector("p").className = a;',
    "a.module.css": ".a { top: 1px }",
  });
  await open(page, server);
  await untilTop(page, "1px");
  await edit({ "a.module.css": ".a { top: 2px }" });
  await untilTop(page, "2px");
  assert.equal(await stateOf(page), "kept");
});

browserTest("an error shows as text in the overlay, and mending it keeps the state", async (page, t) => {
  const { server, edit } = await startServer(t, LINKED);
  await open(page, server);
  await edit({ "text.js": 'export const text = = "<img src=x id=injected>";' });
  await page.locator("vinyl-pack-overlay pre", { hasText: /text\.js:1:\d+.*<img src=x id=injected>/s }).waitFor();
  assert.equal(await page.locator("#injected").count(), 0);
  await edit({ "text.js": 'export const text = "mended";' });
  await untilText(page, "mended");
  assert.equal(await page.locator("vinyl-pack-overlay").count(), 0);
  assert.equal(await stateOf(page), "kept");

  await page.evaluate(() =>
    setTimeout(() =>
      document.body.append(Object.assign(document.createElement("script"), { text: 'throw new Error("oops")' })),
    ),
  );
  await page.locator("vinyl-pack-overlay pre", { hasText: "oops" }).waitFor();
});

browserTest("a failing first build shows its error, and the page recovers", async (page, t) => {
  const { server, edit } = await startServer(t, { ...LINKED, "text.js": "export const = 1;" });
  await open(page, server);
  await page.locator("vinyl-pack-overlay pre", { hasText: "text.js:1:" }).waitFor();
  await edit({ "text.js": 'export const text = "mended";' });
  await untilText(page, "mended");
});

browserTest(
  'what no module accepts reloads the page, as does a static file, but not with hot: "only"',
  async (page, t) => {
    const change = { "index.js": 'document.querySelector("p").textContent = "anew";' };
    for (const hot of [true, false]) {
      const { server, edit, project } = await startServer(t, APP, { hot });
      await open(page, server);
      const reconnected = page.waitForEvent("console", (message) => message.text().includes("Connected"));
      await edit(change);
      await untilText(page, "anew");
      assert.equal(await stateOf(page), undefined);
      await reconnected;
      project.write({ "public/index.html": `${PAGE}<h1>static</h1>` });
      await page.locator("h1").waitFor();
    }
    const { server, edit } = await startServer(t, APP, { hotOnly: true });
    await open(page, server);
    await Promise.all([
      page.waitForEvent("console", (message) => message.text().includes("Reload the page")),
      edit(change),
    ]);
    assert.equal(await stateOf(page), "kept");
  },
);

browserTest("the page finds a restarted server, and catches up", async (page, t) => {
  const { server, project } = await startServer(t, APP);
  await open(page, server);
  await server.close();
  project.write({ "text.js": 'export const text = "restarted";' });
  const again = await serve(project.config({ target: "web" }), { port: server.port }, { log() {} });
  t.after(() => again.close());
  await untilText(page, "restarted");
});

browserTest("a page of another site cannot run the bundle", async (page, t) => {
  const { server } = await startServer(t, { "index.js": "window.ran = true;" });
  // 127.0.0.1 and localhost are two sites. With no referrer, the server cannot tell that this one is local.
  const pageWith = (policy) => `<script referrerpolicy="${policy}" src="${server.url}main.js"></script>`;
  const site = await serveFolder(
    t,
    createProject({ "hidden.html": pageWith("no-referrer"), "local.html": pageWith("origin") }).dir,
  );
  await page.goto(`${site}/local.html`);
  assert.equal(await page.evaluate("window.ran"), true);
  await page.goto(`${site}/hidden.html`);
  assert.equal(await page.evaluate("window.ran"), undefined);
});
