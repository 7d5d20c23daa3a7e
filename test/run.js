// Runs every *.test.js under this folder, or those whose path holds one of the arguments.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

function testFiles(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === "bench" ? [] : testFiles(file);
    return entry.name.endsWith(".test.js") ? [file] : [];
  });
}

const parts = process.argv.slice(2);
const files = testFiles(__dirname).filter(
  (file) => parts.length === 0 || parts.some((part) => path.relative(__dirname, file).includes(part)),
);
if (files.length === 0) {
  console.error(`No test file matches ${parts.join(", ")}.`);
  process.exit(2);
}
const flags = ["--test", "--test-reporter=spec", `--test-concurrency=${os.availableParallelism()}`];
process.exitCode = spawnSync(process.execPath, [...flags, ...files], { stdio: "inherit" }).status ?? 1;
