import fs from "node:fs";
import path from "node:path";
import { findConfig } from "../../config/resolve-config";
import { alreadyExists } from "../../diagnostics/catalogue/hosts";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import { refuse } from "./arguments";
import { SUCCESS } from "./exit-codes";
import { type Kind, type ProjectFacts, STARTERS } from "./starters";

const ENTRY_NAMES = ["src/index", "src/main", "src/app", "app/index", "app/main", "index", "main", "app"];
const ENTRY_EXTENSIONS = [".js", ".ts", ".jsx", ".tsx", ".mjs"];
const FIRST_ENTRY = "src/index.js";

/** Languages that need a loader, and the package that the loader needs in turn. */
const LANGUAGES = [
  { test: /\.less$/, loader: "less-loader", tool: "less", type: "css/auto" },
  { test: /\.s[ac]ss$/, loader: "sass-loader", tool: "sass", type: "css/auto" },
  { test: /\.coffee$/, loader: "coffee-loader", tool: "coffeescript" },
];

interface Manifest {
  readonly type?: string;
  readonly source?: unknown;
  readonly dependencies?: object;
  readonly devDependencies?: object;
}

function readManifest(folder: string): Manifest {
  const file = path.join(folder, "package.json");
  if (!fs.existsSync(file)) return {};
  const { decodeText } = require("../../input/decode") as typeof import("../../input/decode");
  try {
    return JSON.parse(decodeText(fs.readFileSync(file), file)) as Manifest;
  } catch (error) {
    return refuse(`package.json cannot be read: ${(error as Error).message}`);
  }
}

function findEntry(folder: string, { source }: Manifest): string | undefined {
  const usual = ENTRY_NAMES.flatMap((name) => ENTRY_EXTENSIONS.map((extension) => name + extension));
  const candidates = typeof source === "string" ? [path.posix.normalize(source), ...usual] : usual;
  return candidates.find((file) => fs.existsSync(path.join(folder, file)));
}

function languagesBeside(folder: string, entry: string): typeof LANGUAGES {
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  const files = globSync("**/*", { cwd: path.join(folder, path.dirname(entry)), ignore: ["**/node_modules/**"] });
  return LANGUAGES.filter(({ test }) => files.some((file) => test.test(file)));
}

/** The file of this kind that the project has, in any spelling that its tool would find. */
function existingFile(folder: string, kind: Kind): string | undefined {
  if (kind === "config") return findConfig(folder);
  return fs.readdirSync(folder).find((name) => name.toLowerCase().split(".")[0] === `${kind}file`);
}

/** `vinyl-pack init`: writes a starter that fits the project, and never touches a file that is there. */
export function init(words: readonly string[], folder: string): number {
  const manifest = readManifest(folder);
  const packages = new Set(Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }));
  const word = words[0] ?? ["gulp", "grunt"].find((tool) => packages.has(tool)) ?? "config";
  if (words.length > 1 || !Object.hasOwn(STARTERS, word)) {
    refuse(`init takes gulp, grunt or config, and not "${words.join(" ")}".`);
  }
  const kind = word as Kind;
  const existing = existingFile(folder, kind);
  if (existing) throw new DiagnosticError([alreadyExists(path.basename(existing))]);

  const entry = findEntry(folder, manifest);
  const config = findConfig(folder);
  const languages = entry ? languagesBeside(folder, entry) : [];
  const facts: ProjectFacts = {
    entry: entry ?? FIRST_ENTRY,
    config: config && path.basename(config),
    rules: languages,
  };
  const { name, write, command } = STARTERS[kind];
  const files = new Map([[name + (manifest.type === "module" ? ".cjs" : ".js"), write(facts)]]);
  if (!entry && !config) files.set(FIRST_ENTRY, 'console.log("Hello from vinyl-pack");\n');
  for (const [file, text] of files) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), text, { flag: "wx" });
    console.log(`Wrote ${file}`);
  }

  const needed = [
    "vinyl-pack",
    ...(kind === "config" ? [] : [kind]),
    ...languages.flatMap((each) => [each.loader, each.tool]),
  ];
  const missing = needed.filter((each) => !packages.has(each));
  if (missing.length > 0) console.log(`Install what it needs: npm install --save-dev ${missing.join(" ")}`);
  console.log(`Build with: ${command}`);
  return SUCCESS;
}
