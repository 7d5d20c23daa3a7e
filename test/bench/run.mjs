// The benchmark. It prints Markdown tables, and exits with 1 if a build fails or the bundles disagree.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { MODES, OURS } from "./measure.mjs";
import { cold, entries, save, warm } from "./scenarios/builds.mjs";
import { large, scale } from "./scenarios/growth.mjs";
import { karma, loaders, task } from "./scenarios/hosts.mjs";
import { installPeers } from "./work.mjs";

const SCENARIOS = { cold, warm, save, scale, task, loaders, entries, karma, large };
const PEERS = { rspack: "@rspack/core", rolldown: "rolldown", esbuild: "esbuild", webpack: "webpack" };
const TOOLS = [OURS, ...Object.keys(PEERS)];
const INPUTS = ["three", "app"];

const USAGE = `usage: npm run bench -- [SCENARIO...] [options]

  SCENARIO       ${Object.keys(SCENARIOS).join(", ")} (default: all)
  --tools LIST   of ${TOOLS.join(",")}
  --modes LIST   of ${MODES.join(",")}
  --inputs LIST  of ${INPUTS.join(",")}, for cold and warm
  --runs N       runs to take the median of (default: 3)
  --size FACTOR  scales every input (default: 1)
  --peers DIR    a folder where the packages of peers/package.json are installed already`;

function refuse(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function choose(asked, known) {
  const unknown = asked?.find((name) => !known.includes(name));
  if (unknown !== undefined) refuse(`"${unknown}" is none of ${known.join(", ")}.`);
  return asked?.length ? asked : known;
}

function readArguments() {
  const options = Object.fromEntries(
    ["tools", "modes", "inputs", "runs", "size", "peers"].map((name) => [name, { type: "string" }]),
  );
  try {
    return parseArgs({ allowPositionals: true, options: { ...options, help: { type: "boolean" } } });
  } catch (error) {
    return refuse(error.message);
  }
}

const { values, positionals } = readArguments();
if (values.help) {
  console.log(USAGE);
  process.exit();
}
const [runs, size] = [values.runs ?? 3, values.size ?? 1].map(Number);
if (!(runs >= 1 && size > 0)) refuse("--runs and --size take positive numbers.");
const scenarios = choose(positionals, Object.keys(SCENARIOS));
const tools = choose(values.tools?.split(","), TOOLS);
const settings = {
  tools,
  runs,
  modes: choose(values.modes?.split(","), MODES),
  inputs: choose(values.inputs?.split(","), INPUTS),
  among: (able) => tools.filter((tool) => able.includes(tool)),
  scaled: (full, least) => Math.max(least, Math.round(full * size)),
};

const peers = tools.filter((tool) => tool !== OURS);
if (peers.length > 0) process.env.BENCH_PEERS = values.peers ? path.resolve(values.peers) : installPeers();
const versions = peers.map((tool) => {
  const manifest = path.join(process.env.BENCH_PEERS, "node_modules", PEERS[tool], "package.json");
  return `${tool} ${JSON.parse(fs.readFileSync(manifest, "utf8")).version}`;
});
const machine = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${os.type()}, Node ${process.versions.node}`;
console.log(`${[machine, ...versions].join(", ")}. Whole processes, medians of ${runs}.`);
for (const name of scenarios) SCENARIOS[name](settings);
