import type { Facts } from "./facts";
import type { ScanOptions } from "./options";
import { scanScript } from "./script";

export { brokenFacts } from "./facts";

/** The facts of a script or of JSON. They depend on the arguments alone. A bad source gives problems, not a throw. */
export function scan(source: string, options: ScanOptions): Facts {
  if (options.type === "json") return (require("./json") as typeof import("./json")).scanJson(source);
  try {
    return scanScript(source, options);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return (require("./script/deep") as typeof import("./script/deep")).scanOnLargeStack(source, options);
  }
}
