const { behavesLikeNode, prints } = require("./support");

behavesLikeNode("bindings are live through every form of re-export", {
  "index.mjs": `import { count, renamed, all, bump, viaStar } from "./barrel.mjs";
    import * as ns from "./barrel.mjs";
    bump();
    console.log(count, renamed, all.count, viaStar, ns.default, Object.keys(ns), ns[Symbol.toStringTag]);`,
  "barrel.mjs": `import { count } from "./counter.mjs"; export { count };
    export { count as renamed, count as default, bump } from "./counter.mjs";
    export * as all from "./counter.mjs"; export * from "./counter.mjs";`,
  "counter.mjs": `export let count = 0, viaStar = 0; export function bump() { count++; [viaStar] = [7]; }`,
});

behavesLikeNode("a namespace keeps its names when an export * leads to an empty file", {
  "index.mjs": `import * as ns from "./all.mjs"; const pass = (x) => Object.keys(x).join(); console.log(pass(ns));`,
  "all.mjs": `export * from "./empty.js"; export * from "./inner.mjs"; export const a = [1];`,
  "inner.mjs": `export * from "./empty.mjs"; export const b = [2];`,
  "empty.js": "",
  "empty.mjs": "",
});

behavesLikeNode("a name that two export * disagree on is left off the namespace", {
  "index.mjs": `import * as ns from "./all.mjs"; console.log(Object.keys(ns));`,
  "all.mjs": `export * from "./a.mjs"; export * from "./b.mjs";`,
  "a.mjs": `export const clash = 1, a = 1; export { same } from "./c.mjs";`,
  "b.mjs": `export const clash = 2; export * from "./c.mjs";`,
  "c.mjs": `export const same = {};`,
});

behavesLikeNode("a cycle can call a hoisted function that uses imports which are still under way", {
  "index.mjs": `import "./first.mjs"; import "./a.mjs"; await import("./b.mjs");`,
  "first.mjs": `export const early = ["early"];`,
  "a.mjs": `import { fromB } from "./b.mjs"; import { early } from "./first.mjs";
    export function fromA() { return fromB() + early; }`,
  "b.mjs": `import { fromA } from "./a.mjs"; export function fromB() { return "b"; } console.log(fromA());`,
});

behavesLikeNode("hoisted names never capture each other, a global or a shorthand key", {
  "index.mjs": `import { value as other, show } from "./a.mjs"; import * as b from "./b.mjs";
    const value = "index"; const { label = "x", ...rest } = { value };
    function inner(value, label$1) { return [value, other, b.label, label$1]; }
    console.log(inner(1, 2), { value, other, label }, rest, show(), Math.max(1, 2));`,
  "a.mjs": `export const value = ["a"]; const Math = "mine"; let label; ({ label } = { label: "L" }); export const show = () => ({ Math, label });`,
  "b.mjs": `export const label = ["b"];`,
});

behavesLikeNode("code without semicolons stays apart where imports go and calls are rewritten", {
  "index.mjs": `const a = 1\nimport { f } from "./f.cjs"\n;[1].forEach(f)\nfunction g() {\nlet b = 2\nf(b)\nf\`t\`\n}\ng()\nexport default a\n`,
  "f.cjs": `exports.f = function (x) { "use strict"; console.log(String(x), typeof this) }`,
});

behavesLikeNode("a method of a namespace gets it as this, and an import cannot be assigned", {
  "index.mjs": `import * as ns from "./a.mjs"; import { who, n } from "./a.mjs";
    console.log(ns.who(), who(), this);
    try { n = 2; } catch (error) { console.log(error.name, n); }`,
  "a.mjs": `export let n = 1; export const tag = "ns"; export function who() { return this?.tag; }`,
});

behavesLikeNode("__proto__ and strings are ordinary export names", {
  "index.mjs": `import * as ns from "./a.mjs"; import { __proto__, "a-b" as ab } from "./a.mjs";
    console.log(Object.keys(ns), ns["__proto__"], Object.keys({ __proto__ }), ab);`,
  "a.mjs": `const x = [1]; export { x as __proto__, x as "a-b" };`,
});

behavesLikeNode("a module without effects still copies a changing import at the written time", {
  "index.mjs": `import "./copy.mjs"; import "./bump.mjs"; import { initial } from "./barrel.mjs"; console.log(initial);`,
  "barrel.mjs": `export * from "./copy.mjs";`,
  "copy.mjs": `import { count } from "./counter.mjs"; export const initial = count;`,
  "bump.mjs": `import { bump } from "./counter.mjs"; bump();`,
  "counter.mjs": `export let count = 0; export const bump = () => count++;`,
});

behavesLikeNode("siblings do not wait for each other's top-level await, and failures reach importers", {
  "index.mjs": `import { slow } from "./slow.mjs"; import "./sync.mjs"; import "./parent.mjs";
    console.log("index", slow); await import("./fails-too.mjs").catch((error) => console.log(error.message));`,
  "slow.mjs": `console.log("slow starts"); export const slow = await new Promise((r) => setTimeout(r, 20, "done"));`,
  "sync.mjs": `console.log("sync");`,
  "parent.mjs": `import "./quick.mjs"; console.log("parent");`,
  "quick.mjs": `import "./parent.mjs"; await 0; console.log("quick");`,
  "fails-too.mjs": `import "./fails.mjs"; console.log("never");`,
  "fails.mjs": `await 0; throw new Error("late");`,
});

behavesLikeNode("a bundle that declares the runtime's names can be bundled again", {
  "index.mjs": `import { own } from "./bundle.mjs"; import old from "./old.cjs"; console.log(own(), old);`,
  "bundle.mjs": `import dep from "./dep.cjs"; var __webpack_require__ = () => dep, __webpack_exports__ = {};
    export { __webpack_require__ as own };`,
  "old.cjs": `(function (__webpack_require__) { module.exports = require("./dep.cjs") + __webpack_require__; })("!");`,
  "dep.cjs": `module.exports = "dep";`,
});

prints(
  "an anonymous default export is named default",
  {
    "index.js": `import f from "./f"; import c from "./c"; import a from "./a"; console.log(f.name, c.name, a.name);`,
    "f.js": "export default async function /* */ *() {}",
    "c.js": "export default class {}",
    "a.js": "export default (() => {})",
  },
  "default default default",
  { optimization: { minimize: false } },
);

behavesLikeNode("a constant object is only taken apart when nothing but its fields is read", {
  "index.mjs": `import "./other.mjs";
    const split = ({ first: (1, 2), list: [3], text: "t", }), passed = { a: 1 }, written = { a: 1 };
    const called = { a: 5, method: Object.prototype.valueOf }, inherited = { a: 1 };
    function early() { return split.list.concat(split.first); }
    written.a++;
    console.log(early(), typeof split.text, passed.a, passed, written.a, called.method().a, (called?.method)().a, inherited.toString());`,
  "other.mjs": `const split = { first: "other" }, passed = { b: 2 }; console.log(split.first, { passed });`,
});

behavesLikeNode("a cycle that reads a variable early neither runs its module nor crashes on an await", {
  "index.mjs": `import "./outer.mjs";`,
  "outer.mjs": `export * from "./inner.mjs"; export { later } from "./later.mjs"; await 0;`,
  "inner.mjs": `import "./reader.mjs"; export var value = 1;`,
  "reader.mjs": `import * as outer from "./outer.mjs"; console.log(outer.value, outer.later);`,
  "later.mjs": `export var later = 2; console.log("later");`,
});

const WRAPPED_METHOD = `export const value = 1; export const read = ((method) => method)(function () { return this.value; });`;

behavesLikeNode("a namespace is the `this` of a function that is assigned later or loaded on demand", {
  "index.mjs": `import * as late from "./late.mjs"; console.log(late.read(), (await import("./wrapped.mjs")).read());`,
  "late.mjs": `export const value = 2; export let read; read = function () { return this.value; };`,
  "wrapped.mjs": WRAPPED_METHOD,
});

behavesLikeNode(
  "with strictThisContextOnImports a namespace is the `this` of any call",
  {
    "index.mjs": `import * as wrapped from "./wrapped.mjs"; console.log(wrapped.read());`,
    "wrapped.mjs": WRAPPED_METHOD,
  },
  { module: { parser: { javascript: { strictThisContextOnImports: true } } } },
);

behavesLikeNode("an inner name does not hide what a module imports from itself", {
  "index.mjs": `import * as self from "./index.mjs"; import { value as alias } from "./barrel.mjs";
    export const value = 1;
    export function method() { return typeof this; }
    ((value, method) => console.log(self.value, alias, self.method(), value, method))("inner", "inner");`,
  "barrel.mjs": `export * from "./index.mjs";`,
});

behavesLikeNode("export * of CommonJS goes round a cycle", {
  "index.mjs": `import { read } from "./first.mjs"; console.log(read());`,
  "first.mjs": `import * as second from "./second.mjs"; export * from "./names.cjs"; export const read = () => second.a;`,
  "second.mjs": `export * from "./first.mjs";`,
  "names.cjs": "exports.a = 1;",
});

behavesLikeNode("a module without effects sees the globals as they were before a later polyfill", {
  "index.mjs": `import "./copy.mjs"; import "./patch.mjs"; import { abs, had } from "./barrel.mjs"; console.log(abs(-1), had);`,
  "barrel.mjs": `export * from "./copy.mjs"; export * from "./probe.mjs";`,
  "copy.mjs": `import "./probe.mjs"; export const abs = Math.abs;`,
  "probe.mjs": `export const had = typeof patched;`,
  "patch.mjs": `Math.abs = () => "patched"; globalThis.patched = true;`,
});

behavesLikeNode(
  "shaking keeps the effect of a computed key in a pure call's callee",
  {
    "index.mjs": `const table = { f() {} }; const unused = /*#__PURE__*/ table[(console.log("key"), "f")]();`,
  },
  { optimization: { minimize: false } },
);
