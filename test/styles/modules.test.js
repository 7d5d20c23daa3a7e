const assert = require("node:assert/strict");
const { test } = require("node:test");
const { MODES } = require("../support/project");
const { buildStyles, errorsOf } = require("../support/styles");

const PRINT = 'import * as names from "./a.module.css"; console.log(JSON.stringify(names));';

async function buildModule(text, { files, generator, parser, ...config } = {}) {
  const settings = {
    generator: { "css/auto": { localIdentName: "[local]_", ...generator } },
    parser: { "css/auto": { ...parser } },
  };
  const built = await buildStyles(
    { "index.js": PRINT, "a.module.css": text, ...files },
    { module: settings, ...config },
  );
  return { ...built, names: JSON.parse(built.project.run()) };
}

test("classes and ids are local unless marked", async () => {
  const { css, names } = await buildModule(
    String.raw`.a:not(#b, :global(.c)) [x=".y"] :global .d :local(.e) .f, .g\:h { top: .5px; .i & {} }`,
  );
  assert.equal(css, String.raw`.a_:not(#b_, .c) [x=".y"] .d .e_ .f, .g\:h_ { top: .5px; .i_ & {} }`);
  assert.deepEqual(names, { a: "a_", b: "b_", e: "e_", "g:h": "g:h_", i: "i_" });
});

test("animations, containers, grid areas, counters and custom properties are local", async () => {
  const pairs = [
    [
      "@keyframes spin { from {} 1.5% {} } @keyframes :global(fade) {}",
      "@keyframes spin_ { from {} 1.5% {} } @keyframes fade {}",
    ],
    [
      "a { animation: 1s ease spin !important, none, global(fade) }",
      "a { animation: 1s ease spin_ !important, none, fade }",
    ],
    [
      "a { container: box / size } @container box (width > 1px) {}",
      "a { container: box_ / size } @container box_ (width > 1px) {}",
    ],
    [
      'a { grid-template: "top ." auto / [edge] 1fr; grid-row: top-start / span 2 }',
      'a { grid-template: "top_ ." auto / [edge_] 1fr; grid-row: top_-start / span 2 }',
    ],
    [
      "a { counter-reset: step 1; content: counter(step, decimal) }",
      "a { counter-reset: step_ 1; content: counter(step_, decimal) }",
    ],
    [
      "a { --own: 1; top: var(--own) var(--theme) var(--own from global) }",
      "a { --own_: 1; top: var(--own_) var(--theme) var(--own) }",
    ],
    ["@font-face { src: local(Arial) }", "@font-face { src: local(Arial) }"],
  ];
  const text = pairs.map(([before]) => before).join(" ");
  const { css, names } = await buildModule(text);
  assert.equal(css, pairs.map(([, after]) => after).join(" "));
  assert.deepEqual([names.own, names.theme, names.spin], ["--own_", "--theme", "spin_"]);

  const parser = { animation: false, container: false, grid: false, customIdents: false, dashedIdents: false };
  assert.deepEqual((await buildModule(text, { parser })).names, {});
});

for (const mode of MODES) {
  test(`composes and @value reach across files in ${mode}`, async () => {
    const { css, names } = await buildModule(
      `@value brand, gap as space from "./b.css"; @value edge: 1px solid brand;
       .one { composes: two; composes: big-base from "./b.css"; composes: page from global; border: edge; top: space }
       .two { composes: three } .three { left: 0 } :export { size: space }`,
      {
        mode,
        generator: { exportsConvention: "camel-case-only" },
        files: { "b.css": "@value brand: red; @value gap: 2px; .root { right: 0 } .big-base { composes: root }" },
      },
    );
    assert.match(names.one, /^one_ two_ three_ \S+ \S+ page$/);
    assert.deepEqual([names.edge, names.size], ["1px solid red", "2px"]);
    assert.match(
      css,
      new RegExp(`\\.${names.one.split(" ")[4]} ?\\{ ?right.*\\.one_ ?\\{ ?border: ?1px solid red; ?top: ?2px`),
    );
  });

  test(`default names differ between files, and are the same for a server, in ${mode}`, async () => {
    const files = {
      "index.js": 'import { a } from "./é/s.module.css"; import { a as b } from "./è/s.module.css"; console.log(a, b);',
      "é/s.module.css": ".a { top: 1px }",
      "è/s.module.css": ".a { top: 2px }",
    };
    const [web, node] = [await buildStyles(files, { mode }), await buildStyles(files, { mode, target: "node" })];
    const names = web.project.run().split(" ");
    assert.notEqual(names[0], names[1]);
    for (const name of names) assert.ok(web.css.includes(`.${name}`));
    assert.equal(node.project.run(), web.project.run());
    assert.deepEqual(node.project.list(), ["main.js"]);
  });
}

test("two files may compose from each other", async () => {
  for (const mode of MODES) {
    const text = '.a { composes: b from "./b.module.css" } .c {} .ring { composes: back from "./b.module.css" }';
    const other = '.b { composes: c from "./a.module.css" } .back { composes: ring from "./a.module.css" }';
    const { names, warnings } = await buildModule(text, { mode, files: { "b.module.css": other } });
    assert.equal(names.a, "a_ b_ c_");
    assert.deepEqual(new Set(names.ring.trim().split(" ")), new Set(["ring_", "back_"]));
    assert.deepEqual(warnings, []);
  }
});

test("exportsConvention, namedExports and esModule shape the exports", async () => {
  const text = ".a-b_c {} .__proto__ {}";
  const keysFor = async (exportsConvention) =>
    Object.keys((await buildModule(".a-b_c {}", { generator: { exportsConvention } })).names).sort();
  assert.deepEqual(await keysFor("camel-case"), ["a-b_c", "aBC"]);
  assert.deepEqual(await keysFor("dashes-only"), ["aB_c"]);
  assert.deepEqual(await keysFor((name) => name.toUpperCase()), ["A-B_C"]);
  const entries = [
    ["a-b_c", "a-b_c_"],
    ["__proto__", "__proto___"],
  ];
  assert.deepEqual(
    Object.entries((await buildModule(text, { parser: { namedExports: false } })).names.default),
    entries,
  );
  const files = { "index.js": 'console.log(JSON.stringify(require("./a.module.css")))' };
  assert.deepEqual(Object.entries((await buildModule(text, { files, generator: { esModule: false } })).names), entries);
});

test("localIdentName fills its placeholders, and gives a valid name", async () => {
  const { css, names } = await buildModule(".a {}", { generator: { localIdentName: "1 [name]-[local]-[hash:hex:4]" } });
  assert.match(names.a, /^_1-a\.module-a-[\da-f]{4}$/);
  assert.equal(css, `.${names.a.replace(".", "\\.")} {}`);
});

test("mistakes are reported at their place", async () => {
  const errorsFor = (text, config) =>
    errorsOf({ "index.js": PRINT, "a.module.css": text, "b.module.css": ".button {}" }, config);
  assert.match(await errorsFor(".base {}\n.a { composes: bose }"), /a\.module\.css:2:16.*Did you mean "base"/s);
  assert.match(
    await errorsFor('.a { composes: buton from "./b.module.css" }'),
    /a\.module\.css:1:16.*Did you mean "button"/s,
  );
  assert.match(await errorsFor(".a .b { composes: a }"), /single local class/);
  assert.match(
    await errorsFor(".a { p {} }\np {}", { module: { parser: { "css/auto": { pure: true } } } }),
    /a\.module\.css:2:1/,
  );
});
