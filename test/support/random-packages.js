// Seeded folders of files, packages and links, with requests and resolve options to try on them.
const fs = require("node:fs");
const path = require("node:path");

function createRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 8) / 2 ** 24;
  };
  const pick = (items) => items[Math.floor(next() * items.length)];
  return { pick, chance: (odds) => next() < odds, some: (items, odds = 0.5) => items.filter(() => next() < odds) };
}

const PACKAGES = ["node_modules/a", "node_modules/b", "node_modules/@s/a", "src/node_modules/a", "vendor/b", "src/lib"];
const FOLDERS = [
  ".",
  "src",
  "src/a",
  "src/a/b",
  "node_modules",
  "node_modules/a/lib",
  "node_modules/b/lib",
  ...PACKAGES,
];
const FILES = [
  "a",
  "a.js",
  "a.ts",
  "a.json",
  "b.js",
  "b.js.js",
  "index.js",
  "index.json",
  "main.js",
  "lib.js",
  "a#b.js",
];
const TARGETS = ["./a.js", "./b.js", "./lib/a.js", "./main.js", "./a", "./lib/", "../a.js", "b", "./index.js"];
const LINKS = ["link", "src/link", "node_modules/c", "src/c.js", "node_modules/a/c.js"];

function exportsTarget(random, depth = 0) {
  if (depth > 1 || random.chance(0.55)) return random.chance(0.08) ? null : random.pick(TARGETS);
  if (random.chance(0.15)) return [exportsTarget(random, depth + 1), random.pick(TARGETS)];
  const conditions = random.some(["node", "import", "require", "default"], 0.6);
  return Object.fromEntries(conditions.map((name) => [name, exportsTarget(random, depth + 1)]));
}

function description(random) {
  const { pick, chance, some } = random;
  if (chance(0.02)) return "{ broken";
  const patterns = { "./*": "./lib/*.js", "./lib/*": "./*", "./*.js": "./*.js", "./lib/": "./lib/" };
  const subpaths = () => ({
    ...Object.fromEntries(some([".", "./a", "./lib/a.js"], 0.7).map((key) => [key, exportsTarget(random)])),
    ...Object.fromEntries(some(Object.entries(patterns), 0.3)),
  });
  const replacements = () => some(["./a.js", "b", "./lib/a", "main.js"]).map((key) => [key, pick([false, ...TARGETS])]);
  return JSON.stringify({
    name: pick(["a", "b", "app"]),
    main: pick([undefined, "main", "main.js", "./lib", "lib/", "lib/a.js", ".", "gone.js", "../b"]),
    module: pick([undefined, undefined, "./b.js", 1]),
    browser: chance(0.3) ? Object.fromEntries(replacements()) : pick([undefined, "a.js"]),
    exports: chance(0.4) ? (chance(0.3) ? exportsTarget(random) : subpaths()) : undefined,
    imports: chance(0.3) ? { "#a": exportsTarget(random) } : undefined,
  });
}

/** Makes one change below `root`, and gives the path that it is about. */
function changeSomething(random, root) {
  const { pick, chance } = random;
  const inside = (...parts) => path.join(root, ...parts);
  const [file, make] = pick([
    [inside(pick(FOLDERS), pick(FILES)), (at) => fs.writeFileSync(at, "")],
    [inside(pick(FOLDERS), pick(FILES)), (at) => fs.writeFileSync(at, "")],
    [inside(pick([".", ...PACKAGES]), "package.json"), (at) => fs.writeFileSync(at, description(random))],
    [inside(pick(FOLDERS.slice(1)), pick(["", ...FILES])), (at) => fs.rmSync(at, { recursive: true, force: true })],
  ]);
  try {
    if (chance(0.9)) fs.mkdirSync(path.dirname(file), { recursive: true });
    make(file);
  } catch {
    // A file stood where a folder was wanted, or the reverse.
  }
  return file;
}

function writeRandomTree(random, root) {
  const folders = random.some(FOLDERS, 0.85);
  for (const folder of folders) fs.mkdirSync(path.join(root, folder), { recursive: true });
  const place = (name, make) => {
    const file = path.join(root, name);
    if (fs.existsSync(`${path.dirname(file)}/`) && !fs.existsSync(file)) make(file);
  };
  for (const folder of folders) {
    for (const name of random.some(FILES, 0.5)) place(`${folder}/${name}`, (file) => fs.writeFileSync(file, ""));
  }
  for (const folder of random.some([".", ...PACKAGES], 0.8)) {
    place(`${folder}/package.json`, (file) => fs.writeFileSync(file, description(random)));
  }
  for (const name of random.some(LINKS, 0.6)) {
    const target = path.join(root, random.pick([...PACKAGES, ...LINKS, "src/a.js", "src/b.js"]));
    place(name, (file) =>
      fs.symlinkSync(random.chance(0.5) ? target : path.relative(path.dirname(file), target) || ".", file),
    );
  }
}

function randomOptions({ pick, chance, some }, root) {
  const aliases = (odds) => {
    const all = {
      x: pick([path.join(root, "src"), "a", "./a", false, [path.join(root, "vendor"), "b"]]),
      [pick(["b", "b$"])]: pick(["a/lib", "b/lib", path.join(root, "src/a.js"), "x"]),
      ...(chance(0.2) && { "x/*": path.join(root, "src/*"), [path.join(root, "src/b.js")]: "a" }),
    };
    return Object.fromEntries(some(Object.entries(all), odds));
  };
  return {
    extensions: pick([[".js", ".json"], [".ts", ".js"], [], [".json", ".js", ".ts"]]),
    mainFields: pick([["main"], ["browser", "module", "main"], ["module", "main"]]),
    mainFiles: pick([["index"], ["index"], ["main", "index"], []]),
    aliasFields: pick([[], ["browser"]]),
    conditionNames: some(["node", "import", "require"]),
    exportsFields: chance(0.9) ? ["exports"] : [],
    modules: pick([
      ["node_modules"],
      ["node_modules"],
      ["vendor", "node_modules"],
      [path.join(root, "src"), "node_modules"],
      ["./src/a"],
    ]),
    alias: aliases(0.4),
    fallback: aliases(0.3),
    extensionAlias: pick([{}, {}, { ".js": [".ts", ".js"] }, { ".js": ".ts" }]),
    roots: pick([[], [root]]),
    restrictions: chance(0.1) ? [/\.js$/] : [],
    fullySpecified: chance(0.2),
    preferRelative: chance(0.2),
    preferAbsolute: chance(0.2),
    symlinks: chance(0.8),
  };
}

/** A folder to ask from, and a request. */
function randomRequest({ pick, chance }, root) {
  const start = pick([
    ".",
    ".",
    "..",
    "./a",
    "./lib",
    "../src",
    "./link",
    "a",
    "a",
    "b",
    "c",
    "@s/a",
    "x",
    "#a",
    root,
    "/src",
  ]);
  const rest = pick([
    "",
    "",
    "",
    "/",
    "/a",
    "/a",
    "/a.js",
    "/b",
    "/b.js",
    "/c",
    "/lib",
    "/lib/a",
    "/lib/a.js",
    "/a#b",
    "/a/..",
  ]);
  // A `#` in a name before a query is found by us alone.
  const suffix = chance(0.1) && !rest.includes("#") ? pick(["?q", "#f", "?q#f"]) : "";
  return [path.join(root, pick([...FOLDERS.slice(1), "link"])), start + rest + suffix];
}

module.exports = { changeSomething, createRandom, randomOptions, randomRequest, writeRandomTree };
