// oxc parses large builds, and acorn is the reference. Which one a file meets must never show.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { scanScript, scanWithAcorn } = require("../../dist/lib/scan/script");
const { fitsTheStack, loadFastParser, parseFast } = require("../../dist/lib/scan/script/fast-parse");
const { packFacts, unpackFacts } = require("../../dist/lib/scan/packed");
const { ROOT } = require("../support/project");

const OPTIONS = {
  ...{ type: "javascript/auto", parser: {}, query: "", fragment: "", provide: {}, node: { global: true } },
  ...{ define: { "process.env.NODE_ENV": '"production"' }, amd: true, analyse: true },
};
const FOLDERS = [
  "three/src/math",
  "three/src/nodes/core",
  "jszip/lib",
  "react/cjs",
  "moment/locale",
  "rxjs/dist/esm/internal",
  "core-js/stable/array",
];

loadFastParser();

test("both parsers give the same facts for real packages, and packing keeps them", () => {
  const all = [];
  for (const folder of FOLDERS.map((name) => path.join(ROOT, "node_modules", name))) {
    for (const name of fs.readdirSync(folder).filter((file) => file.endsWith(".js"))) {
      const source = fs.readFileSync(path.join(folder, name), "utf8");
      if (!parseFast(source, "module")) continue;
      all.push(scanScript(source, OPTIONS));
      assert.deepEqual(all.at(-1), scanWithAcorn(source, OPTIONS), name);
    }
  }
  assert.ok(all.length > 200);
  assert.deepEqual(unpackFacts(structuredClone(packFacts(all))), all);
});

test("both parsers agree on doubtful syntax", () => {
  const sources = [
    ...[
      "let a; let a;",
      "export { nothing };",
      "/(/;",
      "<p />;",
      "@d class A {}",
      "class A { accessor x; }",
      "a: a: ;",
    ],
    ...['import defer * as a from "a";', 'import.source("a");', 'import a from "a" assert { type: "json" }; a;'],
    ...[
      "return;",
      "with (a) b;",
      "await 1;",
      "var await;",
      "#!/bin/sh\nexports.é = '😀'; require('a');",
      "x = 1n, %Native();",
    ],
    ...[
      "let x: number;",
      "export default 1; export default 2;",
      "class A { m() { this.#b; } }",
      "using r = f(); export {};",
    ],
  ];
  for (const source of sources) assert.deepEqual(scanScript(source, OPTIONS), scanWithAcorn(source, OPTIONS), source);
});

test("a source that could overflow the native stack is kept from the native parser", () => {
  for (const unit of ["(", "`${", "a=>", "a?a:", "yield "]) assert.equal(fitsTheStack(unit.repeat(6000)), false, unit);
});
