const assert = require("node:assert/strict");
const { test } = require("node:test");
const { countOf, createUserProject, run, start } = require("../support/tools");

const INDEX = { "src/index.js": "console.log(process.env.NODE_ENV);" };
const ESCAPE = "\x1b[";
const cli = (project, line, options) => run(project, "vinyl-pack", line.split(" ").filter(Boolean), options);

test("with no configuration it builds src/index.js to dist/main.js", async () => {
  const project = createUserProject(INDEX);
  const { output } = await cli(project, "");
  assert.match(output, /main\.js/);
  assert.ok(!output.includes(ESCAPE));
  assert.equal(project.run(), "production");
});

const plugin = (word) => `plugins: [new webpack.DefinePlugin({ WORD: JSON.stringify(${word}) })]`;
for (const [name, text] of Object.entries({
  "webpack.config.js": `const webpack = require("webpack"); module.exports = { ${plugin('"found"')} };`,
  "pack.config.cjs": `const webpack = require("webpack"); module.exports = Promise.resolve([{ ${plugin('"found"')} }]);`,
  "webpack.config.mjs": `import webpack from "webpack"; export default async () => ({ ${plugin('"found"')} });`,
  "pack.config.ts": `import webpack from "webpack"; const word: string = "found"; export default { ${plugin("word")} };`,
})) {
  test(`finds ${name}, which gets our webpack`, async () => {
    const project = createUserProject({ [name]: text, "src/index.js": "console.log(WORD);" });
    await cli(project, "");
    assert.equal(project.run(), "found");
  });
}

test("--config, --config-name, --env and --mode reach a configuration function", async () => {
  const project = createUserProject({
    ...INDEX,
    "other.js": `module.exports = (env, argv) => {
      console.log("GOT", JSON.stringify([env, argv.mode]));
      return ["a", "b"].map((name) => ({ name, mode: "production", output: { filename: name + ".js" } }));
    };`,
  });
  const { output } = await cli(
    project,
    "--config other.js --config-name b --mode development --env a=b=c --env.c=d --env flag --env x.y=1",
  );
  const [env, mode] = JSON.parse(/GOT (.*)/.exec(output)[1]);
  assert.deepEqual(env, { WEBPACK_BUNDLE: true, WEBPACK_BUILD: true, a: "b=c", c: "d", flag: true, x: { y: "1" } });
  assert.equal(mode, "development");
  assert.deepEqual(project.list(), ["b.js"]);
  assert.equal(project.run("dist/b.js"), "development");
  assert.match((await cli(project, "-c other.js --config-name z", { code: 2 })).output, /named "z"[^]*a, b/);
});

test("--entry, -o, --target and --devtool overrule the configuration, and --json prints only JSON", async () => {
  const project = createUserProject({
    "pack.config.js": 'module.exports = { entry: "./absent.js", target: ["web", "es5"] };',
    "app.js": 'console.log(require("node:path").basename("a/b"));',
  });
  const { stdout, output } = await cli(
    project,
    "build --entry app.js -o out --target node --devtool source-map --json --progress",
  );
  assert.ok(JSON.parse(stdout).assets.some(({ name }) => name === "main.js"));
  assert.match(output, /\d+% \w+/);
  assert.deepEqual(project.list("out"), ["main.js", "main.js.map"]);
  assert.equal(project.run("out/main.js"), "b");
});

test("--stats, --color, NO_COLOR and --json with a file", async () => {
  const project = createUserProject(INDEX);
  assert.equal((await cli(project, "--stats errors-only --json stats.json")).output, "");
  assert.deepEqual(JSON.parse(project.read("stats.json")).errors, []);
  assert.ok((await cli(project, "--color")).output.includes(ESCAPE));
  assert.ok(!(await cli(project, "", { env: { NO_COLOR: "1", FORCE_COLOR: "1" } })).output.includes(ESCAPE));
});

test("the old forms", async () => {
  const project = createUserProject({
    "main.js":
      'const aLongName = require("./word.txt"); console.log(aLongName, aLongName, FLAG, process.env.NODE_ENV);',
    "word.txt": "text",
    "text-loader.js": "module.exports = (text) => `module.exports = ${JSON.stringify(text)}`;",
  });
  const line = "main.js bundle.js --define FLAG=1+1 --module-bind txt=./text-loader.js";
  await cli(project, `${line} --mode development --no-devtool`);
  await cli(project, `${line} -d`);
  assert.equal(project.run("bundle.js"), "text text 2 development");
  assert.match(project.read("bundle.js"), /sourceMappingURL/);
  await cli(project, `${line} -p`);
  assert.equal(project.run("bundle.js"), "text text 2 production");
  await cli(project, `${line} --mode development --no-devtool --optimize-minimize`);
  assert.doesNotMatch(project.read("bundle.js"), /aLongName/);
});

test("no bundle is written over a source file", async () => {
  const files = { "main.js": "console.log(1 + 1);", "other.js": "console.log(3);" };
  const project = createUserProject(files);
  assert.match((await cli(project, "main.js other.js", { code: 2 })).output, /other\.js exists and may be a source/);
  assert.match((await cli(project, "main.js -o .", { code: 1 })).output, /replace main\.js, which the build reads/);
  for (const [name, text] of Object.entries(files)) assert.equal(project.read(name), text);
});

test("--context, --output-filename, --output-public-path, --node-env, -d and --fail-on-warnings", async () => {
  const project = createUserProject({
    "app/src/index.js":
      'import * as none from "./none"; console.log(__webpack_public_path__, process.env.NODE_ENV, none.x);',
    "app/src/none.js": "export {};",
  });
  const flags = "--context app --output-filename x.js --output-public-path /cdn/ --node-env development -d source-map";
  assert.match((await cli(project, `${flags} --fail-on-warnings`, { code: 1 })).output, /1 warning/);
  assert.deepEqual(project.list(), ["x.js", "x.js.map"]);
  assert.equal(project.run("dist/x.js"), "/cdn/ development undefined");
});

test("--bail stops at the first error", async () => {
  const project = createUserProject({ "src/index.js": 'import "./first"; import "./second";' });
  assert.equal(countOf((await cli(project, "--bail", { code: 1 })).output, "Module not found"), 1);
});

test("on a terminal, progress is a bar that is wiped before the report", async () => {
  const project = createUserProject({
    ...INDEX,
    "pack.config.js": "process.stderr.isTTY = true; module.exports = {};",
  });
  const { stdout, output } = await cli(project, "--progress");
  const frames = output.replace(stdout, "").split(`\r${ESCAPE}K`).slice(1);
  assert.equal(frames.pop(), "");
  assert.ok(frames.length > 0);
  for (const frame of frames) assert.match(frame, /^\[[#-]{20}\] +\d+%.*$/);
});

test("a failed build exits with 1 and leaves the last good output", async () => {
  const project = createUserProject({ "src/index.js": "const = 1;", "dist/main.js": 'console.log("good");' });
  assert.match((await cli(project, "--mode development", { code: 1 })).output, /src\/index\.js:1:7/);
  assert.equal(project.run(), "good");
});

test("a bad call or configuration exits with 2", async () => {
  const project = createUserProject({
    "typo.js": "module.exports = { outptu: {} };",
    "throws.js": 'throw new Error("oh no");',
  });
  for (const [line, expected] of [
    ["--wacth", /Unknown option --wacth[^]*--watch\?/],
    ["--mode", /needs a value/],
    ["--mode fast", /development, production or none/],
    ["--port 1", /an option of vinyl-pack serve/],
    ["biuld", /Did you mean build/],
    ["-c absent.js", /absent\.js/],
    ["-c typo.js", /outptu[^]*output/],
    ["-c throws.js", /oh no/],
  ]) {
    assert.match((await cli(project, line, { code: 2 })).output, expected);
  }
});

test("--help and --version", async () => {
  const project = createUserProject();
  assert.match((await cli(project, "--help")).stdout, /Usage: vinyl-pack[^]*--watch-poll[^]*--module-bind/);
  assert.equal((await cli(project, "--version")).stdout.trim(), require("vinyl-pack/package.json").version);
});

for (const args of [["watch"], ["--watch", "--watch-poll", "50"]]) {
  test(`${args.join(" ")} rebuilds, keeps good output through an error, and ends on Ctrl-C`, async (t) => {
    const project = createUserProject({ "src/index.js": "console.log(1);" });
    const running = start(t, project, "vinyl-pack", [...args, "--mode", "development"]);
    await running.next(/main\.js/);
    project.write({ "src/index.js": "const = 1;" });
    await running.next(/index\.js:1:7/);
    assert.equal(project.run(), "1");
    project.write({ "src/index.js": "console.log(22);" });
    await running.next(/main\.js/);
    assert.equal(project.run(), "22");
    assert.equal((await running.interrupt()).code, 0);
  });
}

test("serve takes its flags, and ends on Ctrl-C", async (t) => {
  const project = createUserProject({ "src/index.js": 'console.log("served");' });
  const args = "serve --host 127.0.0.1 --port 0 --hot --no-open --progress --public localhost:4321".split(" ");
  const running = start(t, project, "vinyl-pack", args);
  const [url] = /http:\S+$/.exec(await running.next(/http:\/\/127\.0\.0\.1:\d+(?=\D)/));
  const bundle = await (await fetch(`${url}/main.js`)).text();
  for (const expected of [/served/, /hot-update/, /4321/]) assert.match(bundle, expected);
  await running.next(/\d+% \w+/);
  assert.equal((await running.interrupt()).code, 0);
});

for (const [tool, manifest, file, bundle] of [
  ["gulp", { devDependencies: { gulp: "5" } }, "gulpfile.js", "dist/app.js"],
  ["grunt", { type: "module", devDependencies: { grunt: "1" } }, "Gruntfile.cjs", "dist/main.js"],
  ["vinyl-pack", {}, "pack.config.js", "dist/main.js"],
]) {
  test(`init writes a ${file} that works, once`, async () => {
    const project = createUserProject({
      "package.json": manifest,
      "src/app.ts": 'import "./look.less"; const word: string = "ready"; console.log(word);',
      "src/look.less": "@top: 1px; a { top: @top }",
    });
    assert.match((await cli(project, "init")).output, /npm install --save-dev .*less-loader less/);
    await run(project, tool);
    assert.equal(project.run(bundle), "ready");
    assert.match(project.read(bundle.replace(".js", ".css")), /top:1px/);
    project.write({ [file]: "// mine" });
    assert.match((await cli(project, "init", { code: 2 })).output, /already exists/);
    assert.equal(project.read(file), "// mine");
  });
}

test("init gives an empty project an entry, and a later gulpfile uses the configuration", async () => {
  const project = createUserProject();
  await cli(project, "init");
  await cli(project, "init gulp");
  await run(project, "gulp");
  assert.equal(project.run(), "Hello from vinyl-pack");
});
