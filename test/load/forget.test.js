const assert = require("node:assert/strict");
const { test } = require("node:test");
const { applyDefaults } = require("../../dist/lib/config/defaults");
const { normalizeConfig } = require("../../dist/lib/config/normalize");
const { createFiles } = require("../../dist/lib/input/files");
const { createTrace } = require("../../dist/lib/input/trace");
const { ModuleFactory } = require("../../dist/lib/load/factory");
const { createProject } = require("../support/project");

test("a change drops the plans that it bears on, and no others", () => {
  const project = createProject({ "a.json": "", "node_modules/p/package.json": {}, "node_modules/p/index.js": "" });
  const { options, features } = normalizeConfig(project.config());
  applyDefaults(options, features);
  const files = createFiles();
  const factory = new ModuleFactory(options, features, files);
  const plan = (request) => factory.plan({ request, directory: project.dir, dependencyType: "esm" }, createTrace(), {});
  const change = (name, contents) => {
    project.write({ [name]: contents });
    files.forget([project.path(name)]);
    return factory.forget([project.path(name)]);
  };

  const [first, fromPackage] = [plan("./a"), plan("p")];
  assert.equal(change("a.json", "1"), false);
  assert.equal(change("unrelated.js", ""), false);
  assert.equal(plan("./a"), first);

  assert.equal(change("a.js", ""), true);
  assert.equal(plan("./a").recipe.name, "./a.js");
  assert.equal(plan("p"), fromPackage);

  assert.equal(change("node_modules/p/package.json", { type: "module", sideEffects: false }), true);
  assert.deepEqual([plan("p").recipe.type, plan("p").recipe.sideEffects], ["javascript/esm", false]);
});
