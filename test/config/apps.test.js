// The three example apps, each built by gulp from its own webpack configuration.
const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { browserTest, serveFolder } = require("../support/browser");
const { createProject, ROOT } = require("../support/project");

async function open(page, t, fixture, env, packages = {}) {
  const project = createProject();
  fs.cpSync(path.join(ROOT, "fixtures", fixture), project.dir, {
    recursive: true,
    filter: (file) => !["dist", "node_modules"].includes(path.basename(file)),
  });
  fs.mkdirSync(project.path("node_modules"));
  fs.symlinkSync(ROOT, project.path("node_modules/vinyl-pack"), "junction");
  for (const [name, installedAs] of Object.entries(packages)) {
    fs.symlinkSync(path.join(ROOT, "node_modules", installedAs), project.path("node_modules", name), "junction");
  }
  const gulp = path.join(ROOT, "node_modules/gulp/bin/gulp.js");
  const { status, stdout, stderr } = spawnSync(process.execPath, [gulp], {
    cwd: project.dir,
    env: { ...process.env, ...env },
    encoding: "utf8",
  });
  assert.equal(status, 0, stdout + stderr);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("response", (response) => response.ok() || response.url().endsWith(".ico") || faults.push(response.url()));
  return { project, faults, log: stdout + stderr, url: await serveFolder(t, project.path("dist")) };
}

const styleOf = (page, selector, name) => page.$eval(selector, (element, key) => getComputedStyle(element)[key], name);

/** The width of the picture at an address, or at a CSS `url()`. */
const widthOf = (page, address) =>
  page.evaluate(async (src) => {
    const image = Object.assign(new Image(), { src: src.replace(/^url\("|"\)$/g, "") });
    await image.decode();
    return image.naturalWidth;
  }, address);

const count = (text, part) => text.split(part).length - 1;

browserTest("a webpack 1 app of several pages", async (page, t) => {
  const { project, url, log, faults } = await open(page, t, "webpack1-pages", { BUILD_PRERELEASE: "true" });
  assert.equal(count(log, "written for an older webpack"), 1);
  const scripts = project.list().filter((name) => name.endsWith(".js"));
  const holding = (text) => scripts.filter((name) => project.read(`dist/${name}`).includes(text));
  assert.deepEqual([holding("harbour club"), holding("Debug panel")], [["js/common.js"], []]);

  await page.goto(`${url}/profile.html`);
  assert.equal(await page.textContent("h1"), "Profile of the harbour club");
  assert.equal(await page.textContent("#secret"), "Badges are coming");
  assert.equal(await styleOf(page, "h1", "paddingLeft"), "24px");
  assert.equal(await widthOf(page, await page.getAttribute("#portrait", "src")), 32);
  assert.equal(await widthOf(page, await styleOf(page, "body", "backgroundImage")), 32);
  const inlined = await styleOf(page, "h1", "backgroundImage");
  assert.match(inlined, /^url\("data:image\/png/);
  assert.equal(await widthOf(page, inlined), 4);

  await page.goto(`${url}/feed.html`);
  await Promise.all([page.waitForRequest(/comments\.\w+\.js$/), page.click("button")]);
  assert.equal(await page.textContent(".comment"), "Fair winds");
  assert.deepEqual(faults, []);
});

browserTest("a webpack 4 Vue app", async (page, t) => {
  const { url, log, faults } = await open(page, t, "webpack4-vue", {}, { vue: "vue2", "vue-loader": "vue-loader15" });
  assert.equal(count(log, "written for an older webpack"), 1);
  await page.goto(`${url}/`);
  await page.fill("input", "jam");
  await page.press("input", "Enter");
  await page.getByText("2 to buy").waitFor();
  assert.equal(await styleOf(page, "h1", "color"), "rgb(0, 110, 70)");
  assert.equal(await widthOf(page, await page.getAttribute("img", "src")), 16);
  assert.equal(await widthOf(page, await styleOf(page, "h1", "backgroundImage")), 16);
  await page.click("button");
  assert.equal(await page.textContent("code"), btoa("tea,jam"));
  assert.equal(await styleOf(page, "code", "letterSpacing"), "2px");
  assert.deepEqual(faults, []);
});

browserTest("a webpack 5 React app", async (page, t) => {
  const { url, log, faults } = await open(page, t, "webpack5-react", { TEAM_NAME: "Otters" });
  assert.doesNotMatch(log, /older webpack/);
  await page.goto(`${url}/`);
  await page.click("button");
  await page.waitForSelector(".history li");
  assert.match(await page.textContent("h1"), /Otters: 1/);
  assert.equal(await styleOf(page, "h1", "color"), "rgb(160, 40, 20)");
  assert.equal(await styleOf(page, ".history", "listStyleType"), "upper-roman");
  assert.equal(await widthOf(page, await page.getAttribute("img", "src")), 24);
  assert.deepEqual(faults, []);
});
