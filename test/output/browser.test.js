const assert = require("node:assert/strict");
const { browserTest, serveFolder } = require("../support/browser");
const { createProject } = require("../support/project");

const tags = (names, attributes = "") =>
  `<body>${names.map((name) => `<script ${attributes} src="${name}"></script>`).join("")}`;
const LAZY = {
  "index.js": `window.load = () => import(/* webpackChunkName: "lazy" */ "./lazy").then(
    (lazy) => lazy.default,
    (error) => [error.name, error.type, error.request].join(" "));`,
  "lazy.js": `export default "é loaded";`,
};
const ES_OUTPUT = { experiments: { outputModule: true }, output: { module: true, filename: "[name].js" } };
const VENDOR = { cacheGroups: { vendor: { test: /vendor/, name: "vendor", chunks: "all", enforce: true } } };

/** Builds for the web, and opens a page that is served beside the output. Gives the server's URL. */
async function open(page, t, files, config, html, intercept) {
  const project = createProject({ ...files, "dist/index.html": html });
  await project.build({ target: "web", ...config });
  const url = await serveFolder(t, project.path("dist"), intercept);
  await page.goto(url);
  return url;
}

browserTest("the public path is found from the script, wherever it and its chunks are", async (page, t) => {
  const output = { filename: "js/deep/[name].js", chunkFilename: "chunks/[name] #[contenthash].js" };
  await open(page, t, LAZY, { mode: "production", output }, tags(["js/deep/main.js?v=1/2#3"]));
  assert.equal(await page.evaluate("load()"), "é loaded");
});

browserTest("entries start once, in order, whatever the order of their scripts", async (page, t) => {
  const files = {
    "base.js": `import { log } from "./vendor"; log("base");`,
    "app.js": `import { log } from "./vendor"; log("app");`,
    "other.js": `import { log } from "./vendor"; log("other");`,
    "vendor.js": `export const log = (text) => (window.ran = window.ran || []).push(text);`,
  };
  const entry = { base: "./base.js", app: { import: "./app.js", dependOn: "base" }, other: "./other.js" };
  const scripts = ["app.js", "runtime~other.js", "runtime~base.js", "vendor.js", "base.js", "other.js"];
  await open(page, t, files, { entry, optimization: { splitChunks: VENDOR, runtimeChunk: true } }, tags(scripts));
  assert.deepEqual(await page.evaluate("ran"), ["base", "app", "other"]);
  await open(
    page,
    t,
    files,
    { entry, optimization: { splitChunks: VENDOR } },
    tags(["app.js", "vendor.js", "base.js"]),
  );
  assert.deepEqual(await page.evaluate("ran"), ["base", "app"]);
});

browserTest(
  "a failed, empty or slow chunk rejects with ChunkLoadError, and can be asked for again",
  async (page, t) => {
    const answers = [(response) => response.writeHead(500).end(), (response) => response.end(""), () => {}];
    const intercept = (request, response) =>
      request.url === "/lazy.js" && answers.length > 0 && (answers.shift()(response), true);
    await page.clock.install();
    const url = await open(page, t, LAZY, { output: { chunkLoadTimeout: 500_000 } }, tags(["main.js"]), intercept);
    assert.equal(await page.evaluate("load()"), `ChunkLoadError error ${url}/lazy.js`);
    assert.equal(await page.evaluate("load()"), `ChunkLoadError missing ${url}/lazy.js`);
    answers.length = 0;
    assert.equal(await page.evaluate("load()"), "é loaded");

    answers.push(() => {});
    await page.reload();
    await page.evaluate("window.slow = load(), 0");
    await page.clock.fastForward(500_001);
    assert.equal(await page.evaluate("slow"), `ChunkLoadError timeout ${url}/lazy.js`);
  },
);

for (const [title, config, attributes] of [
  ["script tags", {}, ""],
  ["import()", ES_OUTPUT, 'type="module"'],
]) {
  browserTest(`chunkLoadRetries asks again, with ${title}, and then gives up`, async (page, t) => {
    let failures = 4;
    const intercept = (request, response) =>
      request.url.startsWith("/lazy.js") && failures-- > 0 && response.writeHead(503).end();
    await open(
      page,
      t,
      LAZY,
      { ...config, output: { ...config.output, chunkLoadRetries: 2 } },
      tags(["main.js"], attributes),
      intercept,
    );
    assert.match(await page.evaluate("load()"), /^ChunkLoadError/);
    assert.equal(failures, 1);
    assert.equal(await page.evaluate("load()"), "é loaded");
  });
}

browserTest("chunks load under a policy that wants nonces and Trusted Types, from another origin", async (page, t) => {
  const files = {
    ...LAZY,
    "index.js": `__webpack_nonce__ = "abc"; __webpack_public_path__ = location.origin.replace("127.0.0.1", "localhost") + "/"; ${LAZY["index.js"]}`,
  };
  const origins = [];
  const intercept = (request, response) => {
    response.setHeader(
      "content-security-policy",
      "script-src 'nonce-abc'; require-trusted-types-for 'script'; trusted-types app",
    );
    response.setHeader("access-control-allow-origin", "*");
    if (request.url === "/lazy.js") origins.push(request.headers.origin);
  };
  const output = { trustedTypes: "app", crossOriginLoading: "anonymous" };
  const url = await open(page, t, files, { output }, tags(["main.js"], 'nonce="abc"'), intercept);
  assert.equal(await page.evaluate("load()"), "é loaded");
  assert.deepEqual(origins, [url]);
});

browserTest(
  "prefetch hints follow their parent, preload hints go beside it, and neither runs anything",
  async (page, t) => {
    const hinted = (name, hint) =>
      `window.${name} = () => import(/* webpackChunkName: "${name}", ${hint} */ "./${name}");`;
    const files = {
      "index.js":
        `__webpack_nonce__ = "set late";` +
        hinted("low", "webpackPrefetch: true") +
        hinted("parent1", "webpackPrefetch: 5"),
      "parent1.js": hinted("soon", "webpackPreload: true") + hinted("later", "webpackPrefetch: true"),
      ...Object.fromEntries(["low", "soon", "later"].map((name) => [`${name}.js`, `window.ran = "${name}";`])),
    };
    await open(page, t, files, { optimization: { runtimeChunk: "single" } }, tags(["runtime.js", "main.js"]));
    const links = `[...document.querySelectorAll("link")].map((link) => link.rel + " " + link.href.split("/").pop()).join()`;
    assert.equal(await page.evaluate(links), "prefetch parent1.js,prefetch low.js");
    assert.equal(await page.evaluate(`document.querySelector("link").nonce`), "set late");
    assert.match(await page.evaluate(`window.loading = parent1(), ${links}`), /low\.js,preload soon\.js$/);
    await page.waitForFunction(`${links}.endsWith("prefetch later.js")`);
    assert.equal(await page.evaluate("window.ran"), undefined);
    assert.equal(await page.evaluate("soon().then(() => ran)"), "soon");
  },
);

for (const [title, config, attributes] of [
  ["classic", { output: {} }, ""],
  ["module", ES_OUTPUT, 'type="module"'],
]) {
  browserTest(`${title} workers and shared workers load their own initial and lazy chunks`, async (page, t) => {
    const files = {
      "index.js": `const ask = (port) => new Promise((resolve) => { port.onmessage = ({ data }) => resolve(data); port.postMessage("hi"); });
        window.answers = Promise.all([
          ask(new Worker(new URL("./worker.js", import.meta.url))),
          ask(new SharedWorker(new URL("./shared.js", import.meta.url)).port),
        ]);`,
      "worker.js": `import { serve } from "./vendor"; serve(self, "worker");`,
      "shared.js": `import { serve } from "./vendor"; onconnect = ({ ports }) => serve(ports[0], "shared");`,
      "vendor.js": `export const serve = (port, name) => (port.onmessage = ({ data }) => import("./lazy").then((lazy) => port.postMessage([data, name, lazy.default].join())));`,
      "lazy.js": `export default "lazy";`,
    };
    const output = { ...config.output, chunkFilename: "parts/[id].[contenthash].js" };
    await open(
      page,
      t,
      files,
      { ...config, mode: "production", output, optimization: { splitChunks: VENDOR } },
      tags(["main.js"], attributes),
    );
    assert.deepEqual(await page.evaluate("answers"), ["hi,worker,lazy", "hi,shared,lazy"]);
  });
}

browserTest("an entry for the webworker target imports its runtime chunk", async (page, t) => {
  const files = {
    "index.js": `import("./lazy").then((lazy) => postMessage(lazy.default));`,
    "lazy.js": `export default "lazy";`,
  };
  const html = `<script>answer = new Promise((resolve) => (new Worker("w/main.js").onmessage = ({ data }) => resolve(data)));</script>`;
  await open(
    page,
    t,
    files,
    { target: "webworker", entry: { "w/main": "./index.js" }, optimization: { runtimeChunk: "single" } },
    html,
  );
  assert.equal(await page.evaluate("answer"), "lazy");
});

browserTest("an eval devtool runs on a page that enforces Trusted Types", async (page, t) => {
  const policy = `<meta http-equiv="Content-Security-Policy" content="require-trusted-types-for 'script'; trusted-types app">`;
  const files = { ...LAZY, "plain.js": "window.plain = 1;" };
  const config = { entry: ["./plain.js", "./index.js"], devtool: "eval-source-map", output: { trustedTypes: "app" } };
  await open(page, t, files, config, policy + tags(["main.js"]));
  assert.equal(await page.evaluate(() => globalThis.load()), "é loaded");
});

browserTest("a service worker starts with its shared chunk, and answers requests", async (page, t) => {
  const files = {
    "index.js": `import { text } from "./vendor";
      const controlled = new Promise((resolve) => (navigator.serviceWorker.oncontrollerchange = resolve));
      navigator.serviceWorker.register(new URL("./service.js", import.meta.url));
      window.ask = () => controlled.then(() => fetch("/" + text)).then((response) => response.text());`,
    "service.js": `import { text } from "./vendor";
      self.onactivate = (event) => event.waitUntil(clients.claim());
      self.onfetch = (event) => event.respondWith(new Response(text + " from the worker"));`,
    "vendor.js": `export const text = String("shared");`,
  };
  const config = { mode: "production", optimization: { splitChunks: VENDOR } };
  await open(page, t, files, config, tags(["vendor.js", "main.js"]));
  assert.equal(await page.evaluate("ask()"), "shared from the worker");
});
