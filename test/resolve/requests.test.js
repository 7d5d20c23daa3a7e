const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const { test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { errorsOf, printed, printRequired, selfNamed } = require("../support/outcomes");
const { createProject, ROOT } = require("../support/project");

test("exports, imports and conditions follow the kind of request", async () => {
  const files = {
    "package.json": { imports: { "#own/*": "./own/*.js" } },
    "node_modules/dual/package.json": {
      exports: { ".": { import: "./a.js", require: "./b.js" }, "./*": ["./lib/*.js"] },
    },
    ...selfNamed("node_modules/dual/a.js", "node_modules/dual/b.js", "node_modules/dual/lib/c.js", "own/d.js"),
    "index.js": `import a from "dual"; console.log(a); ${printRequired("dual", "dual/c", "#own/d")}`,
  };
  assert.equal(
    await printed(files),
    "node_modules/dual/a.js\nnode_modules/dual/b.js node_modules/dual/lib/c.js own/d.js",
  );
});

test("the browser field replaces and empties modules on the web only", async () => {
  const files = {
    "node_modules/p/package.json": { browser: { "./disk.js": "./net.js", fs: false } },
    "node_modules/p/index.js": 'console.log(require("./disk"), typeof require("fs").statSync);',
    ...selfNamed("node_modules/p/disk.js", "node_modules/p/net.js"),
    "index.js": 'require("p");',
  };
  assert.equal(await printed(files, { target: "web" }), "node_modules/p/net.js undefined");
  assert.equal(await printed(files), "node_modules/p/disk.js function");
});

test("alias, fallback, modules, extensions and byDependency", async () => {
  const files = {
    ...selfNamed("src/a.js", "shim.js", "vendor/v.es", "b.amd.js", "b.js"),
    "index.js": `${printRequired("@/a", "absent", "node:path", "v", "gone")} define(["./b"], console.log);`,
  };
  const config = (project) => ({
    target: "web",
    resolve: {
      alias: { "@": project.path("src"), gone: false },
      fallback: { absent: project.path("shim.js"), path: project.path("shim.js") },
      modules: ["vendor"],
      extensions: [".es", "..."],
      byDependency: { amd: { extensions: [".amd.js"] } },
    },
  });
  assert.equal(await printed(files, config), "src/a.js shim.js shim.js vendor/v.es {}\nb.amd.js");
});

test("an asynchronous resolve plugin is told who asks", async () => {
  const plugin = {
    apply(resolver) {
      resolver.getHook("described-resolve").tapAsync("Twin", (request, context, callback) => {
        if (request.request !== "twin") return callback();
        const twin = { ...request, request: request.context.issuer.replace(/\.js$/, ".twin.js") };
        setTimeout(() => resolver.doResolve(resolver.ensureHook("resolve"), twin, null, context, callback));
      });
    },
  };
  const twin = 'module.exports = require("twin");';
  const files = {
    ...selfNamed("a.twin.js", "b.twin.js"),
    "a.js": twin,
    "b.js": twin,
    "index.js": printRequired("./a", "./b"),
  };
  assert.equal(await printed(files, { resolve: { plugins: [plugin] } }), "a.twin.js b.twin.js");
});

test("pnpm's layout gives each package its own dependencies, and one instance", async () => {
  const store = (name, version) => `node_modules/.pnpm/${name}@${version}/node_modules`;
  const project = createProject({
    [`${store("a", 1)}/a/index.js`]: 'module.exports = require("b");',
    [`${store("b", 1)}/b/index.js`]: "module.exports = { version: 1 };",
    [`${store("b", 2)}/b/index.js`]: "module.exports = { version: 2 };",
    "index.js": 'console.log(require("a").version, require("b").version, require("a") === require("old-b"));',
  });
  fs.symlinkSync("../../b@1/node_modules/b", project.path(store("a", 1), "b"));
  for (const [name, target] of [
    ["a", "a@1/node_modules/a"],
    ["b", "b@2/node_modules/b"],
    ["old-b", "a@1/node_modules/b"],
  ]) {
    fs.symlinkSync(`.pnpm/${target}`, project.path("node_modules", name));
  }
  await project.build();
  assert.equal(project.run(), "1 2 true");
});

test("links that lead in a circle are not found, and a folder that holds itself gives one module", async () => {
  const project = createProject({
    "a.js": "",
    "index.js": 'console.log(require("./a") === require("./self/self/a"));',
  });
  fs.symlinkSync(".", project.path("self"));
  await project.build();
  assert.equal(project.run(), "true");
  fs.symlinkSync("there", project.path("here"));
  fs.symlinkSync("here", project.path("there"));
  const stats = await project.write({ "index.js": printRequired("./here", "./here/a") }).tryBuild();
  assert.deepEqual(
    stats.diagnostics.map(({ code }) => code),
    ["module-not-found", "module-not-found"],
  );
});

test("#, ? and ! may be part of names, with and without loaders", async () => {
  const folder = "c# what? wow!";
  const project = createProject({
    ...selfNamed(...["a#b.js", "c?d.js", "a!b.js", "a.js"].map((name) => `${folder}/${name}`)),
    [`${folder}/x!y.txt`]: "text",
    [`${folder}/again.js`]: `exports.pitch = function (rest) {
      return "module.exports = require(" + JSON.stringify(this.utils.contextify(this.context, "!!" + rest)) + ")";
    };`,
    [`${folder}/text.js`]: 'module.exports = (text) => "module.exports = " + JSON.stringify(text);',
    [`${folder}/in!dex?.js`]: printRequired("./a#b", "./c?d.js?q", "./a!b", "./a?b=c", "./x!y.txt"),
  });
  const rules = [{ test: /\.txt$/, use: ["./again.js", project.path(folder, "text.js")] }];
  await project.build({ context: project.path(folder), entry: project.path(folder, "in!dex?.js"), module: { rules } });
  assert.equal(project.run().replaceAll(`${folder}/`, ""), "a#b.js c?d.js a!b.js a.js text");
});

test("data: and file: requests", async () => {
  const project = createProject(selfNamed("a b#.js"));
  project.write({
    "index.js": `import a from ${JSON.stringify(pathToFileURL(project.path("a b#.js")).href)};
      import b from "data:text/javascript,export default !0 ? 'caf%C3%A9 #1 100%' : 0";
      import c from "data:application/json;base64,${btoa("[1]")}";
      console.log(a, b, c);`,
  });
  await project.build();
  assert.equal(project.run(), "a b#.js café #1 100% [ 1 ]");
});

test("webpack/hot/* is ours, with no webpack installed", async () => {
  const files = {
    "index.js": 'require("webpack/hot/emitter.js").on("x", console.log); require("webpack/hot/emitter").emit("x", 1);',
  };
  assert.equal(await printed(files), "1");
});

test("a build of plain requests never loads enhanced-resolve", () => {
  const project = createProject({
    "a/index.js": "",
    "index.js": 'import "./a"; import "react-dom/server"; import "lodash-es/chunk";',
  });
  const script = `require("vinyl-pack/webpack")(${JSON.stringify(project.config())}, (error, stats) => {
    console.log(stats.hasErrors(), Object.keys(require.cache).some((file) => /enhanced-resolve|loader-runner/.test(file)));
  });`;
  assert.equal(execFileSync(process.execPath, ["-e", script], { cwd: ROOT, encoding: "utf8" }).trim(), "false false");
});

test("each request that leads nowhere gets its own remedy", async () => {
  const remedies = [
    ["./widgets/buton", /Did you mean '\.\/widgets\/button\.js'/],
    ["./Widgets/Button", /letter case .* '\.\/widgets\/button\.js'/],
    ["@/Button.js", /letter case .* '@\/button\.js'/],
    ["./widgets/theme", /'\.\/widgets\/theme\.less'.*resolve\.extensions/],
    ["widgets/button", /'\.\/widgets\/button'/],
    ["path", /npm install path-browserify.*resolve\.fallback: \{ "path": require\.resolve\("path-browserify"\) \}/],
    ["node:buffer", /require\.resolve\("buffer\/"\)/],
    ["fs", /target: "node".*"fs": false/],
    ["@some/absent-package/deep", /npm install @some\/absent-package\)/],
    ["closed/hidden", /"\.\/hidden" is not exported/],
    ["damaged", /damaged.package\.json/],
    ["ftp://localhost/a.js", /only data: and file:/],
    ["./widgets/button?option!./absent", /Check the path/],
    ["absent-thing-loader!./widgets/button", /npm install --save-dev absent-thing-loader/],
  ];
  const files = {
    ...selfNamed(
      "widgets/button.js",
      "widgets/theme.less",
      "node_modules/closed/hidden.js",
      "node_modules/damaged/index.js",
    ),
    "node_modules/closed/package.json": { exports: "./hidden.js" },
    "node_modules/damaged/package.json": "{ oops",
    "index.js": remedies.map(([request]) => `require("${request}");`).join("\n"),
  };
  const errors = await errorsOf(files, (project) => ({
    target: "web",
    resolve: { alias: { "@": project.path("widgets") } },
  }));
  assert.equal(errors.length, remedies.length);
  for (const { line, text } of errors) assert.match(text, remedies[line - 1][1]);
});

test("a strict ES module is told the whole name, and a rule lifts the need", async () => {
  const files = {
    ...selfNamed("a.js", "b/index.js"),
    "index.mjs": 'import a from "./a";\nimport b from "./b";\nconsole.log(a, b);',
  };
  const [first, second] = await errorsOf(files, { entry: "./index.mjs" });
  assert.match(first.remedy, /Did you mean '\.\/a\.js'.*fullySpecified: false/);
  assert.match(second.remedy, /Did you mean '\.\/b\/index\.js'/);
  const rules = [{ test: /\.m?js$/, resolve: { fullySpecified: false } }];
  assert.equal(await printed(files, { entry: "./index.mjs", module: { rules } }), "a.js b/index.js");
});
