// The inputs that workloads.mjs does not write. Each function gives a project's files, by name.

const range = (count) => Array.from({ length: count }, (_, index) => index);
const filesOf = (count, file) => Object.fromEntries(range(count).map(file));
const HELPERS = ["clamp", "camelCase", "chunk", "uniq", "sortBy", "groupBy", "isEqual", "merge"];

export const oneFile = () => ({
  "src/index.js": 'const greet = (name) => `Hello, ${name}`;\nconsole.log(greet("gulp"));\n',
});

/** React components in JSX, of which every third has a Less sheet. */
export function styledApp(count) {
  const component = (id) => `import React from "react";
${id % 3 === 0 ? `import "./Card${id}.less";` : ""}
export default class Card${id} extends React.Component {
  state = { open: true, rows: [${id}, ${id + 1}, ${id + 2}] };
  toggle = () => this.setState(({ open }) => ({ open: !open }));
  render() {
    const { title = "Card ${id}", user, ...rest } = this.props;
    return (
      <section className="card-${id}" onClick={this.toggle} {...rest}>
        <h2>{user?.name ?? title}</h2>
        <ul>{this.state.open && this.state.rows.map((row) => <li key={row}>{\`row \${row}\`}</li>)}</ul>
      </section>
    );
  }
}
`;
  const sheet = (id) => `@import "./theme.less";
.card-${id} {
  .panel(${(id % 9) + 1}px);
  h2 { color: darken(@brand, ${id % 30}%); &:hover { color: lighten(@brand, 10%); } }
  @media (min-width: @wide) { padding: (@gap * ${(id % 4) + 1}); }
}
`;
  return {
    ...filesOf(count, (id) => [`src/Card${id}.js`, component(id)]),
    ...filesOf(Math.ceil(count / 3), (third) => [`src/Card${third * 3}.less`, sheet(third * 3)]),
    "src/theme.less":
      "@brand: #3366cc;\n@gap: 8px;\n@wide: 700px;\n.panel(@radius) { border-radius: @radius; margin: @gap; }\n",
    "src/index.js": `import React from "react";
import { renderToStaticMarkup } from "react-dom/server";
${range(count)
  .map((id) => `import Card${id} from "./Card${id}";`)
  .join("\n")}
console.log(renderToStaticMarkup(<main>${range(count)
      .map((id) => `<Card${id} />`)
      .join("")}</main>).length);
`,
  };
}

/** Modules that each use up to two earlier ones, so that the first are shared widely and the last hardly. */
function library(count) {
  return filesOf(count, (id) => {
    const uses = id === 0 ? [] : [...new Set([id >> 1, Math.floor(id / 7)])];
    const helper = HELPERS[id % HELPERS.length];
    const rows = range(12).map((row) => `  { key: "entry ${id}.${row}", weight: ${(id * 31 + row * 17) % 97} },`);
    return [
      `src/shared/unit${id}.js`,
      `import { ${helper} } from "lodash-es";
${uses.map((used) => `import { unit${used} } from "./unit${used}";`).join("\n")}
const rows = [
${rows.join("\n")}
];
export function unit${id}(depth) {
  const own = rows.reduce((sum, { key, weight }) => sum + key.length * weight, (typeof ${helper}).length);
  return depth === 0 ? own : own + ${uses.map((used) => `unit${used}(depth - 1)`).join(" + ") || 0};
}
`,
    ];
  });
}

function usesOf(id, count, units, folder) {
  const used = [...new Set(range(count).map((index) => (id * 7919 + index * index * 104729) % units))];
  const imports = used.map((unit) => `import { unit${unit} } from "${folder}/unit${unit}";\n`).join("");
  return { imports, sum: used.map((unit) => `unit${unit}(2)`).join(" + ") };
}

export function manyEntries(count) {
  const page = (id) => {
    const { imports, sum } = usesOf(id, 15, count * 5, "../shared");
    return `import { createElement } from "react";\n${imports}console.log(createElement("p", { id: ${sum} }).props.id);\n`;
  };
  return { ...library(count * 5), ...filesOf(count, (id) => [`src/pages/page${id}.js`, page(id)]) };
}

export function manySpecs(count) {
  const spec = (id) => {
    const { imports, sum } = usesOf(id, 3, count, "../src/shared");
    return `${imports}it("adds up in spec ${id}", () => {\n  if (!(${sum} > 0)) throw new Error("wrong sum");\n});\n`;
  };
  return { ...library(count), ...filesOf(count, (id) => [`test/spec${id}.js`, spec(id)]) };
}

export function importChain(length) {
  const link = (id) =>
    `import { count as rest } from "./link${id + 1}";\nexport const count = rest + globalThis.step;\n`;
  return {
    ...filesOf(length - 1, (id) => [`src/link${id}.js`, link(id)]),
    [`src/link${length - 1}.js`]: "globalThis.step = 1;\nexport const count = 1;\n",
    "src/index.js": 'import { count } from "./link0";\nconsole.log(count);\n',
  };
}

export const longExpression = (terms) => ({
  "src/index.js": `globalThis.one = 1;\nconsole.log(${range(terms).fill("one").join(" +\n")});\n`,
});

/** Lines of 100 bytes, each of which adds 100 to what it prints. */
export function hugeSource(bytes) {
  const line = (id) =>
    `steps.push(function (total, note = "step ${id} `.padEnd(56, ".") + '") { return note ? total + 100 : total; });\n';
  const body = range(bytes / 100)
    .map(line)
    .join("");
  return { "src/index.js": `const steps = [];\n${body}console.log(steps.reduce((total, step) => step(total), 0));\n` };
}

export const hugeAsset = (bytes) => ({
  "src/film.mp4": Buffer.alloc(bytes, "\x00\xff\x80moving pictures", "latin1"),
  "src/index.js":
    'import { statSync } from "node:fs";\nconsole.log(statSync(new URL("./film.mp4", import.meta.url)).size);\n',
});
