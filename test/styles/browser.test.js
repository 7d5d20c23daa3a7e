const assert = require("node:assert/strict");
const MiniCssExtractPlugin = require("mini-css-extract-plugin");
const { browserTest } = require("../support/browser");
const { MODES } = require("../support/project");
const { PNG, buildStyles, computed, openPage } = require("../support/styles");

for (const mode of MODES) {
  browserTest(`Font Awesome and a CSS module work through the built-in CSS in ${mode}`, async (page, t) => {
    const { project, warnings } = await buildStyles(
      {
        "index.js": `import "@fortawesome/fontawesome-free/css/all.css"; import { title } from "./page.module.css";
          document.querySelector("h1").className = title;`,
        "page.module.css":
          '.base { color: rgb(1, 2, 3) } .title { composes: base; margin-top: 7px } .title::after { content: "é→" }',
      },
      { mode, performance: false, output: { publicPath: "auto", cssFilename: "css/[name].css" } },
    );
    assert.deepEqual(warnings, []);
    await openPage(
      page,
      t,
      project,
      '<link rel="stylesheet" href="css/main.css"><h1></h1><i class="fa-solid fa-house"></i><script src="main.js"></script>',
    );
    assert.equal(await computed(page, "h1", "color"), "rgb(1, 2, 3)");
    assert.equal(await computed(page, "h1", "margin-top"), "7px");
    assert.equal(await computed(page, "h1", "content", "::after"), '"é→"');
    assert.match(await computed(page, "i", "content", "::before"), /^"\uf015"/);
    const loaded = await page.evaluate(async () => {
      await document.fonts.ready;
      return [...document.fonts]
        .filter(({ status }) => status === "loaded")
        .map(({ family, weight }) => `${family} ${weight}`);
    });
    assert.match(loaded.join(), /Font Awesome \d+ Free"? 900/);
  });
}

const LAZY = {
  "index.js": `window.load = () => import("./lazy.css").then(() => getComputedStyle(document.body).marginTop, (error) => error.name);`,
  "lazy.css": "body { margin-top: 3px }",
};

browserTest("import() waits for its sheet, and can be tried again after a failure", async (page, t) => {
  const { project } = await buildStyles(LAZY);
  let requests = 0;
  await openPage(page, t, project, '<body><script src="main.js"></script>', (request, response) => {
    if (!request.url.endsWith(".css")) return false;
    if (++requests === 1) return response.writeHead(500).end();
    return setTimeout(
      () => response.writeHead(200, { "content-type": "text/css" }).end(project.read(`dist${request.url}`)),
      100,
    );
  });
  assert.equal(await page.evaluate("load()"), "ChunkLoadError");
  assert.deepEqual(await page.evaluate("Promise.all([load(), load()])"), ["3px", "3px"]);
  assert.equal(requests, 2);
});

browserTest("mini-css-extract-plugin's insert and attributes place the link", async (page, t) => {
  const plugin = new MiniCssExtractPlugin({
    attributes: { id: "added" },
    insert(link) {
      document.body.append(link);
    },
  });
  const rules = [{ test: /\.css$/, use: [MiniCssExtractPlugin.loader, "css-loader"] }];
  const { project } = await buildStyles(LAZY, { mode: "production", module: { rules }, plugins: [plugin] });
  await openPage(page, t, project, '<body><script src="main.js"></script>');
  assert.equal(await page.evaluate("load()"), "3px");
  assert.equal(await page.locator("body > link#added").count(), 1);
});

browserTest('exportType "style" and constructed sheets need no CSS file', async (page, t) => {
  const { project } = await buildStyles(
    {
      "index.js": `import { box } from "./a.module.css"; import sheet from "./adopted.css" with { type: "css" };
        document.body.className = box; document.adoptedStyleSheets = [sheet];`,
      "a.module.css": '@import "b.css" screen; .box { margin-top: 1px; background: url(a.png) }',
      "b.css": "body { margin-left: 2px }",
      "adopted.css": "body { margin-right: 3px }",
      "a.png": PNG,
    },
    {
      mode: "production",
      module: { parser: { css: { exportType: "style" } } },
      output: { assetModuleFilename: "[base]" },
    },
  );
  assert.deepEqual(project.list(), ["a.png", "main.js"]);
  await openPage(page, t, project, '<body><script src="main.js"></script>');
  assert.equal(await computed(page, "body", "margin"), "1px 3px 8px 2px");
  assert.match(await computed(page, "body", "background-image"), /\/a\.png"\)$/);
});
