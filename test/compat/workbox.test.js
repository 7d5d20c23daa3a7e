require("vinyl-pack/register");
const assert = require("node:assert/strict");
const HtmlPlugin = require("html-webpack-plugin");
const { GenerateSW, InjectManifest } = require("workbox-webpack-plugin");
const { browserTest, serveFolder } = require("../support/browser");
const { createProject } = require("../support/project");

/** Builds a page with a lazy chunk, lets its service worker install, and reloads with the server refusing everything. */
async function worksOffline(page, t, plugin, files) {
  const project = createProject({
    "index.js":
      'navigator.serviceWorker.register("sw.js"); import("./lazy.js").then(({ word }) => (window.word = word));',
    "lazy.js": 'export const word = "cached";',
    ...files,
  });
  await project.build({
    mode: "production",
    target: "web",
    output: { filename: "[name].[contenthash].js" },
    plugins: [new HtmlPlugin(), plugin],
  });
  let offline = false;
  await page.goto(await serveFolder(t, project.path("dist"), (request) => offline && request.destroy()));
  await page.waitForFunction(() => navigator.serviceWorker.controller, null, { timeout: 120_000 });
  offline = true;
  await page.reload();
  assert.equal(await (await page.waitForFunction(() => window.word)).jsonValue(), "cached");
}

browserTest("workbox's GenerateSW makes the page work offline", (page, t) =>
  worksOffline(
    page,
    t,
    new GenerateSW({ swDest: "sw.js", mode: "development", sourcemap: false, clientsClaim: true, skipWaiting: true }),
  ),
);

browserTest("workbox's InjectManifest builds a service worker that makes the page work offline", (page, t) =>
  worksOffline(page, t, new InjectManifest({ swSrc: "./sw.js" }), {
    "sw.js": `import { clientsClaim } from "workbox-core";
      import { precacheAndRoute } from "workbox-precaching";
      clientsClaim();
      precacheAndRoute(self.__WB_MANIFEST);`,
  }),
);
