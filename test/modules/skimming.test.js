// Development builds skim tokens where they can. Whatever skimming answers must be what the walk answers.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const fc = require("fast-check");
const { plainScanOptions } = require("../../dist/lib/scan/options");
const { scanWithAcorn } = require("../../dist/lib/scan/script");
const { isValidModule, loadFastParser } = require("../../dist/lib/scan/script/fast-parse");
const { skim } = require("../../dist/lib/scan/skim");
const { ROOT } = require("../support/project");

const define = {
  FLAG: "false",
  DEV: "true",
  "typeof DEV": '"odd"',
  "env.mode": '"dev"',
  "env.more": "{ count: 2, list: [] }",
  "process.env.NODE_ENV": '"development"',
};
const OPTIONS = { ...plainScanOptions("javascript/auto"), define, amd: true, nameDefaults: true };
const [NAMESPACE_TO_REFERENCED, AT_ONCE, HOISTED, CALLED_AS_METHOD] = [0b11111, 1 << 6, 1 << 8, 1 << 13];
const SKIMMED = 1 << 15;
const DROPPED = /^\d+,\d+,\d+,(?:0$|[{}]|let |\(void 0\)\?)/;
const FOLDERS = (
  process.env.SKIM_FOLDERS ??
  "three/src/renderers,three/src/nodes/core,rxjs/dist/esm/internal,date-fns/_lib,ramda/es/internal"
).split(",");

loadFastParser();

/** All that linking and rendering read, with each symbol spelt out. */
function meaningOf({
  format,
  traits,
  requests,
  symbolNames,
  symbols,
  strings,
  exportNames,
  exportSymbols,
  stars,
  marks,
  edits,
}) {
  const spell = (symbol) => {
    const [flags, request, imported, start] = symbols.subarray(symbol * 4);
    return [
      symbolNames[symbol],
      flags & (NAMESPACE_TO_REFERENCED | HOISTED | CALLED_AS_METHOD),
      request,
      strings[imported],
      start,
    ].join();
  };
  const rows = Array.from({ length: marks.length / 4 }, (_, row) => marks.subarray(row * 4, row * 4 + 4));
  return {
    ...{ format, traits: traits & ~SKIMMED, requests: [...requests], stars: [...stars] },
    imports: symbolNames
      .map((_, symbol) => symbols[symbol * 4 + 1] >= 0 && spell(symbol))
      .filter(Boolean)
      .sort(),
    exports: exportNames.map((name, index) => `${name} ${spell(exportSymbols[index])}`).sort(),
    marks: rows.map(([start, end, value, flags]) =>
      [start, end, flags, [0, 4].includes(flags & 7) ? spell(value) : (flags & 7) === 1 && edits[value].text].join(),
    ),
  };
}

/** Tells whether the source was skimmed. */
function agrees(source, label = source) {
  const skimmed = skim(source, OPTIONS);
  if (!skimmed || !isValidModule(source)) return false;
  const walked = scanWithAcorn(source, OPTIONS);
  const [ours, theirs] = [meaningOf(skimmed), meaningOf(walked)];
  // In a module that reads a definition, the walk also drops the branches that literals decide against.
  const dropped = skimmed.edits.length > 0 ? theirs.marks.filter((mark) => DROPPED.test(mark)) : [];
  if (dropped.length > 0) {
    const ranges = dropped.map((mark) => mark.split(",", 2).map(Number));
    const isKept = (mark) => !ranges.some(([start, end]) => parseInt(mark) >= start && parseInt(mark) <= end);
    assert.deepEqual(ours.marks.filter(isKept), theirs.marks.filter(isKept), label);
    return true;
  }
  assert.deepEqual(ours, theirs, label);
  const readAtOnce = ({ symbolNames, symbols }) =>
    symbolNames.map((_, at) => symbols[at * 4] & AT_ONCE && symbols[at * 4 + 3]).filter(Boolean);
  for (const start of readAtOnce(walked)) assert.ok(readAtOnce(skimmed).includes(start), label);
  return true;
}

test("skimming agrees with the walk on real packages, and takes most of their files", (t) => {
  const files = FOLDERS.flatMap((name) => {
    const folder = path.resolve(ROOT, "node_modules", name);
    return fs.readdirSync(folder, { recursive: true }).map((file) => path.join(folder, file));
  }).filter((file) => /\.m?js$/.test(file) && fs.statSync(file).isFile());
  const skimmed = files.filter((file) => agrees(fs.readFileSync(file, "utf8"), file));
  t.diagnostic(`${skimmed.length} of ${files.length}`);
  assert.ok(process.env.SKIM_FOLDERS || skimmed.length > files.length * 0.7);
});

// `E` is an expression, `S` a statement, `P` a pattern, `N` a name and `_` a gap. Many results are not valid, on purpose.
const GRAMMAR = {
  N: ["a", "a", "ns", "x", "y", "of", "async", "get", "DEV", "env", "using", "constructor"],
  C: ["env.mode", "DEV", "env.more.count", "env.more.list", "env.more.none", "env . mode", "env.modes", "FLAG"],
  _: [" ", " ", "\n", "/**/", " // a\n"],
  P: ["N", "N", "N", "C", "{N}", "{N:P}", "{k:P=E}", "[P,P]", "[...P]", "{...N}", "{[E]:P}", "{N=E}"],
  E: [
    ...[
      "N",
      "N",
      "N",
      "a",
      "ns.k",
      "1",
      "1.",
      "'a'",
      "/a[/]/",
      "this",
      "null",
      "true",
      "C",
      "C",
      "C+E",
      "C_&&E",
      "C!=='a'&&E",
      "C==='a'&&E",
      "f(C)",
      "[C]",
      "({k:C})",
      "E.N",
      "E?.N",
      "E?.(E)",
      "E_(E)",
      "E(E,E)",
      "E_[E]",
    ],
    ...[
      "(E)",
      "(E,E)",
      "[E,E]",
      "[...E]",
      "({N})",
      "({N:E,k:E})",
      "({N(P){S}})",
      "({*N(){S}})",
      "({async_*N(P){}})",
      "({get N(){S}})",
      "({set [E](P){S}})",
      "new.target",
      "({if(P){S}})",
    ],
    ...[
      "({[E]:E,...E})",
      "({class:E,new:E})",
      "({module:E,FLAG:E})",
      "ns[E]",
      "{N}",
      "E_/_E",
      "E*E",
      "E<E",
      "E<<E",
      "E&&E",
      "E||E",
      "E??E",
      "E?E:E",
      "E in E",
      "E instanceof E",
      "!E",
      "typeof E",
    ],
    ...[
      "P=E",
      "E+=E",
      "E_++",
      "--E",
      "delete E",
      "new E",
      "new E(E)",
      "new(E)",
      "`a${E}a`",
      "E`a`",
      "await E",
      "yield_E",
      "N=>E",
      "(P)=>E",
      "(P,P=E)=>{S}",
    ],
    ...[
      "async_N=>E",
      "async(P)=>{S}",
      "function(P)_{S}",
      "function N(){S}",
      "async_function*N(){S}",
      "class{M}",
      "class N extends E{M_M}",
    ],
  ],
  M: [
    "N",
    "N=E",
    "N=E;",
    "N(P){S}",
    "static N=E;",
    "static{S}",
    "[E](){S}",
    "*N(){}",
    "get N(){S}",
    "#N=E;",
    "catch(P){S}",
    "for(P){}",
    ";",
  ],
  S: [
    ...[
      "E;",
      "E;",
      "E\n",
      "S_S",
      "S_S",
      "{S}",
      "let P=E;",
      "let N,N;",
      "var N\n",
      "const P=E,P=E\n",
      "if(E)_S",
      "if(C){S}",
      "if(C=='dev')_{S}",
      "x=C;",
      "if(E)S else S",
      "while(E)S",
      "do S while(E)_",
    ],
    ...[
      "for(E;E;E)S",
      "for(let P=E,N;;)S",
      "for(const P of E)S",
      "for(P in E)S",
      "for await(N of E)S",
      "switch(E){case E:S default:S}",
      "N:S",
      "break N;",
      "return_E;",
    ],
    ...[
      "throw E;",
      "try{S}catch(P){S}",
      "try{S}catch{S}finally{S}",
      "function N(P){S}",
      "function f(){S}",
      "async function*g(){S}",
      "class N{M_M}",
      "using N=E;",
    ],
  ],
  T: [
    "S",
    "S",
    "S",
    "function t(){S}",
    "T_T",
    "export default E;",
    "export default E\n",
    "export const e=E\n",
    "export let e=E,N=E;",
    "export function e(P){S}",
  ].concat([
    "export class e extends E{M}",
    "export{a as b,ns}\n",
    "export*from'y'\n",
    "export{k as m}from'y';",
    "import z from'z'\n",
    "S_import{k as y,get}from'z';S",
    "T_import*as x from'z'_T",
    "export default function N(){S}",
  ]),
};

const CONTEXTUAL = ";import{get,set,using,from,as,target,meta,constructor}from'w'";

function expand(symbol, depth, random) {
  const choices = GRAMMAR[symbol];
  const choice = choices[random.next().value % (depth > 0 ? choices.length : Math.min(3, choices.length))];
  return choice.replace(/FLAG|DEV|[CESPNMT_]/g, (part) => (part in GRAMMAR ? expand(part, depth - 1, random) : part));
}

test("skimming agrees with the walk on random programs that reuse imported names everywhere", () => {
  const random = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), {
    seed: Number(process.env.SKIM_SEED ?? 1),
    numRuns: 1,
  })[0];
  const runs = Number(process.env.SKIM_RUNS ?? 30_000);
  let skimmed = 0;
  for (let run = 0; run < runs; run++) {
    if (agrees(`import a,* as ns from'x'${run % 3 ? "" : CONTEXTUAL}\n${expand("T", 2 + (run % 4), random)}`))
      skimmed++;
  }
  assert.ok(skimmed > runs / 15, `only ${skimmed} were skimmed`);
});

test("skimming puts in the literals of definitions, and leaves every branch that one decides against to the walk", () => {
  const isSkimmed = (code) => agrees(`import a from "x";export function f(x) { ${code} }`);
  for (const code of [
    'if (process.env.NODE_ENV !== "production") { a(); }',
    "DEV && a();",
    'if (env.mode === "dev" && x) a(); else x();',
    'return a(env.mode + "/x", { count: env.more.count }, `${FLAG}`);',
  ]) {
    assert.equal(isSkimmed(code), true, code);
  }
  for (const code of [
    'if (process.env.NODE_ENV === "production") { a(); }',
    "if (DEV) { a(); } else { x(); }",
    "if (DEV) { return; } a();",
    "FLAG && a();",
    "DEV || a();",
    "return DEV ? x : a;",
    "return (FLAG) && a;",
    "if (x && FLAG) a();",
    "if (!DEV) { a(); }",
    "return typeof DEV;",
    "return (DEV) => a(DEV);",
    "[env.mode] = x;",
  ]) {
    assert.equal(isSkimmed(code), false, code);
  }
});

test("skimming takes imports that follow code, unless that code has their names", () => {
  assert.equal(agrees('function _extends() {}\nimport React from "react";\nReact.render(_extends);'), true);
  assert.equal(agrees('function f() { return React; }\nimport React from "react";'), false);
});

test("oxc's count of errors is read from the right place", () => {
  assert.deepEqual(["export let a;", "export { a };", "let a; let a;", "a b"].map(isValidModule), [
    true,
    false,
    false,
    false,
  ]);
});

test("skimming leaves the rare shapes that random programs have found to the walk", () => {
  for (const code of [
    "var x\n/a[/]/\n",
    "export const e = { k: class x extends this {} }",
    "export default async\nfunction f() {}",
    'import { get } from "y"; export const e = { get size() {} };',
    'import { set } from "y"; export const e = { set [a](b) {} };',
    'import { using } from "y"; { using b = a(); }',
  ]) {
    assert.equal(agrees(`import a from "x";${code}`), false, code);
  }
});
