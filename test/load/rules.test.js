const assert = require("node:assert/strict");
const { test } = require("node:test");
const { ruleCompiler } = require("../../dist/lib/load/rules");
const { errorsOf, printed, printRequired, selfNamed } = require("../support/outcomes");
const { createProject } = require("../support/project");

/** Appends its option to what a module exports. */
const TAG = {
  "tag.js": 'module.exports = function (code) { return `${code}\\nmodule.exports += "+${this.getOptions().tag}";`; };',
};
const tag = (name) => ({ loader: "./tag.js", options: { tag: name } });

test("conditions choose loaders", async () => {
  const files = {
    ...TAG,
    ...selfNamed("a.js", "lib/b.js", "lib/c.js", "node_modules/p/index.js"),
    "node_modules/p/package.json": { custom: { kind: "old" } },
    "other.js": 'module.exports = require("./a");',
    "index.js": printRequired("./a", "./a?x", "./other", "./lib/b", "./lib/c", "p"),
  };
  const rules = (project) => [
    { test: /a\.js$/g, issuer: /other\.js/, ...tag("issuer") },
    { resourceQuery: /x/, ...tag("query") },
    { include: project.path("lib"), exclude: [/c\.js$/], rules: [{ resourceQuery: { not: /./ }, ...tag("nested") }] },
    {
      resource: { and: [/lib/, (file) => file.endsWith("c.js")] },
      oneOf: [{ dependency: "esm" }, tag("first"), tag("second")],
    },
    { descriptionData: { "custom.kind": "old" }, use: [false, tag("package")] },
    null,
  ];
  assert.equal(
    await printed(files, (project) => ({ module: { rules: rules(project) } })),
    "a.js a.js+query a.js+issuer lib/b.js+nested lib/c.js+first node_modules/p/index.js+package",
  );
});

test("enforce and the inline prefixes order and drop loaders", async () => {
  const inline = "./tag.js?tag=inline";
  const requests = ["", "!", "-!", "!!"].map((prefix) => `${prefix}${inline}!./a`);
  const files = {
    ...TAG,
    ...selfNamed("a.js", "b.js"),
    "index.js": printRequired(...requests, `./a.js!=!${inline}!./b`),
  };
  const rules = ["post", undefined, "pre"].map((enforce) => ({ test: /a\.js$/, enforce, ...tag(enforce ?? "normal") }));
  assert.deepEqual((await printed(files, { module: { rules } })).split(" "), [
    "a.js+pre+normal+inline+post",
    "a.js+pre+inline+post",
    "a.js+inline+post",
    "a.js+inline",
    "b.js+pre+inline+normal+post",
  ]);
});

test("options from a `use` function survive a request that names them", async () => {
  const files = {
    ...selfNamed("a.js", "b.js"),
    "again.js": 'exports.pitch = (rest) => `module.exports = require(${JSON.stringify("!!" + rest)});`;',
    "call.js": "module.exports = function () { return `module.exports = ${this.query.get()};`; };",
    "index.js": printRequired("./a?1", "./b?2"),
  };
  const use = ({ resourceQuery }) => [
    "./again.js",
    { loader: "./call.js", options: { get: () => resourceQuery.slice(1) } },
  ];
  assert.equal(await printed(files, { module: { rules: [{ resourceQuery: /\d/, use }] } }), "1 2");
});

test("a layer makes a second instance, and its imports inherit it", async () => {
  const files = {
    ...TAG,
    ...selfNamed("b.js"),
    "a.js": 'module.exports = require("./b");',
    "index.js": printRequired("./a", "./a?up"),
  };
  const rules = [
    { resourceQuery: /up/, layer: "upper" },
    { issuerLayer: "upper", ...tag("upper") },
  ];
  assert.equal(await printed(files, { module: { rules } }), "b.js b.js+upper");
});

test("type, parser, noParse and import attributes", async () => {
  const files = {
    "a.conf": '{ "n": 1 }',
    "b.js": "plain",
    "umd.js": "module.exports = typeof define;",
    "whole.js": 'module.exports = function () { return require("./absent"); }.name || "whole";',
    "index.js": `import a from "./a.conf"; import b from "./b.js" with { type: "text" };
      console.log(a.n, b); ${printRequired("./umd", "./whole")}`,
  };
  const rules = [
    { test: /\.conf$/, type: "json" },
    { test: /umd\.js/, parser: { amd: false } },
  ];
  assert.equal(await printed(files, { module: { rules, noParse: /whole/ } }), "1 plain\nundefined whole");
});

test("parser.parse reads another notation as JSON", async () => {
  const files = { "a.yaml": "list:\n  - 1", "index.js": 'import a from "./a.yaml"; console.log(a.list);' };
  const config = { module: { rules: [{ test: /\.yaml$/, type: "json", parser: { parse: require("js-yaml").load } }] } };
  assert.equal(await printed(files, config), "[ 1 ]");
  const [error] = await errorsOf({ ...files, "a.yaml": "a: [" }, config);
  assert.match(`${error.file} ${error.message}`, /a\.yaml .*parser\.parse/);
});

test("sideEffects of a package takes globs, and a rule overrules it", async () => {
  const names = ["pure.js", "deep/setup.init.js", "polyfills/x.js", "ruled.js"];
  const files = {
    "node_modules/p/package.json": { sideEffects: ["*.init.js", "./polyfills/**"] },
    ...Object.fromEntries(names.map((name) => [`node_modules/p/${name}`, `export {}; console.log("${name}");`])),
    "index.js": names.map((name) => `import "p/${name}";`).join(""),
  };
  const rules = [{ test: /ruled/, sideEffects: true }];
  assert.deepEqual((await printed(files, { mode: "production", module: { rules } })).split("\n"), names.slice(1));
});

test("loaders are found through resolveLoader, and without -loader", async () => {
  const files = { "tools/tag-loader.js": TAG["tag.js"], ...selfNamed("a.js"), "a.less": "a { b: (1 + 1) }" };
  files["index.js"] =
    `${printRequired("tag?tag=short!./a", "named!./a")} console.log(require("raw!less!./a.less").default);`;
  const resolveLoader = { modules: ["tools", "node_modules"], alias: { named: "tag-loader?tag=alias" } };
  assert.match(await printed(files, { resolveLoader }), /^a\.js\+short a\.js\+alias\na \{\s+b: 2;/);
});

test("a file that no rule handles says what would", async () => {
  const files = {
    "a.less": "@a: 1; a { b: @a }",
    "b.scss": "a { b: c }",
    "c.unheard": "<>",
    "d.mp3": Buffer.from([0xff, 0xfb, 0x90]),
    "index.js": printRequired("./a.less", "./b.scss", "./c.unheard", "./d.mp3"),
  };
  const [a, b, c, d] = await errorsOf(files, { module: { rules: [{ test: /\.scss$/, use: "sass-loader" }] } });
  assert.match(a.remedy, /npm install --save-dev less-loader less .*test: \/\\\.less\$\//);
  assert.match(b.remedy, /sass-loader is CSS.*css\/auto/);
  assert.match(c.remedy, /\.unheard.*asset\/source/);
  assert.match(d.remedy, /\.mp3.*asset\/resource/);
});

test("faults in rules are named", async () => {
  const project = createProject({ "index.js": "" });
  await assert.rejects(project.build({ module: { rules: [{ test: {} }] } }), /module\.rules\[0\]/);
  const [threw] = await errorsOf({ "index.js": "" }, { module: { rules: [{ test: () => assert.fail("oops") }] } });
  assert.match(threw.message, /module\.rules.*index\.js.*oops/);
  const [ident] = await errorsOf({ ...TAG, "index.js": printRequired("./tag.js??nowhere!./tag.js") });
  assert.match(ident.message, /'nowhere'/);
});

test("the rule compiler has the shapes that vue-loader reads", () => {
  const references = new Map();
  const options = { a: 1 };
  const rule = ruleCompiler.compileRule(
    "clone",
    { test: /\.css$/, use: [{ loader: "x", options }], enforce: "pre" },
    references,
  );
  assert.deepEqual(
    rule.conditions.map(({ property, fn }) => [property, fn("/a.css"), fn("/a.js")]),
    [["resource", true, false]],
  );
  assert.deepEqual(rule.effects, [{ type: "use-pre", value: { loader: "x", options, ident: "clone.use[0]" } }]);
  assert.equal(references.get("clone.use[0]"), options);
});

test("the built-in rules say of each file what they would if it were the first", () => {
  const fc = require("fast-check");
  const { ModuleRules } = require("../../dist/lib/load/module-rules");
  const options = require("vinyl-pack/webpack")({}).options.module;
  const file = fc.record({
    resource: fc.constantFrom("/a.js", "/b.JS", "/a.json", "/a.mjs", "/a.cjs", "/a.js/b", "/x.mjs.js", "/js", ""),
    dependency: fc.constantFrom("esm", "url"),
    descriptionData: fc.constantFrom(undefined, {}, { type: "module" }, { type: "commonjs" }),
    attributes: fc.constantFrom(undefined, undefined, { type: "text" }),
    scheme: fc.constantFrom(undefined, undefined, "data"),
    mimetype: fc.constantFrom("", "application/json"),
  });
  const rules = new ModuleRules(options);
  const property = fc.property(file, (data) =>
    assert.deepEqual(rules.judge(data), new ModuleRules(options).judge(data)),
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
