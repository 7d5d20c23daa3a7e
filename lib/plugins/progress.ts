import type { Compiler } from "../compat/compiler";
import type { MultiCompiler } from "../compat/multi-compiler";
import { idle, sameShape } from "../config/shape";
import type { Diagnostic } from "../diagnostics/diagnostic";
import { checkArgument } from "./arguments";

type Handler = (fraction: number, message: string, ...details: string[]) => void;

/** The switches after `profile` choose what webpack counts. Ours counts modules, so they change nothing. */
export interface ProgressOptions {
  handler?: Handler;
  profile?: boolean | null;
  activeModules?: boolean;
  dependencies?: boolean;
  dependenciesCount?: number;
  entries?: boolean;
  modules?: boolean;
  modulesCount?: number;
  percentBy?: "entries" | "modules" | "dependencies" | null;
}

const reporters = new WeakMap<Compiler, (fraction: number, ...details: string[]) => void>();

/** Keeps one line up to date on a terminal, and elsewhere writes a line for each step. */
function printingHandler(stream: NodeJS.WritableStream & { isTTY?: boolean }, profile: boolean): Handler {
  let step = "";
  let since = 0;
  return (fraction, message, ...details) => {
    const name = message.replace(/\s*\(?\d.*/, "");
    const clear = stream.isTTY ? "\r\x1b[K" : "";
    const isNewStep = name !== step;
    if (isNewStep) {
      if (profile && step) stream.write(`${clear}${Date.now() - since} ms ${step}\n`);
      [step, since] = [name, Date.now()];
    }
    const line = [`${Math.floor(fraction * 100)}%`, message, ...details].join(" ").trimEnd();
    if (stream.isTTY) stream.write(fraction < 1 ? clear + line : clear);
    else if (isNewStep) stream.write(`${line}\n`);
  };
}

function follow(compiler: Compiler, handler: Handler): void {
  let reached = 0;
  const report: Handler = (fraction, ...rest) => handler((reached = Math.max(reached, fraction)), ...rest);
  compiler.hooks.compile.tap("ProgressPlugin", () => {
    reached = 0;
    report(0, "setup");
  });
  // 1 tells a handler that all is over, which it is not before the files are out.
  compiler.progressListeners.push((fraction, step) => report(Math.min(fraction, 1) * 0.95, step));
  compiler.hooks.emit.tap("ProgressPlugin", () => report(0.95, "emitting"));
  compiler.hooks.done.tap("ProgressPlugin", () => report(1, ""));
  compiler.hooks.failed.tap("ProgressPlugin", () => report(1, ""));
  reporters.set(compiler, (_fraction, ...details) => report(reached, "plugin", ...details));
}

export class ProgressPlugin {
  /** How another plugin adds messages of its own. Undefined when nobody follows the build. */
  static getReporter(compiler: Compiler): ((fraction: number, ...details: string[]) => void) | undefined {
    return reporters.get(compiler);
  }

  readonly options: ProgressOptions;
  /** A subclass, such as webpackbar, sets its own. */
  handler: Handler | undefined;
  readonly #notices: Diagnostic[];

  constructor(options: Handler | ProgressOptions = {}) {
    this.options = typeof options === "function" ? { handler: options } : options;
    this.handler = this.options.handler;
    this.#notices = checkArgument("ProgressPlugin", this.options, {
      keys: {
        ...sameShape("activeModules dependencies entries estimatedTime modules phaseTimings", idle("boolean null")),
        ...sameShape("dependenciesCount modulesCount", idle("count")),
        handler: "function",
        percentBy: idle("null =entries =modules =dependencies"),
        profile: "boolean null",
        progressBar: idle("boolean object =auto"),
      },
    });
  }

  apply(target: Compiler | MultiCompiler): void {
    const compilers = "compilers" in target ? target.compilers : [target];
    const stream = compilers[0]?.options.infrastructureLogging.stream ?? process.stderr;
    // What a subclass passes on is not the user's to remove.
    if (this.constructor === ProgressPlugin) compilers[0]?.features.notices.push(...this.#notices);
    const handler = this.handler ?? printingHandler(stream, this.options.profile === true);
    const fractions = compilers.map(() => 0);
    for (const [index, compiler] of compilers.entries()) {
      follow(compiler, (fraction, ...rest) => {
        fractions[index] = fraction;
        handler(fractions.reduce((sum, each) => sum + each) / fractions.length, ...rest);
      });
    }
  }
}
