// The ways in which published scripts find out where they run, and get at `require`.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { createProject } = require("../support/project");
const { behavesLikeNode, prints } = require("./support");

behavesLikeNode("UMD wrappers reach their requests, and only those", {
  "index.mjs": `import "./typescript.cjs"; import "./prefers-commonjs.cjs"; import "./chosen.cjs";`,
  "typescript.cjs": `(function (factory) {
      if (typeof module === "object" && typeof module.exports === "object") factory(require, exports);
      else if (typeof define === "function" && define.amd) define(["require", "exports", "./a.cjs"], factory);
    })(function (require, exports) { console.log(require("./a.cjs")); });`,
  "prefers-commonjs.cjs": `if (typeof exports === "object") console.log(require("./a.cjs"));
    else if (typeof define === "function") define(["only-for-amd"], function () {});
    exports = function () {};
    console.log(typeof exports);`,
  "chosen.cjs": `(typeof define === "function" && define.amd ? define : (list, factory) => factory("a"))(
    ["./a.cjs"], function (a) { console.log(a); });`,
  "a.cjs": `module.exports = "a";`,
});

behavesLikeNode("a variable is `require` only where it has been given that value", {
  "index.mjs": `import "./own.cjs";`,
  "own.cjs": `var load = () => "own";
    function useNode() { load = require; return load("./a.cjs"); }
    console.log(load("./a.cjs"), useNode());`,
  "a.cjs": `module.exports = "a";`,
});

prints(
  "module.parent tells an entry from the rest",
  {
    "index.js": `if (!module.parent) console.log("entry"); require("./tool.js");`,
    "tool.js": `if (!module.parent) console.log("run as a command")\nmodule.parent && console.log("required");`,
  },
  "entry\nrequired",
);

prints(
  "__esModule counts only if it reaches the exports",
  {
    "index.js": `import a from "./a.js"; import b from "./b.js"; console.log(a.own, b.own);`,
    "a.js": `exports.own = 1; exports = {}; exports.__esModule = true;`,
    "b.js": `exports.own = 2; if (exports.own) return; exports.__esModule = true;`,
  },
  "1 2",
);

prints(
  "requests may be written with RegExp, String.raw and attributes",
  {
    "index.js": `const name = "a";
      console.log(require.context("./files", false, new RegExp("\\\\.js$")).keys(), require(String.raw\`./files/\${name}.js\`));
      require.ensure([], (() => { console.log(require("./early.js")); return () => {}; })());
      import(\`./files/\${name}.data\`, { with: { type: "json" } }).then((data) => console.log(data.default));`,
    "early.js": `module.exports = "early";`,
    "files/a.js": `module.exports = "a";`,
    "files/a.data": `{ "b": 1 }`,
  },
  "[ './a.js' ] a\nearly\n{ b: 1 }",
);

prints(
  "an external is found with or without node:, and a member of a module is no namespace",
  { "index.js": `import fs from "node:fs"; import separator from "separator"; console.log(fs, separator);` },
  "1 /",
  { externals: { fs: "var 1", separator: ["import node:path", "posix", "sep"] } },
);

test("a Browserify bundle builds with no warning, unless the switch is off", async () => {
  const project = createProject({
    "index.js": `var outer = typeof require == "function" && require; exports.load = (name) => outer(name, !0);`,
  });
  assert.equal((await project.build()).hasWarnings(), false);
  assert.equal(
    (await project.build({ module: { parser: { javascript: { browserify: false } } } })).hasWarnings(),
    true,
  );
});
