const assert = require("node:assert/strict");
const { win32 } = require("node:path");
const { test } = require("node:test");
const { createTrace } = require("../../dist/lib/input/trace");
const { absolutify, contextify, splitResource } = require("../../dist/lib/resolve/request-text");
const { Resolvers } = require("../../dist/lib/resolve/resolvers");
const { suggestFor } = require("../../dist/lib/resolve/suggest");

/** A disk with backslashes that ignores letter case. A value that starts with `>` is a junction. */
function windowsDisk(contents) {
  const follow = (path) => {
    const link = Object.keys(contents).find((name) => contents[name][0] === ">" && `${path}\\`.startsWith(`${name}\\`));
    return link ? contents[link].slice(1) + path.slice(link.length) : path;
  };
  return {
    read: (path) => Buffer.from(contents[follow(path)]),
    fileSystem: { readlinkSync: (path) => `${contents[path].slice(1)}\\` },
    list(directory) {
      const prefix = follow(directory).replace(/\\?$/, "\\").toLowerCase();
      const below = Object.keys(contents).filter((path) => path.toLowerCase().startsWith(prefix));
      const entries = below.map((path) => {
        const [name, deeper] = path.slice(prefix.length).split("\\");
        return [name, deeper ? "directory" : contents[path][0] === ">" ? "symlink" : "file"];
      });
      return entries.length > 0 ? new Map(entries) : undefined;
    },
  };
}

const disk = windowsDisk({
  "C:\\App\\src\\Parts\\button.js": "",
  "C:\\App\\node_modules\\@s\\p\\package.json": '{ "main": "lib/main" }',
  "C:\\App\\node_modules\\@s\\p\\lib\\main.js": "",
  "C:\\App\\node_modules\\linked": ">D:\\work\\linked",
  "D:\\work\\linked\\index.js": "",
  "\\\\server\\share\\lib\\a.js": "",
});
const resolver = new Resolvers({}, disk, win32).with({ extensions: [".js"], alias: { "@": "C:\\App\\src" } });
const find = (request, directory = "C:\\App\\src") => resolver.resolve(directory, request).outcome.path;

test("requests resolve with drives, shares and junctions", () => {
  for (const request of [
    "./Parts/button",
    "../src/Parts/button.js",
    "@/Parts/button",
    "C:/App/src/Parts/button",
    "C:\\App\\src\\Parts\\button",
  ]) {
    assert.equal(find(request), "C:\\App\\src\\Parts\\button.js");
  }
  assert.equal(find("@s/p"), "C:\\App\\node_modules\\@s\\p\\lib\\main.js");
  assert.equal(find("linked"), "D:\\work\\linked\\index.js");
  assert.equal(find("./a", "\\\\server\\share\\lib"), "\\\\server\\share\\lib\\a.js");
  const trace = createTrace();
  resolver.resolve("C:\\App\\src", "absent").lookups.recordIn(trace);
  assert.ok(trace.missing.has("C:\\App\\src\\node_modules") && trace.missing.has("C:\\node_modules"));
});

test("the wrong letter case is refused where the disk would let it pass", () => {
  for (const request of ["./parts/button.js", "./Parts/Button"]) {
    assert.equal(find(request), undefined);
    assert.deepEqual(suggestFor("C:\\App\\src", request, resolver, resolver), {
      kind: "case",
      request: "./Parts/button.js",
    });
  }
  assert.equal(find("./Parts/button", "C:\\app\\src"), "C:\\app\\src\\Parts\\button.js");
});

test("requests are made relative and absolute", () => {
  assert.equal(contextify("C:\\App", "!!C:\\App\\a\\l.js?x=C:\\y!C:\\b.js?q"), "!!./a/l.js?x=C:\\y!../b.js?q");
  assert.equal(contextify("C:\\App", "D:\\a.js"), "D:\\a.js");
  assert.equal(absolutify("C:\\App", "./l.js?a/b!raw!../x.js"), "C:\\App\\l.js?a/b!raw!C:\\x.js");
  assert.deepEqual(splitResource("\\\\?\\C:\\a.js?q#f"), { path: "\\\\?\\C:\\a.js", query: "?q", fragment: "#f" });
});
