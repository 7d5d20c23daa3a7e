// node run-programs.js FILE...: runs each generated program or bundle in turn, and prints what each logged, as JSON.
const { setImmediate: pause, setTimeout: sleep } = require("node:timers/promises");
const { pathToFileURL } = require("node:url");

const DEEPEST = 3;
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 20_000);

function show(value, depth) {
  if (Object(value) !== value) return String(value);
  if (depth > DEEPEST) return typeof value;
  if (typeof value === "function") return value.id ? `class ${value.self}` : `returns ${show(value(), depth + 1)}`;
  if (Array.isArray(value)) return `[${value.map((item) => show(item, depth + 1))}]`;
  const members = Object.keys(value).sort();
  const tag = value[Symbol.toStringTag] ?? "";
  return `${tag}{${members.map((key) => `${key}:${show(value[key], depth + 1)}`)}}`;
}

async function run(file) {
  const lines = [];
  const queue = [];
  const finished = new Promise((resolve, reject) => {
    globalThis.finish = resolve;
    process.removeAllListeners("unhandledRejection").on("unhandledRejection", reject);
  });
  Object.assign(globalThis, {
    outside: "global",
    pause,
    later: (step) => queue.push(step),
    log: (label, ...values) => lines.push(`${label} ${values.map((value) => show(value, 0)).join(" ")}`),
  });
  const patience = new AbortController();
  const stuck = sleep(PATIENCE_MS, undefined, patience).then(() => Promise.reject(new Error("never finished")));
  try {
    const steps = async () => {
      await Promise.all([import(pathToFileURL(file)), finished]);
      for (const step of queue) await step();
    };
    await Promise.race([steps(), stuck]);
  } catch (error) {
    lines.push(`THROWS ${error?.message}`);
  }
  patience.abort();
  return lines;
}

(async () => {
  const logs = [];
  for (const file of process.argv.slice(2)) logs.push(await run(file));
  console.log(JSON.stringify(logs));
})();
