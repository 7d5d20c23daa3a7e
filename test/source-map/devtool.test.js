const assert = require("node:assert/strict");
const { test } = require("node:test");
const { EvalSourceMapDevToolPlugin, SourceMapDevToolPlugin } = require("vinyl-pack/webpack");
const { createProject } = require("../support/project");

const files = {
  "package.json": { name: "demo" },
  "index.js": 'import early from "./early.cjs";\nimport { where } from "./odd name";\nconsole.log(early, where());',
  "early.cjs": 'module.exports = "early";\nif (this) return;\nmodule.exports = "late";',
  "odd name.js": 'export const where = () => new Error("</script>").stack.split("\\n")[1]; // the end',
};

async function build(config) {
  const project = createProject(files);
  await project.build(config);
  assert.match(project.run(), /^early /);
  return project;
}

const mapOf = (project, name = "main.js.map") => JSON.parse(project.read(`dist/${name}`));
const inlineMapsOf = (project) =>
  [...project.read("dist/main.js").matchAll(/sourceMappingURL=data:[^,]+,([\w+/=]+)/g)].map(([, data]) =>
    JSON.parse(Buffer.from(data, "base64")),
  );

test("source-map writes a file with the sources, and one comment", async () => {
  const project = await build({ devtool: "source-map", output: { filename: "main.js?v=1" } });
  const { file, sources, sourcesContent } = mapOf(project);
  assert.equal(file, "main.js");
  assert.equal(sourcesContent[sources.indexOf("webpack://demo/./index.js")], files["index.js"]);
  assert.deepEqual(project.read("dist/main.js").match(/\/\/# sourceMappingURL.*/g), [
    "//# sourceMappingURL=main.js.map?v=1",
  ]);
});

test("the comment finds a map with an odd name", async () => {
  const project = createProject(files);
  await project.build({ devtool: "source-map", output: { filename: "é #1 100%.js" } });
  assert.match(project.run("--enable-source-maps", "dist/é #1 100%.js"), /webpack:\/\/demo\/odd%20name\.js:1:28/);
});

test("hidden, nosources, inline and debugids do what they say", async () => {
  const hidden = await build({ devtool: "hidden-nosources-source-map" });
  assert.doesNotMatch(hidden.read("dist/main.js"), /sourceMappingURL/);
  assert.equal(mapOf(hidden).sourcesContent, undefined);

  const inline = await build({ devtool: "inline-source-map" });
  assert.deepEqual(inline.list(), ["main.js"]);
  assert.equal(inlineMapsOf(inline)[0].sources.length, 3);

  const identified = await build({ devtool: "source-map-debugids" });
  assert.match(mapOf(identified).debugId, /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
  assert.ok(identified.read("dist/main.js").includes(`//# debugId=${mapOf(identified).debugId}\n`));
});

test("eval shows each module as a file of its own", async () => {
  const project = await build({ devtool: "eval" });
  assert.match(project.run(), /webpack:\/\/demo\/\.\/odd%20name\.js\?:\d/);
  assert.doesNotMatch(project.read("dist/main.js"), /<\/script/);
});

test("eval-source-map gives each module its own map", async () => {
  const maps = inlineMapsOf(await build({ devtool: "eval-cheap-module-source-map" }));
  assert.deepEqual(maps.map(({ sourcesContent }) => sourcesContent[0]).sort(), Object.values(files).slice(1).sort());
  const some = await build({ plugins: [new EvalSourceMapDevToolPlugin({ exclude: /\.cjs$/ })] });
  assert.equal(inlineMapsOf(some).length, 2);
});

test("only the module kinds lead past a loader", async () => {
  const project = createProject({ "index.ts": "const n: number = 1;\nconsole.log(n);" });
  const hasTypes = async (devtool) => {
    await project.build({ entry: "./index.ts", devtool });
    return mapOf(project).sourcesContent[0].includes(": number");
  };
  assert.equal(await hasTypes("cheap-module-source-map"), true);
  assert.equal(await hasTypes("cheap-source-map"), false);
});

test("devtoolModuleFilenameTemplate names the sources, and no two alike", async () => {
  const sourcesWith = async (output) => {
    const project = await build({ devtool: "source-map", output });
    return mapOf(project)
      .sources.map((source) => source.replace(project.dir, "ROOT").replaceAll("\\", "/"))
      .sort();
  };
  const absolute = ["ROOT/early.cjs", "ROOT/index.js", "ROOT/odd name.js"];
  assert.deepEqual(await sourcesWith({ devtoolModuleFilenameTemplate: "[absolute-resource-path]" }), absolute);
  assert.deepEqual(await sourcesWith({ devtoolModuleFilenameTemplate: (info) => info.absoluteResourcePath }), absolute);
  const alike = { devtoolModuleFilenameTemplate: "same", devtoolFallbackModuleFilenameTemplate: "[namespace]" };
  assert.deepEqual(await sourcesWith(alike), ["demo", "demo*", "same"]);
});

test("SourceMapDevToolPlugin chooses files, places and comments", async () => {
  const plugin = new SourceMapDevToolPlugin({
    exclude: "js/other",
    filename: "maps/[file].map",
    fileContext: "js",
    publicPath: "/private/",
    append: "\n//# sourceMappingURL=[url]#end",
    sourceRoot: "/root",
    ignoreList: /early/,
  });
  const project = createProject(files);
  const entry = { main: "./index.js", other: "./early.cjs" };
  await project.build({ entry, output: { filename: "js/[name].js" }, plugins: [plugin] });
  assert.deepEqual(project.list(), ["js/main.js", "js/other.js", "maps/main.js.map"]);
  assert.match(project.read("dist/js/main.js"), /\n\/\/# sourceMappingURL=\/private\/maps\/main\.js\.map#end$/);
  const { sourceRoot, sources, ignoreList } = mapOf(project, "maps/main.js.map");
  assert.deepEqual([sourceRoot, ignoreList.map((index) => sources[index])], ["/root", ["webpack://demo/./early.cjs"]]);
});
