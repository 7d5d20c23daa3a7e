const assert = require("node:assert/strict");
const { test } = require("node:test");
const acorn = require("acorn");
const { browserTest, serveFolder } = require("../support/browser");
const { createProject } = require("../support/project");

async function minified(files, config) {
  const project = createProject(files);
  await project.build({ mode: "production", ...config });
  return project;
}

// Each line invites a shorter spelling in newer syntax.
const OLD_STYLE = `/*! keep me */
function describe(longName, other) {
  try { JSON.parse(longName); } catch (unused) { other = other || {}; }
  if (other.count == null) other.count = Math.pow(process.argv.length, 2);
  var size = longName == null ? undefined : longName.length;
  return { size: size, text: "é😀\\n" + other.count, get: function () { return 1; } };
}
console.log(JSON.stringify([describe("{"), describe("1", {})]));`;

for (const [target, ecmaVersion] of [
  ["es5", 5],
  ["es2015", 2015],
  ["es2018", 2018],
  ["es2020", 2020],
]) {
  test(`for ${target} the minifier adds no newer syntax, writes ASCII and keeps the licence`, async () => {
    const project = await minified({ "index.js": OLD_STYLE }, { target: ["node", target] });
    const code = project.read("dist/main.js");
    acorn.parse(code, { ecmaVersion });
    assert.doesNotMatch(code, /longName|[^\n -~]/);
    assert.equal(project.run(), project.run("index.js"));
    assert.match(project.read("dist/main.js.LICENSE.txt"), /keep me/);
  });
}

test("a library's global keeps its name", async () => {
  const output = { library: { name: "Greeter", type: "var" } };
  const project = await minified({ "index.js": 'export const greet = () => "hi";' }, { target: "web", output });
  assert.equal(require("node:vm").runInNewContext(`${project.read("dist/main.js")};Greeter.greet()`), "hi");
});

browserTest("minified lodash runs on a page that declares no charset", async (page, t) => {
  const project = await minified(
    {
      "index.js": 'document.title = require("lodash").deburr("déjà Ærø");',
      "dist/index.html": '<script src="main.js"></script>',
    },
    { target: "web" },
  );
  await page.goto(`${await serveFolder(t, project.path("dist"))}/`);
  assert.equal(await page.title(), "deja Aero");
});

test("a sum of 20,000 terms is minified", async () => {
  const project = await minified({
    "index.js": `const one = process.argv.length - 1;\nconsole.log(${Array(20_000).fill("one").join(" + ")});`,
  });
  assert.equal(project.run(), "20000");
  assert.ok(project.read("dist/main.js").length < 41_000);
});

test("code that the scanner never saw cannot crash the minifier by its depth", async () => {
  const files = {
    "index.js": 'require("./deep");',
    "deep.js": `globalThis.deep = ${"[".repeat(40_000)}${"]".repeat(40_000)};`,
  };
  const project = await minified(files, { module: { noParse: /deep/ } });
  assert.doesNotMatch(project.read("dist/main.js"), /deep = /);
});

test("code that cannot be minified is an error that shows it", async () => {
  const project = createProject({ "index.js": 'require("./raw");', "raw.js": "var fine = 1, broken = ?oops;" });
  const stats = await project.tryBuild({ mode: "production", module: { noParse: /raw/ } });
  assert.match(stats.toString("errors-only"), /main\.js could not be minified.*\?oops/s);
});

test("a long run of sums that build on each other does not stall the minifier", async () => {
  const lines = Array.from({ length: 5000 }, (_, at) => `const a${at + 1} = a${at} + "s";`);
  const project = await minified({
    "index.js": `const a0 = process.argv[2];\n${lines.join("\n")}\nconsole.log(a5000.length);`,
  });
  assert.equal(project.run("dist/main.js", "x"), "5001");
});
