// Loaders from npm that give stylesheets.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { originalPositionFor, TraceMap } = require("@jridgewell/trace-mapping");
const { browserTest, serveFolder } = require("../support/browser");
const { errorsOf, printed } = require("../support/outcomes");
const { createProject } = require("../support/project");

const printSheet = (request) => `import sheet from "${request}"; console.log(String(sheet).replace(/\\s+/g, " "));`;

test("css-loader, with imports, urls and modules, after px2rem-loader", async () => {
  const files = {
    "base.css": "html { top: 75px }",
    "a.png": "",
    "a.module.css": '@import "./base.css"; .box { width: 150px; background: url(./a.png) }',
    "index.js": `import { box } from "./a.module.css"; console.log(box); ${printSheet("./a.module.css")}`,
  };
  const modules = { auto: true, localIdentName: "[name]-[local]" };
  const use = [{ loader: "css-loader", options: { modules, importLoaders: 1 } }, "px2rem-loader?remUnit=75"];
  const output = await printed(files, {
    output: { assetModuleFilename: "[name][ext]" },
    module: { rules: [{ test: /\.css$/, use }] },
  });
  assert.match(
    output,
    /^a-module-box\nhtml \{ top: 1rem; \} ?\.a-module-box \{ width: 2rem; background: url\(file:.*dist\/a\.png\)/,
  );
});

const LANGUAGES = [
  { name: "less", extension: "less", sigil: "@", use: (request) => `@import "${request}";`, optionsKey: "lessOptions" },
  {
    name: "sass",
    extension: "scss",
    sigil: "$",
    use: (request) => `@use "${request}" as *;`,
    optionsKey: "sassOptions",
  },
];

for (const { name, extension, sigil, use, optionsKey } of LANGUAGES) {
  const loader = `${name}-loader`;
  const pattern = new RegExp(`\\.${extension}$`);

  test(`${loader}: packages, aliases, additionalData, implementation and options as functions`, async () => {
    const files = {
      [`node_modules/tilde/one.${extension}`]: `${sigil}one: 1;`,
      "node_modules/bare/package.json": { [name]: `main.${extension}` },
      [`node_modules/bare/main.${extension}`]: `${sigil}two: 2;`,
      [`theme/three.${extension}`]: `${sigil}three: 3;`,
      [`paths/four.${extension}`]: `${sigil}four: 4;`,
      [`a.${extension}`]: `${["~tilde/one", "bare", "skin/three", "four"].map(use).join("")}
        a { b: ${["one", "two", "three", "four", "five"].map((variable) => sigil + variable).join(" ")} }`,
      "index.js": printSheet(`./a.${extension}`),
    };
    const options = {
      implementation: require(name),
      additionalData: async (source) => `${sigil}five: 5;${source}`,
      [optionsKey]: ({ rootContext }) => ({ [name === "less" ? "paths" : "loadPaths"]: [`${rootContext}/paths`] }),
    };
    const config = (project) => ({
      resolve: { alias: { skin: project.path("theme") } },
      module: { rules: [{ test: pattern, use: ["css-loader", { loader, options }] }] },
    });
    assert.match(await printed(files, config), /b: 1 2 3 4 5;/);
  });

  test(`${loader}: maps reach the line, and warnings and errors are shown`, async () => {
    const warning = name === "less" ? ".x:extend(.careful) {}" : '@warn "careful";';
    const project = createProject({
      [`part.${extension}`]: "\n\n.part {\n  top: 1px;\n}",
      [`a.${extension}`]: `${use("./part")}\n${warning}`,
      "index.js": `import "./a.${extension}";`,
    });
    const options = name === "less" ? { lessLogAsWarnOrErr: true } : {};
    const config = {
      target: "web",
      devtool: "source-map",
      module: { rules: [{ test: pattern, loader, options, type: "css/auto" }] },
    };
    const stats = await project.build(config);
    assert.match(stats.diagnostics.map(({ message }) => message).join(), /careful/);
    assert.ok(stats.compilation.fileDependencies.has(project.path(`part.${extension}`)));
    const lines = project.read("dist/main.css").split("\n");
    const line = lines.findIndex((text) => text.includes(".part"));
    const place = originalPositionFor(new TraceMap(project.read("dist/main.css.map")), {
      line: line + 1,
      column: lines[line].indexOf(".part"),
    });
    assert.deepEqual([place.source.split("/").at(-1), place.line], [`part.${extension}`, 3]);

    const [error] = await errorsOf(
      { [`a.${extension}`]: `a { b: ${sigil}absent }`, "index.js": `import "./a.${extension}";` },
      config,
    );
    assert.match(error.message, new RegExp(`from ${loader}.*absent`, "s"));
  });
}

test("resolve-url-loader makes urls relative to the file that wrote them", async () => {
  const files = {
    "parts/_p.scss": "a { background: url(./near.png) }",
    "parts/near.png": "",
    "a.scss": '@use "parts/p";',
    "index.js": printSheet("./a.scss"),
  };
  const use = ["css-loader", "resolve-url-loader", { loader: "sass-loader", options: { sourceMap: true } }];
  const config = {
    output: { assetModuleFilename: "[path][name][ext]" },
    module: { rules: [{ test: /\.scss$/, use }] },
  };
  assert.match(await printed(files, config), /url\(file:.*dist\/parts\/near\.png\)/);
});

async function visit(page, t, project) {
  await page.goto(await serveFolder(t, project.dir));
  return (selector, property) =>
    page.$eval(selector, (element, name) => getComputedStyle(element).getPropertyValue(name), property);
}

browserTest("Bootstrap through sass-loader and postcss-loader", async (page, t) => {
  const project = createProject({
    "index.html":
      '<!doctype html><link rel="stylesheet" href="dist/main.css"><button class="btn btn-primary">Go</button><select class="form-select"></select>',
    "theme.scss": '$primary: #7b2d8e; $enable-transitions: false; @import "bootstrap/scss/bootstrap";',
  });
  const postcssOptions = { plugins: [["autoprefixer", { overrideBrowserslist: ["safari 12"] }]] };
  const sassOptions = { quietDeps: true, silenceDeprecations: ["import"] };
  const use = [
    { loader: "postcss-loader", options: { postcssOptions } },
    { loader: "sass-loader", options: { sassOptions } },
  ];
  await project.build({
    target: "web",
    entry: "./theme.scss",
    module: { rules: [{ test: /\.scss$/, use, type: "css/auto" }] },
  });
  assert.match(project.read("dist/main.css"), /-webkit-user-select: none/);
  const styleOf = await visit(page, t, project);
  assert.equal(await styleOf("button", "background-color"), "rgb(123, 45, 142)");
  assert.equal(await styleOf("button", "border-top-left-radius"), "6px");
  assert.match(await styleOf("select", "background-image"), /^url\("data:image\/svg\+xml/);
});

browserTest("a Less theme through style-loader, with its font", async (page, t) => {
  const font = "@fortawesome/fontawesome-free/webfonts/fa-solid-900.woff2";
  const project = createProject({
    "index.html": '<!doctype html><h1 class="title">A</h1><script src="dist/main.js"></script>',
    "palette.less": "@brand: #336699; .rounded(@r) { border-radius: @r }",
    "theme.less": `@import "./palette"; @font-face { font-family: Icons; src: url("~${font}") }
      .title { color: darken(@brand, 10%); font-family: Icons; .rounded(4px) }`,
    "index.js": 'import "./theme.less";',
  });
  const rules = [{ test: /\.less$/, use: ["style-loader", "css-loader", "less-loader"] }];
  await project.build({ target: "web", mode: "production", module: { rules } });
  const styleOf = await visit(page, t, project);
  assert.equal(await styleOf("h1", "color"), "rgb(38, 76, 115)");
  assert.equal(await styleOf("h1", "border-top-left-radius"), "4px");
  assert.deepEqual(
    await page.evaluate(async () => (await document.fonts.load("1em Icons")).map(({ status }) => status)),
    ["loaded"],
  );
});
