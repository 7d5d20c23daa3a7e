const { DefinePlugin, ProvidePlugin } = require("vinyl-pack/webpack");
const { prints } = require("./support");

prints(
  "a definition is found through destructuring, a variable and a parameter",
  {
    "index.js": `process.env.REAL = "real";
      const { API, REAL, NODE_ENV } = process.env;
      let again
      ;({ API: again } = process.env);
      var env = process.env, other = process.env;
      other = { API: "own" };
      if (env.API !== "api") require("./missing");
      (function (process) { console.log(API, REAL, typeof NODE_ENV, again, process.env.API, other.API, env.REAL); })(process);`,
  },
  "api real string api api own real",
  { plugins: [new DefinePlugin({ "process.env.API": '"api"' })] },
);

prints(
  "a defined object holds what is defined below it, and its members decide branches",
  {
    "index.js": `if (SETTINGS.absent || TEXT.off) require("./missing");
      const settings = SETTINGS;
      console.log(settings.a, settings.b, settings.inner.c, TEXT.list.length, SETTINGS.hasOwnProperty("a"), typeof SETTINGS.absent);`,
  },
  "1 2 3 1 true undefined",
  {
    plugins: [
      new DefinePlugin({
        SETTINGS: { a: 1, inner: {} },
        "SETTINGS.b": 2,
        "SETTINGS.inner.c": 3,
        TEXT: '{"off":false,"list":[0]}',
      }),
    ],
  },
);

prints(
  "code after an exit that constants make certain is not followed",
  {
    "index.js": `function check(list) {
        for (const item of list) {
          if (!DEBUG) { console.log(item); continue }
          require("./missing");
        }
        if (!DEBUG) return console.log(hoisted(), late)
        const { tool } = require("./missing");
        class Tool {}
        var late = import("./missing");
        function hoisted() { return require("./there") ?? tool; }
      }
      check([1, 2]);
      label: if (!DEBUG) break label;
      console.log("after");`,
    "there.js": "module.exports = 'there';",
  },
  "1\n2\nthere undefined\nafter",
  { plugins: [new DefinePlugin({ DEBUG: false })] },
);

prints(
  "a provided name can be awaited, assigned, and read through a parameter",
  {
    "index.js": `import "./assigns.js";
      console.log(answer, (() => answer)());
      (function (globalThis) { console.log(globalThis.tool.name); })(globalThis);`,
    "assigns.js": `"use strict"
      const read = () => ({ tool }).tool.name
      console.log(read())
      tool = { name: "other" }
      console.log(read(), "tool" in globalThis)`,
    "tool.js": `exports.name = "tool";`,
    "answer.mjs": "export default await Promise.resolve(42);",
  },
  "tool\nother false\n42 42\ntool",
  {
    plugins: [
      new ProvidePlugin({ answer: ["./answer.mjs", "default"], tool: "./tool.js", "globalThis.tool": "./tool.js" }),
    ],
  },
);
