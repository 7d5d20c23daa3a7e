const { behavesLikeNode, prints } = require("./support");

behavesLikeNode("a strict ES module imports CommonJS as Node does", {
  "index.mjs": `import flagged, { named } from "./flagged.cjs"; import * as plain from "./plain.cjs"; export * from "./plain.cjs";
    console.log(flagged.default, named, plain.default.x, plain.method(), (await import("./plain.cjs")) === plain);`,
  "flagged.cjs": `Object.defineProperty(exports, "__esModule", { value: true }); exports.default = "d"; exports.named = "n";`,
  "plain.cjs": `exports.x = 1; exports.method = function () { return this.x; };`,
});

prints(
  "any other ES module honours __esModule, also when only running tells",
  {
    "index.js": `import a from "./flagged"; import B from "./class"; import c from "./maybe"; import * as callable from "./class";
      import { x } from "./stars"; console.log(a, new B().ok, c, typeof callable, x, require("./stars").__esModule);`,
    "flagged.js": `exports.__esModule = true; exports.default = "a";`,
    "class.js": `module.exports = class { ok = true; };`,
    "maybe.js": `module.exports = Object.assign({}, { __esModule: true, default: "c", x: "x" });`,
    "stars.js": `export * from "./maybe";`,
  },
  "a true c function x true",
);

prints(
  "every form of request is followed",
  {
    "index.js": `var r = require, yes = Date.now() > 0, name = "b";
      console.log(r("./a"), require(yes ? "./a" : "./dir/b"), require("./dir/" + name + ".js"), require(\`./dir/\${name}\`));
      console.log(require(__dirname + "/a"), require(__dirname + "/dir/" + name), new require("./object").x, module.require("./a"));
      (function (require) { console.log(require("./a")); })(require);
      (function (require) { console.log(require("./absent")); })(String);
      try { require("./absent"); } catch (error) { console.log(error.code); }
      delete require.cache[require.resolve("./object")];
      console.log(require("./object").runs, require.main === module, typeof require, module.loaded);`,
    "a.js": `module.exports = "a";`,
    "dir/b.js": `module.exports = "b";`,
    "object.js": `this.x = "x"; exports.runs = global.runs = (global.runs || 0) + 1; return;`,
  },
  "a a b b\na b x a\na\n./absent\nMODULE_NOT_FOUND\n2 true function false",
);

prints(
  "AMD and UMD modules work in all their forms",
  {
    "index.js": `define("local", ["./object"], function (object) { return object.value + 1; });
      define(["local", "./sugar", "./umd", "require", "exports"], function (local, sugar, umd, require, exports) {
        console.log(local, sugar.value, umd, require("./object").value, typeof exports, typeof define.amd);
        require(["./lazy"], function (lazy) {
          require.ensure([], function (require) { console.log(lazy, require("./ensured")); }, "named");
        });
      });`,
    "object.js": `define({ value: 1 });`,
    "sugar.js": `define(function (require, exports) { exports.value = require("./object").value + 2; });`,
    "umd.js": `(function (root, factory) {
        if (typeof define === "function" && define.amd) define(["./object"], factory);
        else root.umd = factory(require("./never"));
      })(this, function (object) { return "umd" + object.value; });`,
    "lazy.js": `define("lazy", [], function () { return "lazy"; });`,
    "ensured.js": `module.exports = "ensured";`,
  },
  "2 3 umd1 1 object object\nlazy ensured",
);

prints(
  "JSON keeps every value and key as written",
  {
    "index.js": `import data from "./data.json"; import { b } from "./named.json";
      console.log(Object.keys(data), Object.is(data.zero, -0), data.big, data.text, b, require("./named.json").a);`,
    "data.json": `{ "__proto__": { "x": 1 }, "zero": -0, "big": 1e999, "text": "it's \\\\ \\" \u2028." }`,
    "named.json": `{ "a": [1, { "}": "," }], "unused": { "b": 0 }, "b": "b" }`,
  },
  `[ '__proto__', 'zero', 'big', 'text' ] true Infinity it's \\ " \u2028. b [ 1, { '}': ',' } ]`,
);

const { DefinePlugin, ProvidePlugin } = require("vinyl-pack/webpack");

prints(
  "a dead branch is never followed, and its variables stay declared",
  {
    "index.js": `if (process.env.NODE_ENV === "test") { var hoisted = require("./absent"); }
      if (!FLAGS.on || console.log("effect") && false) require("./absent");
      else console.log(hoisted, FLAGS.on ? "on" : require("./absent"), OFF && import("./absent"), OFF ?? require("./absent"));
      module.hot?.accept(require("./absent"));
      console.log({ OFF }, SUM * 2, typeof window, NESTED, 1 + $.x, ((OFF) => OFF)(5));`,
    "dollar.js": "exports.x = 2;",
  },
  "effect\nundefined on false false\n{ OFF: false } 6 object 2 3 5",
  {
    plugins: [
      new DefinePlugin({
        FLAGS: { on: true },
        OFF: false,
        SUM: "1 + 2",
        "typeof window": '"object"',
        NESTED: "require('./dollar').x",
      }),
      new ProvidePlugin({ $: "./dollar" }),
    ],
  },
);

prints(
  "a variable that is assigned require makes requests too",
  {
    "index.js": `function load(name) { var aliased; aliased = require; return aliased("./locale/" + name); } console.log(load("de"));`,
    "locale/de.js": `module.exports = "Hallo";`,
  },
  "Hallo",
);

prints(
  "a created require with webpackIgnore is left to Node, and the amd option can be read",
  {
    "index.js": `import { createRequire } from "node:module"; import amd from "./amd";
      const load = createRequire(import.meta.url);
      console.log(load(/* webpackIgnore: true */ "./outside.js") === load("./outside.js"), amd);`,
    "outside.js": "module.exports = {};",
    "amd.js": "module.exports = __webpack_amd_options__.jQuery;",
  },
  "false true",
  { amd: { jQuery: true }, module: { parser: { javascript: { commonjsMagicComments: true } } } },
);

prints(
  "an externals function can resolve a request with a callback",
  { "index.js": `console.log(require("./target"));`, "target.js": "" },
  "target.js",
  {
    externals({ context, request, getResolve }, callback) {
      if (request !== "./target") return callback();
      getResolve()(context, request, (error, file, details) => {
        callback(error, `var ${JSON.stringify(details && require("node:path").basename(file))}`);
      });
    },
  },
);
