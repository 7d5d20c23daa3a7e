const assert = require("node:assert/strict");
const { test } = require("node:test");
const { createProject, MODES } = require("../support/project");

/** In both modes, the bundle of index.mjs prints what Node prints for the sources. */
function behavesLikeNode(title, files, config = {}) {
  test(title, async () => {
    const project = createProject(files);
    const expected = project.run("index.mjs");
    assert.notEqual(expected, "");
    for (const mode of MODES) {
      await project.build({ entry: "./index.mjs", mode, ...config });
      assert.equal(project.run(), expected, mode);
    }
  });
}

/** In both modes, the bundle of index.js prints this. */
function prints(title, files, expected, config = {}) {
  test(title, async () => {
    const project = createProject(files);
    for (const mode of MODES) {
      await project.build({ mode, ...config });
      assert.equal(project.run(), expected, mode);
    }
  });
}

/** Builds for production with no minifier, and gives the project and the text of its bundle. */
async function shaken(files, config = {}) {
  const project = createProject(files);
  await project.build({ mode: "production", optimization: { minimize: false }, ...config });
  return { project, code: project.read(`dist/${project.list()[0]}`) };
}

module.exports = { behavesLikeNode, prints, shaken };
