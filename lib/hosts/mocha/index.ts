import { spawnSync } from "node:child_process";
import path from "node:path";
import { BUILD_FAILED, SUCCESS } from "../cli/exit-codes";
import { Builder } from "../shared/builder";
import { describeError } from "../shared/report";
import { findInclude, HELP, parseMochaCall } from "./arguments";
import { configure } from "./configure";
import { InstalledMocha } from "./installed-mocha";
import { reportBuild, Runner } from "./runner";
import { createWorkspace } from "./workspace";

/** Flags on which Mocha prints something and runs no spec. */
const QUESTIONS = ["--help", "-h", "--version", "-V", "--list-reporters", "--list-interfaces"];

async function runOnce(builder: Builder, runner: Runner, specs: readonly string[]): Promise<number> {
  let isRunning = false;
  let interruptedWith: number | undefined;
  // Ending through `exit` removes the workspace, which dying of the signal would not.
  for (const [signal, code] of [
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ] as const) {
    process.on(signal, () => {
      if (!isRunning) process.exit(code);
      interruptedWith = code;
      runner.stop(signal);
    });
  }
  try {
    const result = await builder.buildAndClose(runner.inputFor(specs, builder.compilers[0].context));
    if (!reportBuild(result)) return BUILD_FAILED;
  } catch (error) {
    console.error(`vinyl-pack: ${describeError(error)}`);
    return BUILD_FAILED;
  }
  isRunning = true;
  const { exitCode } = await runner.run();
  // With Node flags Mocha runs in a child of its own, and exits with 0 when that is interrupted.
  return interruptedWith ?? exitCode;
}

/** `vinyl-pack mocha`. Gives the exit code, which after a good build is Mocha's. */
export async function runMocha(args: readonly string[]): Promise<number> {
  const call = parseMochaCall(args);
  if (args.includes("--help") || args.includes("-h")) console.log(HELP);
  const mocha = new InstalledMocha(process.cwd());
  if (args.some((word) => QUESTIONS.includes(word))) {
    return spawnSync(process.execPath, [mocha.bin, ...call.forMocha], { stdio: "inherit" }).status ?? BUILD_FAILED;
  }

  const options = mocha.loadOptions(call.forMocha);
  const workspace = createWorkspace(process.cwd());
  const builder = new Builder(await configure(call, mocha.main, path.join(workspace, "out")));
  const includes = call.own.include.map(findInclude);
  if (!options.watch) {
    return runOnce(builder, new Runner(mocha, call.forMocha, workspace, includes), mocha.findSpecs(options));
  }

  // The watching is ours. Each run is a single one, which must end even if a spec leaves a server open.
  const forOneRun = [...call.forMocha.filter((word) => word !== "--watch" && word !== "-w"), "--no-watch", "--exit"];
  const { watchSpecs } = require("./watch") as typeof import("./watch");
  await watchSpecs(mocha, options, builder, new Runner(mocha, forOneRun, workspace, includes), includes);
  return SUCCESS;
}
