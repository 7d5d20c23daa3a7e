const assert = require("node:assert/strict");
const { test } = require("node:test");
const { createHash, shortenDigest } = require("../../dist/lib/naming/hash");
const { fillPathTemplate, pathOfName } = require("../../dist/lib/naming/path-template");

test("md4 and xxhash64 give the published digests, however the input is cut", () => {
  const digits = "1234567890".repeat(8);
  const known = [
    ["md4", "", "31d6cfe0d16ae931b73c59d7e0c089c0"],
    ["md4", "message digest", "d9130a8164549fe818874806e1c7014b"],
    ["md4", digits, "e33b4ddc9c38f2199c3e7b164fcc0536"],
    ["xxhash64", "", "ef46db3751d8e999"],
    ["xxhash64", "Nobody inspects the spammish repetition", "fbcea83c8a378bf1"],
  ];
  for (const [algorithm, text, digest] of known) {
    for (let cut = 0; cut <= text.length; cut++) {
      assert.equal(createHash(algorithm).update(text.slice(0, cut)).update(text.slice(cut)).digest("hex"), digest);
    }
  }
});

test("a shortened hash is never all digits", () => {
  assert.equal(shortenDigest("1234abcd", 4), "b234");
  assert.equal(shortenDigest("12a4abcd", 4), "12a4");
});

test("a template takes a file's parts, records its hashes, and leaves the rest", () => {
  const info = {};
  const data = { filename: "img/a.b.png?v=1#top", contentHash: "0123456789abcdef" };
  const template = "[path][name]-[contenthash:6][ext][query][fragment] [base] [\\name\\] [unknown] [constructor]";
  assert.equal(
    fillPathTemplate(template, data, info),
    "img/a.b-012345.png?v=1#top a.b.png [name] [unknown] [constructor]",
  );
  assert.deepEqual(info, { contenthash: "012345", immutable: true });
  assert.equal(fillPathTemplate("[name]", { chunk: { id: 7 } }), "7");
  assert.equal(fillPathTemplate("[name]", { chunk: { id: 7, name: "$&[id]" } }), "$&[id]");
});

test("a query or a fragment is no part of a path, but a # in a name is", () => {
  assert.deepEqual(["a.js?v=1#x", "a.svg#icon", "c#/a.js", "a#b.js"].map(pathOfName), [
    "a.js",
    "a.svg",
    "c#/a.js",
    "a#b.js",
  ]);
});
