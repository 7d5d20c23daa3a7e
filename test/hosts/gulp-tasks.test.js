const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { describe, test } = require("node:test");
const { browserTest, serveFolder } = require("../support/browser");
const { ROOT } = require("../support/project");
const { countOf, createUserProject, run, start, until } = require("../support/tools");

const FILES = {
  "good.js": 'console.log("good");',
  "bad.js": 'import "./middle.js";\nimport "./nowhere.js";',
  "middle.js": 'import "./broken.js";',
  "broken.js": "const fine = 1;\nconst = 2;",
  "gulpfile.js": `
    const { PassThrough, pipeline } = require("node:stream");
    const gulp = require("gulp");
    const plumber = require("gulp-plumber");
    const pack = require("vinyl-pack");
    const packed = (more) => pack({ mode: "development", target: "node", ...more });
    const through = () => new PassThrough({ objectMode: true });
    const bad = () => gulp.src(["bad.js", "good.js"]);
    const good = (more) => () => gulp.src("good.js").pipe(packed(more)).pipe(gulp.dest("dist"));
    Object.assign(exports, {
      good: good(),
      quiet: good({ quiet: true }),
      verbose: good({ verbose: true }),
      progress: good({ progress: true, stats: "errors-only" }),
      empty: () => gulp.src("none/*.js", { allowEmpty: true }).pipe(packed()).pipe(gulp.dest("dist")),
      sourceless: () => packed().pipe(gulp.dest("dist")),
      pipe: () => bad().pipe(packed()).pipe(gulp.dest("dist")),
      long: () => bad().pipe(through()).pipe(packed()).pipe(through()).pipe(through()).pipe(gulp.dest("dist")),
      last: () => bad().pipe(packed()),
      source: () => packed({ entry: "./bad.js" }).pipe(gulp.dest("dist")),
      pipeline: (done) => void pipeline(bad(), packed(), gulp.dest("dist"), done),
      plumber: () => bad().pipe(plumber()).pipe(packed()).pipe(gulp.dest("dist")),
      handler: () => bad().pipe(packed()).on("error", function () { this.emit("end"); }).pipe(gulp.dest("dist")),
      logger: () => bad().pipe(packed()).on("error", (error) => console.log(error.message)).pipe(gulp.dest("dist")),
    });`,
};

for (const gulp of ["gulp", "gulp4"]) {
  const create = (files) => createUserProject({ ...FILES, "none/readme.txt": "", ...files }, { gulp });

  describe(`tasks on ${gulp}`, () => {
    test("a failed build fails the task, shows every error once, and writes nothing", async () => {
      const project = create();
      const { output } = await run(project, gulp, ["pipe"], { code: 1 });
      assert.match(output, /'pipe' errored[^]*in plugin .*vinyl-pack/);
      assert.match(
        output,
        /bad\.js:2:\d+[^]*nowhere[^]*broken\.js:2:7[^]*> 2 \| const = 2;[^]*imported by \.\/middle\.js/,
      );
      assert.equal(countOf(output, "broken.js:2:7"), 1);
      assert.doesNotMatch(output, /did not complete/);
      assert.deepEqual(project.list(), []);
    });

    test("so it does in every shape of pipeline", async () => {
      const project = create();
      const tasks = ["long", "last", "source", "pipeline"];
      const { output } = await run(project, gulp, ["--continue", ...tasks], { code: 1 });
      for (const task of tasks) assert.match(output, new RegExp(`'${task}' errored`));
      assert.equal(countOf(output, "broken.js:2:7"), tasks.length, output);
      assert.deepEqual(project.list(), []);
    });

    test("gulp-plumber or a handler rescues the task, and the errors still show", async () => {
      const project = create();
      const { output } = await run(project, gulp, ["--series", "plumber", "handler", "logger"]);
      assert.equal(countOf(output, "Finished '"), 3, output);
      assert.equal(countOf(output, "broken.js:2:7"), 3, output);
      assert.deepEqual(project.list(), []);
    });

    test("no input gives a notice, and the task ends", async () => {
      const { output } = await run(create(), gulp, ["empty", "sourceless"]);
      assert.equal(countOf(output, "nothing to build"), 2);
      assert.equal(countOf(output, "Finished '"), 2);
    });

    test("watch: true emits what changed, survives errors, and ends on close()", async (t) => {
      const project = create({
        "src/a.js": 'import word from "../word.js"; console.log("a", word);',
        "src/b.js": 'console.log("b1");',
        "word.js": "export default = ;",
        "gulpfile.js": `
          const fs = require("node:fs");
          const gulp = require("gulp");
          const stream = require("vinyl-pack")({ mode: "development", target: "node", devtool: false, watch: true });
          let emitted = [];
          stream.on("data", (file) => emitted.push([file.path, file.relative, String(file.contents)]));
          stream.on("build", (stats) => {
            const written = emitted.filter(([, name, text]) => fs.readFileSync("dist/" + name, "utf8") === text);
            console.log("BUILD", stats.hasErrors() ? "failed" : written.map(([, name]) => name).sort().join(), "END");
            emitted = [];
          });
          process.stdin.once("data", () => (process.stdin.destroy(), stream.close()));
          exports.default = () => gulp.src("src/*.js").pipe(stream).pipe(gulp.dest("dist"));`,
      });
      const running = start(t, project, gulp);
      await running.next(/BUILD failed END/);
      await until(() => running.output.includes("word.js:1:"));
      project.write({ "word.js": 'export default "one";' });
      await running.next(/BUILD a\.js,b\.js END/);
      project.write({ "word.js": 'export default "two";' });
      await running.next(/BUILD a\.js END/);
      assert.equal(project.run("dist/a.js"), "a two");
      project.write({ "src/b.js": 'console.log("b2");' });
      await running.next(/BUILD b\.js END/);
      assert.equal(project.run("dist/b.js"), "b2");
      running.child.stdin.write("close\n");
      const { code, output } = await running.ended;
      assert.equal(code, 0);
      assert.match(output, /Finished 'default'/);
    });
  });
}

test("success prints files and sizes, as quiet, verbose, stats and progress say", async () => {
  const { output } = await run(createUserProject(FILES), "gulp", ["--series", "good", "quiet", "verbose", "progress"]);
  const of = (task) => new RegExp(`Starting '${task}'.*\\n([^]*?).*Finished '${task}'`).exec(output)[1];
  assert.match(of("good"), /good\.js +[\d.]+ (B|bytes|KiB|kB)/);
  assert.equal(of("quiet"), "");
  assert.ok(of("verbose").includes("./good.js") && of("verbose").length > of("good").length);
  assert.doesNotMatch(of("progress"), /good\.js/);
  assert.match(output, /\d+% \w+/);
});

test("a transformed piped file lies over the disk until it is edited there", async (t) => {
  const project = createUserProject({
    "a.js": 'import word from "./word.js"; console.log("OLD", word);',
    "word.js": "export default 1;",
    "gulpfile.js": `
      const gulp = require("gulp");
      const rewrite = new (require("node:stream").Transform)({
        objectMode: true,
        transform: (file, _, done) => done(null, Object.assign(file, { contents: Buffer.from(String(file.contents).replace("OLD", "piped")) })),
      });
      const stream = require("vinyl-pack")({ mode: "development", watch: true }).on("build", () => console.log("BUILT"));
      exports.default = () => gulp.src("a.js").pipe(rewrite).pipe(stream).pipe(gulp.dest("dist"));`,
  });
  const running = start(t, project, "gulp");
  await running.next(/BUILT/);
  project.write({ "word.js": "export default 2;" });
  await running.next(/BUILT/);
  assert.equal(project.run("dist/a.js"), "piped 2");
  project.write({ "a.js": 'console.log("edited");' });
  await running.next(/without the steps that came before[^]*BUILT/);
  assert.equal(project.run("dist/a.js"), "edited");
  assert.equal((await running.interrupt()).signal, "SIGINT");
});

test("a renamed piped file follows edits, and one that was also transformed gets a notice", async (t) => {
  const project = createUserProject({
    "a.txt": "console.log(1);",
    "b.txt": "print(1);",
    "gulpfile.js": `
      const gulp = require("gulp");
      const compile = new (require("node:stream").Transform)({
        objectMode: true,
        transform: (file, _, done) => done(null, Object.assign(file, { extname: ".js", contents: Buffer.from(String(file.contents).replace("print", "console.log")) })),
      });
      const stream = require("vinyl-pack")({ mode: "development", watch: true }).on("build", () => console.log("BUILT"));
      exports.default = () => gulp.src("*.txt").pipe(compile).pipe(stream).pipe(gulp.dest("dist"));`,
  });
  const running = start(t, project, "gulp");
  await running.next(/BUILT/);
  project.write({ "a.txt": "console.log(22);" });
  await running.next(/BUILT/);
  assert.equal(project.run("dist/a.js"), "22");
  project.write({ "b.txt": "print(22);" });
  await running.next(/b\.txt changed, but the bundle does not have the edit/);
});

test("under gulp.watch, a failed run is shown and the next save builds", async (t) => {
  const project = createUserProject({
    "a.js": "",
    "gulpfile.js": `
      const gulp = require("gulp");
      const build = () => gulp.src("a.js").pipe(require("vinyl-pack")({ mode: "development" })).pipe(gulp.dest("dist"));
      exports.default = () => void gulp.watch("a.js", build).on("ready", () => console.log("READY"));`,
  });
  const running = start(t, project, "gulp");
  await running.next(/READY/);
  project.write({ "a.js": "const = 1;" });
  await running.next(/'build' errored[^]*a\.js:1:7/);
  project.write({ "a.js": "console.log(1);" });
  await running.next(/Finished 'build'/);
  assert.equal(project.run("dist/a.js"), "1");
});

test("a task that runs again in one process sees new contents, piped or not", async () => {
  const project = createUserProject({
    "a.js": 'import word from "./word.js"; console.log(1, word);',
    "word.js": "export default 1;",
    "gulpfile.js": `
      const fs = require("node:fs");
      const gulp = require("gulp");
      const build = () => gulp.src("a.js").pipe(require("vinyl-pack")({ mode: "development" })).pipe(gulp.dest("dist"));
      const edit = async () => ["a.js", "word.js"].forEach((file) => fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace("1", "2")));
      exports.default = gulp.series(build, edit, build);`,
  });
  await run(project, "gulp");
  assert.equal(project.run("dist/a.js"), "2 2");
});

test("pack.serve is a task that serves until it is closed", async (t) => {
  const project = createUserProject({
    "a.js": 'console.log("served");',
    "gulpfile.js": `exports.default = async () => {
      const server = await require("vinyl-pack").serve({ entry: "./a.js", devServer: { host: "127.0.0.1", port: 0 } });
      console.log(await (await fetch(new URL("main.js", server.url))).text());
      await server.close();
    };`,
  });
  const { code, output } = await start(t, project, "gulp").ended;
  assert.equal(code, 0);
  assert.match(output, /served/);
});

browserTest("the example page loads its lazy chunk on demand", async (page, t) => {
  const project = createUserProject();
  fs.cpSync(path.join(ROOT, "fixtures/gulp-basic"), project.dir, {
    recursive: true,
    filter: (file) => path.basename(file) !== "dist",
  });
  await run(project, "gulp");
  const scripts = [];
  page.on("request", (request) => request.url().endsWith(".js") && scripts.push(request.url()));
  await page.goto(await serveFolder(t, project.path("dist")));
  assert.equal(await page.textContent("h1"), "Hello, gulp!");
  assert.equal(await page.$eval("h1", (heading) => getComputedStyle(heading).color), "rgb(207, 70, 71)");
  assert.equal(scripts.length, 1);
  await page.click("button");
  assert.equal(await page.textContent("output:not(:empty)"), "2 3 5 7 11 13 17 19 23 29");
  assert.equal(scripts.length, 2);
});
