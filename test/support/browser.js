// Chromium, and a static server on loopback for it to visit.
const fs = require("node:fs");
const http = require("node:http");
const path = require("node:path");
const { after, test } = require("node:test");

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const QUIET_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"];
const HOW_TO_INSTALL = "no Chromium: install it (apt-get install chromium) or set CHROME_BIN";

const chromiumPath =
  process.env.CHROME_BIN ||
  (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => NAMES.map((name) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));

if (!chromiumPath && process.env.REQUIRE_BROWSER) throw new Error(HOW_TO_INSTALL);

/** The `skip` option of a test that needs Chromium. */
const skip = chromiumPath ? false : HOW_TO_INSTALL;

let launching;
after(async () => (await launching)?.close());

/** A test whose body gets `(page, t)`: a Playwright page in a new context. One browser serves the whole file. */
function browserTest(title, body) {
  test(title, { skip, timeout: 180_000 }, async (t) => {
    launching ??= require("playwright-core").chromium.launch({ executablePath: chromiumPath, args: QUIET_FLAGS });
    const context = await (await launching).newContext();
    t.after(() => context.close());
    await body(await context.newPage(), t);
  });
}

/**
 * Serves a folder until the test ends, and gives its URL with no trailing slash. No charset is declared.
 * `intercept(request, response)` returns true for a request that it has answered itself.
 */
async function serveFolder(t, folder, intercept) {
  const server = http.createServer((request, response) => {
    if (intercept?.(request, response)) return;
    const name = decodeURIComponent(new URL(request.url, "http://localhost").pathname).replace(/\/$/, "/index.html");
    fs.readFile(path.join(folder, name), (error, bytes) => {
      const type = require("mime-types").lookup(name) || "application/octet-stream";
      response.writeHead(error ? 404 : 200, { "content-type": type }).end(bytes);
    });
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

module.exports = { QUIET_FLAGS, browserTest, chromiumPath, serveFolder, skip };
