const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const webpack = require("vinyl-pack/webpack");
const { MODES, createProject } = require("../support/project");

const PARTS = {
  "parts/a.js": `module.exports = "a";`,
  "parts/b.js": `export default "b";`,
  "parts/.hidden.js": "((",
  "parts/sub/index.js": `module.exports = "sub";`,
};

async function print(code, config, more) {
  const project = createProject({ ...PARTS, "index.js": code, ...more });
  const stats = await project.build(config);
  return { project, stats, printed: project.run() };
}

for (const mode of MODES) {
  test(`require.context has keys, resolve and id, in ${mode}`, async () => {
    const { printed } = await print(
      `const all = require.context("./parts");
      const flat = require.context("./parts", false, /\\.js$/);
      let code;
      try { all("constructor"); } catch (error) { code = error.code; }
      console.log(all.keys().join(), flat.keys().join());
      console.log(all("./sub"), all("./b").default, all.resolve("./a") === require.resolve("./parts/a"), all.id !== flat.id, code);`,
      { mode },
    );
    const keys = "./a,./a.js,./b,./b.js,./sub,./sub/,./sub/index,./sub/index.js ./a.js,./b.js";
    assert.equal(printed, `${keys}\nsub b true true MODULE_NOT_FOUND`);
  });

  for (const [contextMode, files] of [
    ["lazy", 3],
    ["lazy-once", 2],
    ["eager", 1],
  ]) {
    test(`a ${contextMode} context gives promises from ${files} files, in ${mode}`, async () => {
      const { project, printed } = await print(
        `const context = require.context("./parts", false, /\\.js$/, "${contextMode}");
        Promise.all([context("./a.js"), context("./b.js"), context("./c.js").catch((error) => error.code)])
          .then(([a, b, c]) => console.log(a, b.default, c));`,
        { mode },
      );
      assert.equal(printed, "a b MODULE_NOT_FOUND");
      assert.equal(project.list().length, files);
    });
  }

  test(`weak contexts give only what is loaded for another reason, in ${mode}`, async () => {
    const { printed } = await print(
      `require("./parts/a");
      const weak = require.context("./parts", false, /\\.js$/, "weak");
      const later = require.context("./parts", false, /\\.js$/, "async-weak");
      try { weak("./b.js"); } catch (error) { console.log(weak("./a.js"), error.code); }
      Promise.allSettled([later("./a.js"), later("./b.js")]).then(([a, b]) => console.log(a.value, b.reason.code));`,
      { mode },
    );
    assert.equal(printed, "a MODULE_NOT_FOUND\na MODULE_NOT_FOUND");
  });

  test(`import.meta.glob gives importers or modules, in ${mode}`, async () => {
    const { printed } = await print(
      `const lazy = import.meta.glob(["./parts/**/*.js", "!**/a.js"]);
      const eager = import.meta.glob("/parts/{a,b}.js", { eager: true, import: "default" });
      lazy["./parts/b.js"]().then((b) => console.log(Object.keys(lazy).join(), b.default, JSON.stringify(eager)));`,
      { mode },
    );
    assert.equal(printed, `./parts/b.js,./parts/sub/index.js b {"/parts/a.js":"a","/parts/b.js":"b"}`);
  });
}

test("an expression in import() makes named chunks of the files that the comments allow", async () => {
  const { project, printed } = await print(
    `const load = (name) => import(/* webpackChunkName: "part-[request]", webpackExclude: /sub/ */ \`./parts/\${name}.js\`);
    Promise.all(["a", "b"].map(load)).then((all) => console.log(all.map((each) => each.default).join()));`,
  );
  assert.equal(printed, "a,b");
  assert.deepEqual(project.list(), ["main.js", "part-a-js.js", "part-b-js.js"]);
});

test("a strict ES module sees CommonJS in a context as Node does", async () => {
  const project = createProject({
    "index.mjs": `for (const name of ["posing.cjs", "real.mjs"]) console.log(JSON.stringify((await import("./parts/" + name)).default));`,
    "parts/posing.cjs": `Object.defineProperty(exports, "__esModule", { value: true }); exports.default = 1;`,
    "parts/real.mjs": "export default 2;",
  });
  await project.build({ entry: "./index.mjs" });
  assert.equal(project.run(), project.run("index.mjs"));
});

test("a context takes inline loaders, odd file names and looping links", async () => {
  const project = createProject({
    "index.js": `const get = (name) => require("./loader!./odd/" + name + ".txt"); console.log(["a#b", "c?d", "e!f", 'g"*h'].map(get).join());`,
    "loader.js": `module.exports = (text) => "module.exports = " + text;`,
    ...Object.fromEntries(["a#b", "c?d", "e!f", 'g"*h'].map((name, index) => [`odd/${name}.txt`, String(index)])),
  });
  fs.symlinkSync(project.path("odd"), project.path("odd/loop"));
  await project.build();
  assert.equal(project.run(), "0,1,2,3");
});

test("plugins narrow a context, and give one to a request that has none", async () => {
  const plugins = [
    new webpack.IgnorePlugin({ resourceRegExp: /^\.\/b\.js$/ }),
    new webpack.ContextReplacementPlugin(/loose$/, "../parts", { first: "./a.js" }),
  ];
  const { stats, printed } = await print(
    `console.log(require.context("./parts", false, /\\.js$/).keys().join(), require("./loose")("first"));`,
    { plugins },
    { "loose/index.js": "module.exports = (name) => require(name);" },
  );
  assert.equal(printed, "./a.js a");
  assert.deepEqual(stats.diagnostics, []);
});
