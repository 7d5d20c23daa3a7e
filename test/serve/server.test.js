const assert = require("node:assert/strict");
const { once } = require("node:events");
const http = require("node:http");
const { test } = require("node:test");
const { setTimeout } = require("node:timers/promises");
const { WebSocket, WebSocketServer } = require("ws");
const { serve } = require("../../dist/lib/hosts/serve");
const { pagesToOpen } = require("../../dist/lib/hosts/serve/open-browser");
const { translateOptions } = require("../../dist/lib/hosts/serve/options/translate");
const { createProject } = require("../support/project");
const { sleep, until } = require("../support/rebuilds");
const { startServer } = require("../support/serve");

const HTML = { accept: "text/html" };

/** The first message that a WebSocket gets, or why it was refused. */
function firstMessage({ port }, path, options) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, options);
  return once(socket, "message")
    .then(
      ([data]) => String(data),
      ({ message }) => message,
    )
    .finally(() => socket.terminate());
}

async function startBackend(t) {
  const backend = http.createServer((request, response) => response.end(`${request.headers.host} ${request.url}`));
  new WebSocketServer({ server: backend }).on("connection", (socket, request) => socket.send(`backend ${request.url}`));
  await once(backend.listen(0, "127.0.0.1"), "listening");
  t.after(() => backend.close().closeAllConnections());
  return `127.0.0.1:${backend.address().port}`;
}

test("it serves from memory, on loopback, and holds requests while it builds", async (t) => {
  let gate = Promise.resolve();
  const plugins = [{ apply: (compiler) => compiler.hooks.watchRun.tapPromise("gate", () => gate) }];
  const { server, project, get } = await startServer(t, {}, {}, { plugins, output: { publicPath: "/assets/" } });
  assert.equal(server.server.address().address, "127.0.0.1");
  const first = await get("/assets/main.js");
  assert.match(first.text, /'first'/);
  assert.match(first.headers["content-type"], /javascript/);
  assert.equal((await get("/assets/main.js", { "if-none-match": first.headers.etag })).status, 304);
  assert.equal((await get("/assets/main.js", { range: "bytes=1-3" })).text, first.text.slice(1, 4));
  assert.equal((await get("/main.js")).status, 404);

  gate = once(server.server, "request");
  project.write({ "index.js": "console.log('second');" });
  server.invalidate();
  assert.match((await get("/assets/main.js")).text, /'second'/);
  assert.deepEqual(project.list(), []);
});

test("a save that changes nothing holds no request for ever", async (t) => {
  const { get, built, project, edit } = await startServer(t);
  await built;
  await edit({ "index.js": "console.log('second');" });
  project.write({ "index.js": "console.log('second');" });
  for (let round = 0; round < 5; round++) {
    await setTimeout(40);
    assert.match((await get("/main.js")).text, /'second'/);
  }
});

test("several configurations share the server, and only pages get the client", async (t) => {
  const project = createProject({ "index.js": "console.log('own');" });
  const configFor = (target) =>
    project.config({ target, output: { path: project.path(target), publicPath: `/${target}/` } });
  const server = await serve([configFor("web"), configFor("node")], { port: 0 }, { log() {} });
  t.after(() => server.close());
  const textOf = async (target) => (await fetch(`http://127.0.0.1:${server.port}/${target}/main.js`)).text();
  assert.match(await textOf("web"), /WebSocket.*'own'/s);
  assert.match(await textOf("node"), /^(?!.*WebSocket).*'own'/s);
});

test("a proxy target that is down gives an error, and a line in the log", async (t) => {
  const gone = http.createServer((request) => request.socket.destroy());
  await once(gone.listen(0, "127.0.0.1"), "listening");
  t.after(() => gone.close());
  const { get, logged } = await startServer(t, {}, { proxy: { "/api": `http://127.0.0.1:${gone.address().port}` } });
  assert.equal((await get("/api")).status, 504);
  assert.match(logged.join(), /Could not proxy \/api/);
});

test("a file that the build no longer makes is gone", async (t) => {
  const files = { "index.js": 'import(/* webpackChunkName: "lazy" */ "./lazy")', "lazy.js": "console.log(1)" };
  const { get, edit } = await startServer(t, files);
  assert.equal((await get("/lazy.js")).status, 200);
  await edit({ "index.js": "" });
  assert.equal((await get("/lazy.js")).status, 404);
});

test("static folders, headers, compression and the history fallback", async (t) => {
  const files = { "www/index.html": "home", "docs/a.txt": "a", "secret.txt": "secret", "www/.env": "secret" };
  const { get } = await startServer(t, files, {
    static: ["www", { directory: "docs", publicPath: "/manual" }],
    headers: { "x-one": "1" },
    historyApiFallback: true,
  });
  assert.equal((await get("/manual/a.txt")).text, "a");
  assert.equal((await get("/users/7", HTML)).text, "home");
  const { headers } = await get("/main.js", { "accept-encoding": "gzip" });
  assert.deepEqual([headers["content-encoding"], headers["x-one"]], ["gzip", "1"]);
  for (const path of ["/../secret.txt", "/%2e%2e/secret.txt", "/manual/..%2fsecret.txt", "/.env", "/%"]) {
    assert.notEqual((await get(path)).text, "secret", path);
  }
});

test("older spellings: contentBase, before, after and writeToDisk", async (t) => {
  const { get, project } = await startServer(
    t,
    { "www/a.txt": "a" },
    {
      contentBase: "www",
      before: (app) => app.get("/early.txt", (_, response) => response.send("before")),
      after: (app) => app.get(/\.txt$/, (_, response) => response.send("after")),
      setupMiddlewares: (list) => [{ path: "/own", middleware: (_, response) => response.send("own") }, ...list],
      writeToDisk: true,
    },
  );
  const texts = await Promise.all(
    ["/early.txt", "/a.txt", "/b.txt", "/own"].map(async (path) => (await get(path)).text),
  );
  assert.deepEqual(texts, ["before", "a", "after", "own"]);
  assert.match((await get("/", HTML)).text, /a\.txt/);
  assert.deepEqual(project.list(), ["main.js"]);
});

test("proxy, as an object and as an array", async (t) => {
  const host = await startBackend(t);
  const target = `http://${host}`;
  const object = await startServer(
    t,
    {},
    { proxy: { "/api/*": { target, pathRewrite: { "^/api": "/v1" }, changeOrigin: true } } },
  );
  assert.equal((await object.get("/api/a/b?c")).text, `${host} /v1/a/b?c`);

  const bypass = (request) => (request.url.endsWith("/local") ? "/main.js" : undefined);
  const { server, get, built } = await startServer(
    t,
    {},
    { proxy: [{ context: ["/api", "/live/**"], target, ws: true, bypass }] },
  );
  await built;
  assert.equal((await get("/api/a")).text, `127.0.0.1:${server.port} /api/a`);
  assert.match((await get("/api/local")).text, /'first'/);
  assert.equal(await firstMessage(server, "/live/feed"), "backend /live/feed");
  assert.match(await firstMessage(server, "/live/feed", { origin: "http://other.test" }), /403/);
  assert.match(await firstMessage(server, "/ws"), /"built"/);
});

test("foreign hosts, origins and script tags are refused", async (t) => {
  const { server, get, built } = await startServer(t, {}, { allowedHosts: [".mine.test"] });
  await built;
  const statusFor = async (headers) => (await get("/main.js", headers)).status;
  for (const host of ["other.test", "localhost.other.test", "notmine.test"])
    assert.equal(await statusFor({ host }), 403);
  for (const host of ["localhost:1", "app.mine.test", "mine.test", "[::1]:1"])
    assert.equal(await statusFor({ host }), 200);

  const scriptTag = { "sec-fetch-mode": "no-cors", "sec-fetch-site": "cross-site" };
  assert.equal(await statusFor(scriptTag), 403);
  assert.equal(await statusFor({ ...scriptTag, referer: "http://other.test/" }), 403);
  assert.equal(await statusFor({ ...scriptTag, referer: "http://app.mine.test/" }), 200);
  assert.equal((await get("/main.js")).headers["cross-origin-resource-policy"], "same-site");

  for (const origin of ["http://other.test", "http://192.0.2.1", "null"])
    assert.match(await firstMessage(server, "/ws", { origin }), /403/);
  assert.match(await firstMessage(server, "/ws", { origin: "http://localhost:3000" }), /"built"/);
});

test("HTTPS with a generated certificate, and with a given one", async (t) => {
  const generated = await startServer(t, {}, { server: "https" });
  const { status, certificate } = await generated.get("/main.js");
  assert.deepEqual([status, certificate.subject.CN], [200, "localhost"]);
  const pem = generated.project.read("node_modules/.cache/vinyl-pack/server.pem");
  const given = await startServer(t, { "own.pem": pem }, { https: { key: "own.pem", cert: pem } });
  assert.equal((await given.get("/main.js")).certificate.fingerprint, certificate.fingerprint);
});

test("bad options and a taken port are explained", async (t) => {
  await assert.rejects(startServer(t, {}, { historyApiFalback: true }), /Did you mean `historyApiFallback`/);
  await assert.rejects(
    startServer(t, {}, { client: { overlay: { errors: 1 } } }),
    /devServer\.client\.overlay\.errors/,
  );
  await assert.rejects(startServer(t, {}, { bonjour: true }), /not supported/);
  await assert.rejects(startServer(t, {}, { proxy: [{ context: "/a" }] }), /no `target`/);
  const { server } = await startServer(t);
  await assert.rejects(startServer(t, {}, { port: server.port }), /is in use/);
});

test("`public` tells the client where to connect, and allows that host", async (t) => {
  const { get } = await startServer(t, {}, { public: "app.mine.test:8443" });
  const { text } = await get("/main.js", { host: "app.mine.test" });
  assert.match(text, /hostname%22%3A%22app\.mine\.test%22%2C%22port%22%3A%228443/);
});

test("open and openPage name the pages and the browser", () => {
  const pagesFor = (options) => pagesToOpen(translateOptions(options, {}), "http://localhost:1/");
  assert.deepEqual(pagesFor({}), []);
  assert.deepEqual(pagesFor({ open: true }), [{ url: "http://localhost:1/", app: undefined }]);
  assert.deepEqual(pagesFor({ open: "firefox", openPage: "a?b" }), [
    { url: "http://localhost:1/a?b", app: { name: "firefox" } },
  ]);
});

test("pages hear of progress, and reload for `watchFiles`", async (t) => {
  const devServer = { watchFiles: "views/**/*.php", client: { progress: true } };
  const { project, server, built, edit } = await startServer(t, { "views/a.php": "" }, devServer);
  await built;
  const heard = [];
  const socket = new WebSocket(`ws://127.0.0.1:${server.port}/ws`);
  socket.on("message", (data) => heard.push(JSON.parse(data))).on("error", () => {});
  await until(() => heard.length > 0);
  await edit({ "index.js": "console.log('second');" });
  await until(() => heard.some(({ type, text }) => type === "progress" && /^\d+% emitting$/.test(text)));
  // Its watcher may not be ready for the first edit.
  for (let edits = 0; !heard.some(({ type }) => type === "reload"); await sleep(200)) {
    assert.ok(++edits < 200, "no reload");
    project.write({ "views/a.php": String(edits) });
  }
});
