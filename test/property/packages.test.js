// Real packages of every shape, bundled through real gulp, must print what they print in Node.
const assert = require("node:assert/strict");
const path = require("node:path");
const { before, test } = require("node:test");
const { MODES, ROOT, createProject } = require("../support/project");
const programs = require("./package-programs");

const project = createProject({
  ...Object.fromEntries(Object.entries(programs).map(([name, text]) => [`src/${name}`, text])),
  "gulpfile.js": `
    const gulp = require("gulp");
    const pack = require(${JSON.stringify(ROOT)});
    const bundle = (mode) => () => gulp.src("src/*").pipe(pack({ mode, target: "node" })).pipe(gulp.dest(mode));
    exports.default = gulp.series(${JSON.stringify(MODES)}.map(bundle));`,
});

before(() => project.run(path.join(ROOT, "node_modules/gulp/bin/gulp.js")));

for (const file of Object.keys(programs)) {
  const { name } = path.parse(file);
  test(`${name} works bundled, in both modes`, () => {
    const expected = project.run(`src/${file}`);
    assert.notEqual(expected, "");
    for (const mode of MODES) assert.equal(project.run(`${mode}/${name}.js`), expected, mode);
  });
}
