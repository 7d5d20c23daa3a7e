// What a user gets from the tarball, in a folder that can reach only the packages it declares.
const assert = require("node:assert/strict");
const { execFileSync, execSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, before, test } = require("node:test");
const { chromiumPath, skip } = require("../support/browser");
const { ROOT } = require("../support/project");
const { run } = require("../support/tools");

const TOOLS = ["gulp", "grunt", "karma", "karma-mocha", "karma-chrome-launcher", "mocha", "typescript"];

const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "vinyl-pack-package-")));
const installed = (...parts) => path.join(home, "node_modules", ...parts);
const manifest = require("../../package.json");
const bin = installed("vinyl-pack", manifest.bin["vinyl-pack"]);
let packedFiles;

before(() => {
  // Packing the checkout itself would run `prepare`, which rebuilds dist/ under the other tests.
  const source = path.join(home, "source");
  for (const name of [...manifest.files, "README.md", "LICENSE"].filter((each) =>
    fs.existsSync(path.join(ROOT, each)),
  )) {
    fs.cpSync(path.join(ROOT, name), path.join(source, name), { recursive: true });
  }
  fs.writeFileSync(path.join(source, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const [{ filename, files }] = JSON.parse(execSync("npm pack --json", { cwd: source, encoding: "utf8" }));
  packedFiles = files.map((file) => file.path);
  fs.mkdirSync(installed("vinyl-pack"), { recursive: true });
  execFileSync("tar", ["-xzf", path.join(source, filename), "--strip-components=1", "-C", installed("vinyl-pack")]);
  // Links stand in for the download that `npm install` would make.
  for (const name of [...Object.keys(manifest.dependencies), ...TOOLS]) {
    fs.mkdirSync(path.dirname(installed(name)), { recursive: true });
    fs.symlinkSync(path.join(ROOT, "node_modules", name), installed(name), "junction");
  }
});
after(() => fs.rmSync(home, { recursive: true, force: true }));

function example(name) {
  const dir = fs.mkdtempSync(path.join(home, name));
  fs.cpSync(path.join(ROOT, "fixtures", name), dir, {
    recursive: true,
    filter: (file) => path.basename(file) !== "dist",
  });
  fs.symlinkSync(installed(), path.join(dir, "node_modules"), "junction");
  return { dir };
}

function write(name, text) {
  fs.writeFileSync(path.join(home, name), text);
  return path.join(home, name);
}

test("the tarball holds every entry with its types, and no sources or tests", () => {
  const targets = (value) => (typeof value === "string" ? [value] : Object.values(value).flatMap(targets));
  for (const target of [...targets(manifest.exports), ...targets(manifest.bin), "tasks/pack.js"]) {
    assert.ok(packedFiles.includes(path.posix.normalize(target)), `${target} is missing`);
  }
  assert.deepEqual(
    packedFiles.filter((file) => /^(test|fixtures|lib)\/|(?<!\.d)\.m?ts$/.test(file)),
    [],
  );
  assert.match(fs.readFileSync(bin, "utf8"), /^#!\/usr\/bin\/env node\n/);
});

test("the README's example builds in the checkout", async () => {
  const dir = path.join(ROOT, "fixtures/gulp-basic");
  assert.match(manifest.scripts.example, /--cwd fixtures\/gulp-basic/);
  assert.match((await run({ dir: ROOT }, "gulp", ["--cwd", dir])).output, /index\.js +\d[^]*Finished 'default'/);
});

test("the README's gulpfile", async () => {
  const project = example("gulp-basic");
  const [, snippet] = /```js\n([^]*?)```/.exec(fs.readFileSync(installed("vinyl-pack/README.md"), "utf8"));
  const gulpfile = write(path.join(path.basename(project.dir), "readme.js"), snippet);
  await run(project, installed("gulp/bin/gulp.js"), ["--gulpfile", gulpfile]);
  assert.match(fs.readFileSync(path.join(project.dir, "dist/index.js"), "utf8"), /Hello, /);
});

test("the gulp example", async () => {
  const project = example("gulp-basic");
  await run(project, installed("gulp/bin/gulp.js"));
  assert.match(
    fs.readFileSync(path.join(project.dir, "dist/index.js"), "utf8"),
    /Hello, [^]*sourceMappingURL=index\.js\.map/,
  );
});

test("the Grunt example", async () => {
  const project = example("grunt-basic");
  await run(project, installed("grunt/bin/grunt"), ["pack:prod"]);
  assert.equal(
    (await run(project, path.join(project.dir, "dist/app-1.0.0.js"))).stdout,
    "Hello, Grunt! (production)\n",
  );
});

test("the Karma example", { skip }, async () => {
  const options = { env: { CHROME_BIN: chromiumPath } };
  const { output } = await run(example("karma-basic"), installed("karma/bin/karma"), ["start"], options);
  assert.match(output, /Executed 2 of 2.* SUCCESS/);
});

test("the Mocha example", async () => {
  assert.match((await run(example("mocha-basic"), bin, ["mocha"])).output, /2 passing/);
});

test("the command line example", async () => {
  const project = example("cli-basic");
  await run(project, bin, ["--env", "name=you"]);
  assert.equal((await run(project, path.join(project.dir, "dist/main.js"))).stdout, "Hello, you!\n");
});

test("every entry works from require and from import, and only register answers for webpack", async () => {
  const script = `
    import assert from "node:assert/strict";
    import { createRequire } from "node:module";
    import pack, { DefinePlugin } from "vinyl-pack";
    import webpack, { ProvidePlugin } from "vinyl-pack/webpack";
    import karma from "vinyl-pack/karma";
    const require = createRequire(import.meta.url);
    assert.equal(typeof pack, "function");
    assert.equal(pack, require("vinyl-pack"));
    assert.equal(webpack, require("vinyl-pack/webpack"));
    assert.deepEqual([DefinePlugin, ProvidePlugin], [webpack.DefinePlugin, pack.ProvidePlugin]);
    assert.ok(karma === require("vinyl-pack/karma") && karma["framework:pack"]);
    assert.equal(require("vinyl-pack/package.json").name, "vinyl-pack");
    assert.throws(() => require("webpack"), { code: "MODULE_NOT_FOUND" });
    await import("vinyl-pack/register");
    assert.equal(require("webpack"), webpack);
    assert.equal((await import("webpack")).default, webpack);`;
  await run({ dir: home }, write("entries.mjs", script));
  const required =
    'require("vinyl-pack/register"); require("node:assert").equal(require("webpack"), require("vinyl-pack/webpack"));';
  await run({ dir: home }, write("entries.cjs", required));
});

const GULPFILE = `
  import pack from "vinyl-pack";
  import webpack from "vinyl-pack/webpack";
  import karma from "vinyl-pack/karma";
  import "vinyl-pack/register";
  import type { Configuration, PackStream } from "vinyl-pack";
  declare const source: NodeJS.ReadWriteStream;
  const config: Configuration = { mode: "production", plugins: [new pack.DefinePlugin({ A: "1" }), new webpack.BannerPlugin("b")] };
  const stream: PackStream = pack({ ...config, quiet: true }, null, (error, stats) => error ?? stats?.hasErrors());
  export const build = (): NodeJS.ReadWriteStream => source.pipe(stream).pipe(source);
  export const more = [stream.close(), pack(() => [config]), pack({ config: "path" }), pack.serve(config), webpack(config), karma];
  // @ts-expect-error There is no such mode.
  pack({ mode: "fast" });
  // @ts-expect-error There is no such plugin.
  new pack.NoSuchPlugin();`;

for (const [moduleResolution, module, files] of [
  ["nodenext", "nodenext", ["gulpfile.cts", "gulpfile.mts"]],
  ["bundler", "esnext", ["gulpfile.ts"]],
]) {
  test(`the types work under ${moduleResolution} resolution`, async () => {
    for (const name of files) write(name, GULPFILE);
    const compilerOptions = {
      module,
      moduleResolution,
      target: "es2022",
      lib: ["es2022"],
      types: ["node"],
      strict: true,
      noEmit: true,
      // Checking the declarations themselves is slow, and once is enough.
      skipLibCheck: moduleResolution === "bundler",
    };
    const config = write(`${moduleResolution}.json`, JSON.stringify({ compilerOptions, files }));
    await run({ dir: home }, installed("typescript/bin/tsc"), ["--project", config]);
  });
}
