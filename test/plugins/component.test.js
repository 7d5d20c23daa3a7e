const assert = require("node:assert/strict");
const { test } = require("node:test");
const webpack = require("vinyl-pack/webpack");
const { browserTest, serveFolder } = require("../support/browser");
const { messagesOf } = require("../support/options");
const { createProject } = require("../support/project");

const { ComponentPlugin } = webpack;

const COMPONENTS = {
  "component.json": { dependencies: { "acme/emitter": "*", "acme/theme": "*" }, local: ["menu"], paths: ["parts"] },
  "components/acme-emitter/component.json": {
    main: "lib/emitter.js",
    dependencies: { "other/each": "1.0" },
    styles: ["e.css"],
  },
  "components/acme-emitter/lib/emitter.js": 'module.exports = "emitter+" + require("each")',
  "components/acme-emitter/extra.js": 'module.exports = "extra"',
  "components/acme-emitter/e.css": "body { margin-top: 7px }",
  "components/acme-theme/component.json": { styles: ["t.css"] },
  "components/acme-theme/t.css": "body { margin-left: 9px }",
  "components/other-each/index.js": 'module.exports = "each"',
  "parts/menu/component.json": { templates: ["menu.txt"] },
  "parts/menu/menu.txt": "",
  "parts/menu/index.js": 'module.exports = "menu"',
  "node_modules/emitter/index.js": 'module.exports = "from npm"',
  "node_modules/plain/index.js": 'module.exports = "plain"',
  "index.js":
    'require("theme"); console.log(require("emitter"), require("emitter/extra"), require("menu"), require("plain"))',
};

test("components are found through the nearest component.json, and fields are bound to requests", async () => {
  const project = createProject({
    ...COMPONENTS,
    "node_modules/say-loader/index.js":
      "module.exports = function () { return `console.log('${require('path').basename(this.resourcePath)}')`; }",
  });
  await project.build({ plugins: [new ComponentPlugin({ styles: false, templates: "say-loader![file]" })] });
  assert.equal(project.run(), "menu.txt\nemitter+each extra menu plain");
  assert.doesNotMatch(project.read("dist/main.js"), /margin/);
});

test("a component that is listed and not installed is named", async () => {
  const project = createProject({
    "component.json": { dependencies: { "acme/gone": "*" } },
    "index.js": 'require("gone")',
  });
  const stats = await project.tryBuild({ plugins: [new ComponentPlugin()] });
  assert.match(messagesOf(stats, "errors").join(), /"acme\/gone" is listed/);
});

test("a watcher follows a change of component.json", async (t) => {
  const project = createProject({
    "component.json": { dependencies: { "acme/part": "*" } },
    "components/acme-part/index.js": 'module.exports = "acme"',
    "components/other-part/index.js": 'module.exports = "other"',
    "index.js": 'console.log(require("part"))',
  });
  const printed = [];
  await new Promise((resolve, reject) => {
    const watching = webpack(project.config({ plugins: [new ComponentPlugin()] })).watch({}, (error) => {
      if (error) return reject(error);
      printed.push(project.run());
      if (printed.length === 1) project.write({ "component.json": { dependencies: { "other/part": "*" } } });
      else resolve();
    });
    t.after(() => new Promise((closed) => watching.close(closed)));
  });
  assert.deepEqual(printed, ["acme", "other"]);
});

browserTest("a component's styles are included by default", async (page, t) => {
  const project = createProject({ ...COMPONENTS, "index.html": '<body><script src="dist/main.js"></script>' });
  await project.build({ target: "web", mode: "production", plugins: [new ComponentPlugin()] });
  await page.goto(`${await serveFolder(t, project.dir)}/`);
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).margin), "7px 8px 8px 9px");
});
