import type { Facts } from "./facts";
import type { ScanOptions } from "./options";
import { scanScript } from "./script";

export { brokenFacts } from "./facts";
export { hasValidSyntax } from "./script";

/**
 * The facts of a script or of JSON. They depend on the arguments alone. A bad source gives problems, not a throw.
 * Without `checksSyntax`, facts that are `Skimmed` only hold if `hasValidSyntax` then says so.
 */
export function scan(source: string, options: ScanOptions, checksSyntax = true): Facts {
  if (options.type === "json") return (require("./json") as typeof import("./json")).scanJson(source);
  try {
    return scanScript(source, options, checksSyntax);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return (require("./script/deep") as typeof import("./script/deep")).scanOnLargeStack(source, options);
  }
}
