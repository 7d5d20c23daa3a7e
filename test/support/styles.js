// Builds for the web, and ways to look at the result.
const { serveFolder } = require("./browser");
const { createProject } = require("./project");

/** A 1x1 PNG. It is not valid UTF-8. */
const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==",
  "base64",
);

const webConfig = (config = {}) => ({ target: "web", ...config, output: { publicPath: "", ...config.output } });

/** Builds for the web. `css` is dist/main.css with its white space evened out. */
async function buildStyles(files, config) {
  const project = createProject(files);
  const stats = await project.build(webConfig(config));
  const css = project.list().includes("main.css")
    ? project.read("dist/main.css").replace(/\s+/g, " ").trim()
    : undefined;
  return { project, css, warnings: stats.toJson().warnings.map(({ message }) => message) };
}

/** The messages of a build that should fail. */
async function errorsOf(files, config) {
  return (await createProject(files).tryBuild(webConfig(config))).toString("errors-only");
}

/** Opens a page that declares no charset, with these tags in it, beside the project's output. */
async function openPage(page, t, project, html, intercept) {
  project.write({ "dist/index.html": `<!doctype html>${html}` });
  await page.goto(`${await serveFolder(t, project.path("dist"), intercept)}/`);
}

const computed = (page, selector, property, pseudo) =>
  page
    .locator(selector)
    .evaluate((element, [name, part]) => getComputedStyle(element, part).getPropertyValue(name), [property, pseudo]);

module.exports = { PNG, buildStyles, computed, errorsOf, openPage, webConfig };
