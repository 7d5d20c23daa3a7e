require("vinyl-pack/register");
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const ExtractTextPlugin = require("extract-text-webpack-plugin");
const MiniCssExtractPlugin = require("mini-css-extract-plugin");
const { VueLoaderPlugin } = require("vue-loader");
const { createProject } = require("../support/project");
const { PNG, buildStyles, errorsOf, webConfig } = require("../support/styles");

const extracting = ({ css, loader, plugin, before = [], after = [] } = {}) => ({
  module: {
    rules: [
      {
        test: /\.(?:css|less)$/,
        use: [
          ...before,
          { loader: MiniCssExtractPlugin.loader, options: loader },
          { loader: "css-loader", options: css },
          ...after,
        ],
      },
    ],
  },
  plugins: [new MiniCssExtractPlugin(plugin)],
});

const SHEETS = {
  "index.js": 'import "./a.css"; import "./b.css"; console.log("ran");',
  "a.css":
    '@import "https://fonts.test/f.css" print; @import "base.css"; @import "~pkg" screen; .a { b: url(a.png) url(skip.png) }',
  "b.css": '@import "./base.css"; .b { top: 0 }',
  "base.css": ".base { top: 0 }",
  "node_modules/pkg/package.json": { style: "p.css" },
  "node_modules/pkg/p.css": ".pkg { top: 0 }",
  "a.png": PNG,
};

test("the direct scan gives the same file as running css-loader does", async () => {
  const url = { filter: (address) => address !== "skip.png" };
  const output = { publicPath: "auto", assetModuleFilename: "img/[base]" };
  const expected =
    "@import url(https://fonts.test/f.css) print; .base { top: 0 } @media screen { .pkg { top: 0 } } " +
    ".a { b: url(../img/a.png) url(skip.png) } .b { top: 0 }";
  // `exportType` is an option that only css-loader itself reads.
  for (const css of [{ url }, { url, exportType: "array" }]) {
    const { project } = await buildStyles(SHEETS, {
      ...extracting({ css, plugin: { filename: "css/[name].css" } }),
      output,
    });
    assert.deepEqual(project.list(), ["css/main.css", "img/a.png", "main.js"]);
    assert.equal(project.read("dist/css/main.css").replace(/\s+/g, " ").trim(), expected);
    assert.equal(project.run(), "ran");
  }
});

test("CSS Modules keep css-loader's names and exports", async () => {
  const files = {
    "a.module.css": '.a-b { composes: c from "./c.module.css"; top: 0 }',
    "c.module.css": ".c { left: 0 }",
  };
  const modules = { localIdentName: "x-[local]" };
  const named = await buildStyles(
    {
      ...files,
      "index.js": 'import * as names from "./a.module.css"; import "./c.module.css"; console.log(names["a-b"]);',
    },
    extracting({ css: { modules } }),
  );
  assert.equal(named.project.run(), "x-a-b x-c");
  assert.equal(named.css, ".x-c { left: 0 } .x-a-b { top: 0 }");
  const unnamed = await buildStyles(
    { ...files, "index.js": 'import names from "./a.module.css"; console.log(names.aB);' },
    { mode: "production", ...extracting({ css: { modules: { ...modules, namedExport: false } } }) },
  );
  assert.equal(unnamed.project.run(), "x-a-b x-c");
});

test("two files with the same text both keep their place in the cascade", async () => {
  const files = { "a.css": "p { top: 1px }", "b.css": "p { top: 2px }", "c.css": "p { top: 1px }" };
  const entry = Object.keys(files).map((name) => `./${name}`);
  const { css } = await buildStyles(files, { entry, ...extracting({ css: { modules: true } }) });
  assert.equal(css, Object.values(files).join(" "));
});

test("importLoaders and maps reach Less files", async () => {
  const files = { "a.css": '@import "b.less";', "b.less": "@t: 1px;\n.b { top: @t }" };
  for (const css of [{ importLoaders: 1 }, { importLoaders: 1, esModule: false }]) {
    const built = await buildStyles(files, {
      entry: "./a.css",
      devtool: "source-map",
      ...extracting({ css, after: ["less-loader"] }),
    });
    assert.match(built.css, /^\.b \{ top: 1px; \}/);
    assert.match(JSON.parse(built.project.read("dist/main.css.map")).sources.join(), /\/\.\/b\.less/);
  }
});

test("the loader's publicPath and emit, and the plugin's chunkFilename", async () => {
  const files = {
    "index.js": 'import "./a.css"; import(/* webpackChunkName: "z" */ "./b.css")',
    "a.css": "a { b: url(a.png) }",
    "b.css": "b {}",
    "a.png": PNG,
  };
  const plugin = { chunkFilename: "lazy.[name].css" };
  const { css, project } = await buildStyles(files, extracting({ loader: { publicPath: () => "/cdn/" }, plugin }));
  assert.match(css, /url\(\/cdn\/\w+\.png\)/);
  assert.ok(project.list().includes("lazy.z.css"));
  assert.equal((await buildStyles(files, extracting({ loader: { emit: false } }))).css, undefined);
});

test("it works behind another loader", async () => {
  const files = {
    "index.js": 'import "./a.css";',
    "a.css": ".a {}",
    "pass.js": "module.exports = (source) => source;",
  };
  assert.equal((await buildStyles(files, extracting({ before: ["./pass.js"] }))).css, ".a {}");
});

test("it takes the styles of Vue components", async () => {
  const { module, plugins } = extracting();
  const { css } = await buildStyles(
    {
      "index.js": 'import App from "./App.vue"; console.log(App);',
      "App.vue": "<template><p/></template><style scoped>p { top: 0 }</style>",
    },
    {
      externals: { vue: "Vue" },
      module: { rules: [{ test: /\.vue$/, loader: "vue-loader" }, ...module.rules] },
      plugins: [...plugins, new VueLoaderPlugin()],
    },
  );
  assert.match(css, /^p\[data-v-\w+\] \{ top: 0 \}$/);
});

test("it takes the styles and CSS modules of Vue 2 components", async () => {
  const project = createProject({
    "index.js":
      'import App from "./App.vue"; const self = {}; App.beforeCreate[0].call(self); console.log(self.$style.a);',
    "App.vue": "<script>export default {}</script><style module>.a { top: 0 }</style>",
  });
  fs.mkdirSync(project.path("node_modules"));
  fs.symlinkSync(path.dirname(require.resolve("vue2/package.json")), project.path("node_modules/vue"), "junction");
  const { module, plugins } = extracting({ css: { modules: { namedExport: false } } });
  const rules = [{ test: /\.vue$/, loader: "vue-loader15" }, ...module.rules];
  await project.build(
    webConfig({ module: { rules }, plugins: [...plugins, new (require("vue-loader15").VueLoaderPlugin)()] }),
  );
  assert.ok(project.read("dist/main.css").includes(`.${project.run()} {`));
});

test("a chain with nothing to extract says so", async () => {
  const config = extracting({ css: { modules: { exportOnlyLocals: true } } });
  assert.match(await errorsOf({ "a.css": ".a {}" }, { entry: "./a.css", ...config }), /no CSS to extract/);
});

test("extract-text-webpack-plugin: a file for each instance, allChunks, and disable", async () => {
  const files = {
    "index.js": 'require("./a.css"); require("./b.less"); import("./c.css");',
    "a.css": ".a {}",
    "b.less": ".b { top: 0 }",
    "c.css": ".c {}",
  };
  const build = (options) => {
    const plain = new ExtractTextPlugin({ filename: "[name].css", ...options });
    const less = new ExtractTextPlugin("less.[md5:contenthash:hex:6].css");
    const rules = [
      { test: /\.css$/, use: plain.extract({ fallback: "style-loader", use: "css-loader" }) },
      { test: /\.less$/, use: less.extract(["css-loader", "less-loader"]) },
    ];
    return buildStyles(files, { module: { rules }, plugins: [plain, less] });
  };
  const { css, project } = await build({ allChunks: true });
  assert.equal(css, ".a {} .c {}");
  assert.match(
    project
      .list()
      .filter((name) => name.endsWith(".css"))
      .join(),
    /^less\.\w{6}\.css,main\.css$/,
  );
  const disabled = await build({ disable: true });
  assert.equal(disabled.css, undefined);
  assert.match(disabled.project.read("dist/main.js"), /\.a \{\}/);
});

test("moduleFilename of the plugin's first versions names the file", async () => {
  const config = extracting();
  config.plugins[0].options.moduleFilename = ({ name }) => `css/${name}.css`;
  const { project } = await buildStyles({ "index.js": 'import "./a.css";', "a.css": "a { top: 0 }" }, config);
  assert.deepEqual(project.list(), ["css/main.css", "main.js"]);
});
