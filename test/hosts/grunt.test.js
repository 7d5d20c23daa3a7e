const assert = require("node:assert/strict");
const { test } = require("node:test");
const { countOf, createUserProject, run, start, until } = require("../support/tools");

const SOURCES = {
  "src/a.js": 'console.log("a");',
  "src/b.js": 'console.log("b");',
  "src/deep/c.js": 'console.log("c");',
  "bad.js": "const = 1;",
};

const create = (targets, { before = "", after = "", files } = {}) =>
  createUserProject({
    ...SOURCES,
    ...files,
    "Gruntfile.js": `module.exports = (grunt) => {
      const pack = require("vinyl-pack");
      ${before}
      grunt.initConfig({ pkg: { version: "1.2.3" }, ${targets} });
      grunt.loadNpmTasks("vinyl-pack");
      grunt.registerTask("after", () => console.log("AFTER"));
      ${after}
    };`,
  });

test("a target is a configuration, an array, a function, a promise or a path, over the task's options", async () => {
  const project = create(
    `pack: {
      options: { mode: "development", entry: "./src/a.js", output: { path: __dirname + "/out" }, plugins: [new pack.DefinePlugin({ A: "1" })] },
      object: { entry: "./defines.js", output: { filename: "object.js" }, plugins: [new pack.DefinePlugin({ B: "2" })] },
      own: { options: { output: { filename: "own.js" } } },
      array: [{ output: { filename: "array1.js" } }, { entry: "./src/b.js", output: { filename: "array2.js" } }],
      function: (env) => ({ output: { filename: env.name + "-<%= pkg.version %>.js" } }),
      promise: Promise.resolve({ output: { filename: "promise.js" } }),
      path: { config: "./my.config.js" },
    }`,
    {
      files: {
        "defines.js": "console.log(A + B);",
        "my.config.js":
          'require("webpack"); module.exports = { entry: "./src/b.js", output: { filename: "path.js" } };',
      },
    },
  );
  await run(project, "grunt", ["pack", "--env.name=function"]);
  const printed = Object.fromEntries(project.list("out").map((name) => [name, project.run(`out/${name}`)]));
  assert.deepEqual(printed, {
    "array1.js": "a",
    "array2.js": "b",
    "function-1.2.3.js": "a",
    "object.js": "3",
    "own.js": "a",
    "path.js": "b",
    "promise.js": "a",
  });
});

test("src, dest, files and expand are resolved when the task runs", async () => {
  const project = create(
    `pack: {
      options: { mode: "production" },
      list: { src: ["src/b.js", "made/*.js", "src/a.js"], dest: "dist/list-<%= pkg.version %>.js" },
      object: { files: { "dist/one/x.js": ["src/*.js", "!src/b.js"], "dist/two/y.js": "src/b.js" } },
      expand: { files: [{ expand: true, cwd: "src", src: "**", dest: "dist/each", ext: ".min.js" }] },
      styles: { src: "look.css", dest: "dist/theme.css" },
      dest: { options: () => ({ entry: "./src/a.js" }), dest: "dist/only-dest.js" },
    }`,
    {
      after: `grunt.registerTask("make", () => void grunt.file.write("made/m.js", 'console.log("made")'));`,
      files: { "look.css": "a { top: 0 }" },
    },
  );
  await run(project, "grunt", ["make", "pack"]);
  assert.deepEqual(project.list(), [
    "each/a.min.js",
    "each/b.min.js",
    "each/deep/c.min.js",
    "list-1.2.3.js",
    "one/x.js",
    "only-dest.js",
    "theme.css",
    "two/y.js",
  ]);
  assert.equal(project.run("dist/list-1.2.3.js"), "b\nmade\na");
  assert.deepEqual(
    ["one/x.js", "two/y.js", "each/deep/c.min.js"].map((name) => project.run(`dist/${name}`)),
    ["a", "b", "c"],
  );
});

test("plugins keep their identity and their cycles, and stats are stored, under grunt-webpack's name too", async () => {
  const project = create(
    `webpack: { app: { mode: "none", entry: "./src/a.js", plugins: [instance, literal], storeStatsTo: "built", stats: false } }`,
    {
      before: `
      class Cyclic { text = "<%= untouched %>"; self = this; apply() { console.log("INSTANCE", this === instance, this.text); } }
      const instance = new Cyclic();
      const literal = { apply() { console.log("LITERAL", this === literal); } };
      literal.self = literal;`,
      after: `grunt.registerTask("show", () => console.log(grunt.template.process("STORED <%= built.assets[0].name %> <%= built.hash %>")));`,
    },
  );
  const { output } = await run(project, "grunt", ["webpack:app", "show"]);
  assert.match(output, /INSTANCE true <%= untouched %>\nLITERAL true/);
  assert.match(output, /STORED main\.js \w{8}/);
  assert.equal(countOf(output, "main\\.js"), 1);
});

test("a failed build fails the task unless failOnError is off, and so does a bad target", async () => {
  const project = create(`pack: {
    bad: { src: "bad.js", dest: "dist/bad.js", mode: "development", stats: false },
    tolerant: { src: "bad.js", dest: "dist/bad.js", failOnError: false },
    typo: { entyr: "./src/a.js" },
    unmatched: { src: "nowhere/*.js", dest: "dist/x.js" },
  }`);
  const failed = await run(project, "grunt", ["pack:bad", "after"], { code: 3 });
  assert.match(failed.output, /bad\.js:1:7/);
  assert.doesNotMatch(failed.output, /AFTER/);
  assert.match((await run(project, "grunt", ["pack:tolerant", "after"])).output, /bad\.js:1:7[^]*AFTER/);
  const { output } = await run(project, "grunt", ["--force", "pack:typo", "pack:unmatched", "pack:absent"]);
  assert.match(output, /entyr[^]*entry[^]*No file matches nowhere\/\*\.js[^]*"pack\.absent" missing/);
  assert.deepEqual(project.list(), []);
});

test("--no-write writes and deletes nothing; --verbose and progress say more", async () => {
  const project = create(
    `pack: { app: { mode: "none", entry: "./src/a.js", output: { clean: true }, progress: true } }`,
    {
      files: { "dist/old.js": "" },
    },
  );
  const { output } = await run(project, "grunt", ["pack", "--no-write", "--verbose"]);
  assert.match(output, /\.\/src\/a\.js[^]*Not actually writing dist.main\.js/);
  assert.match(output, /\d+% \w+/);
  assert.deepEqual(project.list(), ["old.js"]);
  await run(project, "grunt", ["pack"]);
  assert.deepEqual(project.list(), ["main.js"]);
});

test("watch survives errors and holds Grunt until Ctrl-C", async (t) => {
  const project = create(`pack: { app: { mode: "development", src: "bad.js", dest: "dist/main.js", watch: true } }`);
  const running = start(t, project, "grunt", ["pack", "after"]);
  await running.next(/bad\.js:1:7/);
  project.write({ "bad.js": 'console.log("mended");' });
  await running.next(/main\.js/);
  assert.equal(project.run(), "mended");
  const { code, output } = await running.interrupt();
  assert.equal(code, 0);
  assert.doesNotMatch(output, /AFTER/);
});

test("watch without keepalive goes on behind later tasks, and keepalive alone holds Grunt", async (t) => {
  const project = create(`pack: {
    options: { mode: "development" },
    behind: { src: "src/a.js", dest: "dist/a.js", watch: true, keepalive: false },
    hold: { src: "src/b.js", dest: "dist/b.js" },
  }`);
  const running = start(t, project, "grunt", ["pack:behind", "after", "pack:hold:keepalive"]);
  await running.next(/AFTER[^]*b\.js/);
  project.write({ "src/b.js": 'console.log("b2");', "src/a.js": 'console.log("a2");' });
  await until(() => project.read("dist/a.js").includes("a2"));
  assert.equal(project.run("dist/b.js"), "b");
  assert.equal((await running.interrupt()).code, 0);
});

test("serve: true starts the dev server", async (t) => {
  const project = create(
    `pack: { app: { entry: "./src/deep/c.js", serve: true, devServer: { host: "127.0.0.1", port: 0 } } }`,
  );
  const running = start(t, project, "grunt", ["pack"]);
  const [url] = /http:\S+$/.exec(await running.next(/http:\/\/127\.0\.0\.1:\d+(?=\D)/));
  assert.match(await (await fetch(`${url}/main.js`)).text(), /deep\/c\.js/);
  await running.next(/main\.js/);
  assert.equal((await running.interrupt()).code, 0);
  assert.deepEqual(project.list(), []);
});
