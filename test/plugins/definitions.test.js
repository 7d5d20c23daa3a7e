const assert = require("node:assert/strict");
const { test } = require("node:test");
const { DefinePlugin, EnvironmentPlugin, ProvidePlugin } = require("vinyl-pack/webpack");
const { messagesOf } = require("../support/options");
const { createProject, MODES } = require("../support/project");

test("DefinePlugin replaces names, members, whole objects and `typeof`", async () => {
  const project = createProject({
    "index.js": `if (OFF) require("./absent");
      const { level } = SETTINGS;
      console.log(JSON.stringify([SUM * 2, SETTINGS.name, level, SETTINGS, LIST, typeof window, TWICE(2), PATTERN.test("A")]));
      console.log(Object.is(ZERO, -0), BIG, NOTHING, ((SUM) => SUM)("local"), process.env.NODE_ENV)`,
  });
  const plugin = new DefinePlugin({
    OFF: false,
    SUM: "1 + 2",
    SETTINGS: { name: '"n"', level: { deep: 1 }, ["__proto__"]: "null" },
    LIST: [1, '"two"', null],
    "typeof window": '"object"',
    TWICE: (n) => n * 2,
    PATTERN: /a/i,
    ZERO: -0,
    BIG: 5n,
    NOTHING: undefined,
  });
  for (const mode of MODES) {
    await project.build({ mode, plugins: [plugin] });
    const json = '[6,"n",{"deep":1},{"name":"n","level":{"deep":1},"__proto__":null},[1,"two",null],"object",4,true]';
    assert.equal(project.run(), `${json}\ntrue 5n undefined local ${mode}`);
  }
});

test("the user's NODE_ENV wins over the mode's, and two definitions that differ give a warning", async () => {
  const project = createProject({ "index.js": "console.log(process.env.NODE_ENV, process.env.A, X)" });
  const stats = await project.build({
    plugins: [
      new DefinePlugin({ "process.env": { NODE_ENV: '"test"' }, X: 1 }),
      new DefinePlugin({ "process.env": { A: '"a"' }, X: 2 }),
    ],
  });
  assert.equal(project.run(), "test a 1");
  assert.equal(messagesOf(stats).length, 1);
  assert.match(messagesOf(stats)[0], /`X` is defined twice/);
});

test("a runtime value is computed for each module", async () => {
  const project = createProject({
    "index.js": 'console.log(HERE.file, require("./other"))',
    "other.js": "module.exports = HERE.file",
  });
  const file = DefinePlugin.runtimeValue(
    ({ module, key }) => JSON.stringify(`${key}:${module.resource.slice(-8)}`),
    true,
  );
  await project.build({ plugins: [new DefinePlugin({ HERE: { file } })] });
  assert.equal(project.run(), "HERE.file:index.js HERE.file:other.js");
});

test("EnvironmentPlugin takes variables or their defaults, and fails on one that has neither", async () => {
  const project = createProject({ "index.js": "console.log(process.env.PACK_TEST_SET, process.env.PACK_TEST_UNSET)" });
  process.env.PACK_TEST_SET = "set";
  await project.build({ plugins: [new EnvironmentPlugin({ PACK_TEST_SET: "unused", PACK_TEST_UNSET: false })] });
  const failed = await project.tryBuild({
    output: { path: project.path("other") },
    plugins: [new EnvironmentPlugin(["PACK_TEST_UNSET"])],
  });
  delete process.env.PACK_TEST_SET;
  assert.equal(project.run(), "set false");
  assert.match(messagesOf(failed, "errors").join(), /PACK_TEST_UNSET, which is not set/);
});

test("ProvidePlugin supplies free names from modules", async () => {
  const project = createProject({
    "index.js": "console.log(whole.a, part, window.lib.a, ((part) => part)(0))",
    "node_modules/lib/index.js": "export const a = 1; export default { b: 2 };",
  });
  const plugin = new ProvidePlugin({
    whole: "lib",
    part: ["lib", "default", "b"],
    "window.lib": "lib",
    unused: "absent",
  });
  for (const mode of MODES) {
    await project.build({ mode, plugins: [plugin] });
    assert.equal(project.run(), "1 2 1 0");
  }
});

test("an object that is read whole has the members that other definitions add", async () => {
  const project = createProject({ "index.js": "const env = process.env; console.log(JSON.stringify(env))" });
  const definitions = [{ "process.env": { A: 1 } }, { "process.env": { B: { C: 2 } } }, { "process.env.D": 3 }];
  await project.build({ plugins: definitions.map((each) => new DefinePlugin(each)) });
  assert.deepEqual(JSON.parse(project.run()), { A: 1, B: { C: 2 }, D: 3, NODE_ENV: "development" });
});
