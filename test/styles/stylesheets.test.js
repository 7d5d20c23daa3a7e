const assert = require("node:assert/strict");
const { test } = require("node:test");
const vm = require("node:vm");
const { TraceMap, originalPositionFor } = require("@jridgewell/trace-mapping");
const { MODES } = require("../support/project");
const { PNG, buildStyles, errorsOf } = require("../support/styles");

const entry = "./a.css";
const classesOf = (css) => css.match(/(?<=\.)[a-z]+(?= ?[{,])/g);

for (const mode of MODES) {
  test(`the cascade follows import order in ${mode}`, async () => {
    const { css, project } = await buildStyles(
      {
        "index.js": 'import "./z.css"; import "./widget"; require("./m.css"); console.log("ran");',
        "widget.js": 'import "./a.css"; import "./z.css";',
        "z.css": '@import "./base.css"; .z { top: 1px }',
        "a.css": "@import url(base.css); .a { top: 2px }",
        "m.css": ".m { top: 3px }",
        "base.css": ".base { top: 4px }",
      },
      { mode },
    );
    assert.deepEqual(classesOf(css), ["base", "z", "a", "m"]);
    assert.equal(project.run(), "ran");
  });

  test(`an entry of only stylesheets emits no script in ${mode}`, async () => {
    const { project } = await buildStyles(
      {
        "home.js": "console.log(1)",
        "home.css": "a { background: url(a.png) }",
        "a.css": "b { top: 0 }",
        "a.png": PNG,
      },
      {
        mode,
        entry: { home: ["./home.js", "./home.css"], theme: ["./a.css", "./home.css"] },
        output: { assetModuleFilename: "[base]" },
      },
    );
    assert.deepEqual(project.list(), ["a.png", "home.css", "home.js", "theme.css"]);
    assert.doesNotMatch(project.read("dist/home.js"), /__webpack_require__|a\.png/);
  });

  test(`old hacks and fallbacks come through in ${mode}`, async () => {
    const rules = [
      String.raw`.a{color:blue;color:red\9}`,
      ".b{*zoom:1;_height:1px}",
      ".c{filter:progid:DXImageTransform.Microsoft.Alpha(Opacity=5);width:expression(url(x)+1)}",
      String.raw`@media \0screen{.d{top:0}}`,
      ".e{backdrop-filter:blur(1px);-webkit-backdrop-filter:blur(1px)}",
      ".f{translate:1px;transform:rotate(1deg)}",
      ".g{line-height:1.42857143}",
      ".h{overflow:hidden;overflow:clip}",
      "@keyframes k{entry 0%{top:0}}",
    ];
    const { css, warnings } = await buildStyles({ "a.css": rules.join("\n") }, { mode, entry });
    for (const rule of rules) assert.ok(css.includes(rule), `${rule} is not in ${css}`);
    assert.deepEqual(warnings, []);
  });

  test(`source maps reach the line of each rule in ${mode}`, async () => {
    const { project } = await buildStyles(
      {
        "a.css": '@import "b.css" print;\n.hack {\n  *zoom: 1;\n}\n\n  .one { top: 1px }',
        "b.css": '\n.two { content: "é" }',
      },
      { mode, entry, devtool: "source-map" },
    );
    const lines = project.read("dist/main.css").split("\n");
    const map = new TraceMap(project.read("dist/main.css.map"));
    const trace = (text) => {
      const line = lines.findIndex((each) => each.includes(text));
      const found = originalPositionFor(map, { line: line + 1, column: lines[line].indexOf(text) });
      return `${found.source.split("/").pop()}:${found.line}:${found.column}`;
    };
    assert.deepEqual([trace(".one"), trace(".two"), trace(".hack")], ["a.css:6:2", "b.css:2:0", "a.css:2:0"]);
    assert.match(lines.join("\n"), /\/\*# sourceMappingURL=main\.css\.map ?\*\/\s*$/);
  });
}

test("@import conditions wrap the sheet, nest, and survive a cycle", async () => {
  const { css } = await buildStyles(
    {
      "a.css": '@layer one, two; @import "b.css" layer(two) supports(display: grid) print; @import "c.css";',
      "b.css": '@import "c.css" (min-width: 1px); .b {}',
      "c.css": '@import "c.css" (min-width: 1px); .c {}',
    },
    { entry },
  );
  const outer = "@supports (display: grid) { @media print { @layer two {";
  assert.ok(
    css.startsWith(`@layer one, two; ${outer} @media (min-width: 1px) { .c {} } } } } ${outer} .b {} } } }`),
    css,
  );
  assert.match(css, /\} \.c \{\}/);
});

test("remote imports move to the top, and addresses that are not files stay", async () => {
  const body =
    "a { b: url(#id) url(//cdn.test/x.png) url(data:image/png;base64,AA==) url() /* webpackIgnore: true */ url(no.png) }";
  const { css } = await buildStyles(
    {
      "a.css": '@import "first.css"; @import "b.css";',
      "first.css": body,
      "b.css": "@import url(https://fonts.test/a?b=1;2) print;",
    },
    { entry },
  );
  assert.equal(css, `@import url(https://fonts.test/a?b=1;2) print; ${body}`);
});

test("url() finds packages and odd names, and leads from the sheet's folder", async () => {
  const { project } = await buildStyles(
    {
      "a.css":
        String.raw`a { b: URL( "it's (1).png" ) url(é%20\#.png) url(~pkg/p.png?v=1#x) image-set("50%25.png" 2x) }`.replace(
          "\\#",
          "%23",
        ),
      "it's (1).png": PNG,
      "é #.png": PNG,
      "50%.png": PNG,
      "node_modules/pkg/p.png": PNG,
    },
    {
      entry,
      output: {
        publicPath: "auto",
        cssFilename: "css/[name].css",
        assetModuleFilename: "img/[name][ext][query][fragment]",
      },
    },
  );
  assert.deepEqual(project.list(), ["css/main.css", "img/50%.png", "img/it's (1).png", "img/p.png", "img/é _.png"]);
  const urls = `url("../img/it's (1).png") url("../img/é _.png") url(../img/p.png?v=1#x) image-set(url(../img/50%25.png) 2x)`;
  assert.ok(project.read("dist/css/main.css").includes(urls), project.read("dist/css/main.css"));
});

test("the import and url switches leave both to the browser", async () => {
  const text = "@import url(x.css); a { b: url(x.png) }";
  const { css } = await buildStyles(
    { "a.css": text },
    { entry, module: { parser: { css: { import: false, url: false } } } },
  );
  assert.equal(css, text);
});

test("a mark, CRLF and UTF-16 give the same sheet as clean UTF-8", async () => {
  const text = '@charset "utf-8";\n.a { content: "é" }\n';
  const forms = [text, `\ufeff${text}`, text.replaceAll("\n", "\r\n"), Buffer.from(`\ufeff${text}`, "utf16le")];
  for (const form of forms) {
    const { css } = await buildStyles({ "a.css": form }, { entry });
    assert.equal(css, '@charset "UTF-8"; .a { content: "é" }');
  }
  assert.match(await errorsOf({ "a.css": Buffer.from(text, "latin1") }, { entry }), /a\.css.*UTF-8/s);
});

test("a sheet that is cut short does not swallow the next", async () => {
  const files = { "a.css": ".a { top: 0", "b.css": "/* open", "c.css": ".c {};", "d.css": ".d { top: 0 }" };
  const { css, warnings } = await buildStyles(files, { entry: Object.keys(files).map((name) => `./${name}`) });
  assert.equal(css, ".a { top: 0} /* open*/ .c {};{} .d { top: 0 }");
  assert.equal(warnings.length, 2);
});

test("a file that the minifier rejects loses only white space, with a warning at the place", async () => {
  const text = "/*! licence */\n.a { top: 0 }\n.b:: { color: red }\n";
  const { css, warnings } = await buildStyles({ "a.css": text }, { entry, mode: "production" });
  assert.equal(css, ".a{top:0}.b::{color:red} /*! licence */");
  assert.match(warnings.join(), /a\.css:3:/);
});

test("a stray brace cannot end an import's condition, and uncompiled Sass is pointed out", async () => {
  const { css, warnings } = await buildStyles(
    { "a.css": '@import "b.scss" print;', "b.scss": ".b {} } .c {} .d {}" },
    { entry },
  );
  assert.equal(css, "@media print { .b {} ] .c {} .d {} }");
  assert.match(warnings.join(), /sass-loader.*closes nothing/s);
});

test("very deep nesting is no crash", async () => {
  const text = `${"a{".repeat(20_000)}top:0${"}".repeat(20_000)}`;
  assert.equal((await buildStyles({ "a.css": text }, { entry, mode: "production" })).css, text);
});

test("a missing file is reported at its line in the sheet", async () => {
  assert.match(await errorsOf({ "a.css": "\n\na { b: url(gone.png) }" }, { entry }), /a\.css:3:8.*gone\.png/s);
});

test("a warning names the files whose order splitting cannot keep", async () => {
  const files = {
    "a.css": ".a {}",
    "b.css": ".b {}",
    "one.js": 'import "./a.css"; import "./b.css";',
    "two.js": 'import "./b.css"; import "./a.css";',
  };
  const config = { entry: { one: "./one.js", two: "./two.js" } };
  assert.deepEqual((await buildStyles(files, config)).warnings, []);
  const cacheGroups = { shared: { test: /\.css$/, name: "shared", chunks: "all", enforce: true } };
  const { warnings } = await buildStyles(files, { ...config, optimization: { splitChunks: { cacheGroups } } });
  assert.match(warnings.join(), /imports \.\/[ab]\.css before \.\/[ab]\.css/);
});

test("the css types take what less-loader and sass-loader give", async () => {
  const rules = [
    { test: /\.less$/, loader: "less-loader", type: "css" },
    { test: /\.scss$/, loader: "sass-loader", type: "css/auto" },
  ];
  const { css, project } = await buildStyles(
    {
      "index.js": 'import "./a.less"; import { b } from "./b.module.scss"; console.log(b);',
      "a.less": "@t: 1px; .a { top: @t }",
      "b.module.scss": "$t: 2px; .b { top: $t }",
    },
    { module: { rules } },
  );
  assert.equal(css, `.a { top: 1px; } .${project.run()} { top: 2px; }`);
});

test('exportType "text" gives the whole sheet as a string', async () => {
  const { project } = await buildStyles(
    {
      "index.js": 'import text from "./a.css"; console.log(text);',
      "a.css": '@import "b.css" print; a { b: url(a.png) }',
      "b.css": '@import "//x.test/c.css"; .b {}',
      "a.png": PNG,
    },
    {
      module: { parser: { css: { exportType: "text" } } },
      output: { publicPath: "/p/", assetModuleFilename: "[base]" },
    },
  );
  assert.equal(
    project.run().replace(/\s+/g, " "),
    '@import url(//x.test/c.css) print; @media print { .b {} } a { b: url("/p/a.png") }',
  );
  assert.deepEqual(project.list(), ["a.png", "main.js"]);
});

test('exportType "style" carries its own map', async () => {
  const { project } = await buildStyles(
    { "a.css": '@import "//x.test/a.css";\n@charset\n"utf-8";\n\n  .a { top: 0 }' },
    { entry, devtool: "source-map", module: { parser: { css: { exportType: "style" } } } },
  );
  const style = { removeAttribute() {} };
  vm.runInNewContext(project.read("dist/main.js"), {
    document: { createElement: () => style, head: { appendChild() {} } },
  });
  const map = new TraceMap(Buffer.from(/base64,(\S+)/.exec(style.textContent)[1], "base64").toString());
  const line = style.textContent.split("\n").findIndex((text) => text.includes(".a {")) + 1;
  const found = originalPositionFor(map, { line, column: 2 });
  assert.match(`${found.source}:${found.line}:${found.column}`, /\/a\.css:5:2$/);
});

test("custom media and selectors are expanded", async () => {
  const text =
    "@custom-media --wide (min-width: 9px); @custom-selector :--h h1, h2; @media print and (--wide) { :--h { top: 0 } }";
  assert.match(
    (await buildStyles({ "a.css": text }, { entry })).css,
    /@media print and \(min-width: 9px\) \{ :is\(h1, h2\) \{/,
  );
});

test("a sheet may be linked by one import and be an object to another", async () => {
  const index = 'import sheet from "./a.css" with { type: "css" }; import "./a.css"; console.log(sheet.text.trim());';
  const { project, css } = await buildStyles({ "index.js": index, "a.css": "a { top: 0 }" });
  project.write({
    "run.js": 'CSSStyleSheet = class { replaceSync(text) { this.text = text } }; require("./dist/main");',
  });
  assert.deepEqual([css, project.run("run.js")], ["a { top: 0 }", "a { top: 0 }"]);
});

test("minifying keeps background-clip apart, and a 3D transform", async () => {
  const sheet = "a{background:red;background-clip:text}b{transform:translate3d(0,0,0)}";
  const { css } = await buildStyles({ "index.js": 'import "./a.css";', "a.css": sheet }, { mode: "production" });
  assert.equal(css, sheet);
});
