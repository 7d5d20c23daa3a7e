// Runs whole processes, and reports their time and peak memory.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export const OURS = "vinyl-pack";
export const MODES = ["development", "production"];
export const ROOT = path.resolve(import.meta.dirname, "../..");

export const childScript = (name) => path.join(import.meta.dirname, "child", name);

/** Throws if the process fails. */
export function runNode(args, { cwd, env } = {}) {
  const start = performance.now();
  const { status, signal, output } = spawnSync(process.execPath, ["-r", childScript("peak-memory.cjs"), ...args], {
    cwd,
    env: { ...process.env, ...env },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    maxBuffer: 2 ** 28,
    timeout: 900_000,
  });
  const time = performance.now() - start;
  if (status !== 0) throw new Error(`ended with ${signal ?? status}:\n${`${output[1]}${output[2]}`.slice(-2000)}`);
  return { time, memory: Number(output[3]) * 1024, printed: output[1].trim() };
}

export const remove = (folder) => fs.rmSync(folder, { recursive: true, force: true });

/** A build into an empty folder. */
export function runBuild(tool, job) {
  remove(job.out);
  return runNode([childScript("build.cjs"), tool, JSON.stringify(job)]);
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

/**
 * Runs each contender once a round, so that a slow spell of the machine hits all alike, and gives each one's
 * medians. One that fails is reported and has no result.
 */
export function interleave(names, runs, run) {
  const samples = new Map(names.map((name) => [name, []]));
  for (let round = 0; round < runs; round++) {
    for (const [name, own] of samples) {
      try {
        own.push(run(name));
      } catch (error) {
        fail(`${name} ${error.message}`);
        samples.delete(name);
      }
    }
  }
  const medians = (own) => ({
    time: median(own.map(({ time }) => time)),
    memory: median(own.map(({ memory }) => memory)),
  });
  return new Map([...samples].map(([name, own]) => [name, medians(own)]));
}

export function fail(message) {
  console.error(`FAILED: ${message}`);
  process.exitCode = 1;
}

export function scriptBytes(folder) {
  const scripts = fs.readdirSync(folder).filter((name) => /\.m?js$/.test(name));
  return scripts.reduce((sum, name) => sum + fs.statSync(path.join(folder, name)).size, 0);
}

/** What a bundle prints, or why it could not. */
export function printedBy(folder, name = "main") {
  const file = [".js", ".mjs"].map((extension) => path.join(folder, name + extension)).find(fs.existsSync);
  try {
    return runNode([file]).printed;
  } catch (error) {
    fail(`the bundle in ${folder} ${error.message}`);
    return "";
  }
}

/** A fast wrong bundle counts for nothing. */
export function checkAgreement(label, names, observe) {
  const seen = [...names].map((name) => [name, observe(name)]);
  if (seen.every(([, text]) => text !== "" && text === seen[0][1])) return;
  fail(`${label}: the outputs differ.\n${seen.map(([name, text]) => `  ${name}: ${text.slice(0, 200)}`).join("\n")}`);
}
