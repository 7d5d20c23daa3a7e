// oxc-transform recurses on the native stack, where an overflow kills the process. A source that might cause one is
// compiled in a process of its own.
import type { TransformOptions, TransformResult } from "oxc-transform";

/** A level takes up to 1.6 KB of stack, and a thread of Node's may have only 4 MB. */
const SAFE_DEPTH = 2000;

const [OPENER, CLOSER, SEPARATOR, OPERATOR, ANGLE, LETTER_E] = [1, 2, 3, 4, 5, 6];
const KINDS = new Uint8Array(128);
for (const [index, characters] of ["([{", ")]}", ";,", ".?:=+-*%&|^!~`", "<", "e"].entries()) {
  for (const character of characters) KINDS[character.charCodeAt(0)] = index + 1;
}

/**
 * A generous guess from punctuation alone. Each operator may add a level until a `;` or `,` ends its expression. Each
 * `<` and `else` may add one until the bracket around it closes.
 */
export function mayNestDeeply(text: string): boolean {
  if (text.length < SAFE_DEPTH) return false;
  const outer: number[] = [];
  let floor = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const kind = code < 128 ? KINDS[code] : 0;
    if (kind === 0) continue;
    if (kind === OPENER) {
      outer.push(floor, ++depth);
      floor = depth;
    } else if (kind === CLOSER) {
      depth = outer.pop() ?? depth;
      floor = outer.pop() ?? floor;
    } else if (kind === SEPARATOR) depth = floor;
    else if (kind === OPERATOR) depth++;
    else if (kind === ANGLE || (kind === LETTER_E && text.startsWith("else", at))) {
      floor++;
      depth++;
    }
    if (depth > SAFE_DEPTH) return true;
  }
  return false;
}

type Call = [name: string, text: string, options: TransformOptions];

/** Undefined when the stack did overflow. */
export function transformApart(...call: Call): TransformResult | undefined {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const { stdout, stderr, status, signal, error } = spawnSync(process.execPath, [__filename], {
    input: JSON.stringify(call),
    maxBuffer: Infinity,
    env: { ...process.env, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" },
  });
  if (status === 0) return JSON.parse(stdout.toString()) as TransformResult;
  if (!signal && (error || status === 1)) throw error ?? new Error(stderr.toString());
  return undefined;
}

if (require.main === module) {
  const { transformSync } = require("oxc-transform") as typeof import("oxc-transform");
  const { json } = require("node:stream/consumers") as typeof import("node:stream/consumers");
  void json(process.stdin).then((call) => process.stdout.write(JSON.stringify(transformSync(...(call as Call)))));
}
