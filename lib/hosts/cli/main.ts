import { describeError, wantsColors } from "../shared/report";
import { type Call, helpText, parseCall } from "./arguments";
import { BAD_CALL, SUCCESS } from "./exit-codes";

function run(call: Call): Promise<number> | number {
  if (call.flags.has("help")) {
    console.log(helpText());
    return SUCCESS;
  }
  if (call.flags.has("version")) {
    console.log((require("vinyl-pack/package.json") as { version: string }).version);
    return SUCCESS;
  }
  if (call.command === "init") return (require("./init") as typeof import("./init")).init(call.files, process.cwd());
  return (require("./build") as typeof import("./build")).runBuildCommand(call);
}

/** Gives the exit code. Commands report failed builds themselves, so what they throw comes from setting up. */
export async function main(args: readonly string[]): Promise<number> {
  try {
    if (args[0] === "mocha") return await (require("../mocha") as typeof import("../mocha")).runMocha(args.slice(1));
    return await run(parseCall(args));
  } catch (error) {
    console.error(`vinyl-pack: ${describeError(error, wantsColors(process.stderr) && !args.includes("--no-color"))}`);
    return BAD_CALL;
  }
}
