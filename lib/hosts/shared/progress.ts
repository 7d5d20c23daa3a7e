import type { Compiler } from "../../compat/compiler";
import type { Configuration } from "../../config/options";

/** A build that ends sooner shows nothing, unless progress was asked for. */
const LONG_BUILD_MS = 1000;
const REDRAW_MS = 80;
const BAR_WIDTH = 20;
const CLEAR_LINE = "\r\x1b[K";

/** The progress of builds on standard error: a bar on a terminal, and elsewhere a line for each step. */
export class Progress {
  private readonly stream = process.stderr;
  private readonly fractions = new Map<Compiler, number>();
  private startedAt: number | undefined;
  private drawnAt: number | undefined;
  private step: string | undefined;

  constructor(
    private readonly compilers: readonly Compiler[],
    private readonly isAskedFor: boolean,
  ) {
    for (const compiler of compilers) {
      compiler.progressListeners.push((fraction, step) => this.update(compiler, fraction, step));
    }
  }

  /** Makes room for the report, and gets ready for the next build. */
  clear(): void {
    if (this.drawnAt !== undefined) this.stream.write(CLEAR_LINE);
    this.fractions.clear();
    this.startedAt = this.drawnAt = this.step = undefined;
  }

  private update(compiler: Compiler, fraction: number, step: string): void {
    const now = performance.now();
    this.startedAt ??= now;
    this.fractions.set(compiler, fraction);
    if (!this.isAskedFor && now - this.startedAt < LONG_BUILD_MS) return;
    const done = [...this.fractions.values()].reduce((sum, each) => sum + each) / this.compilers.length;
    const text = `${String(Math.floor(done * 100)).padStart(3)}% ${step}`.trimEnd();
    if (!this.stream.isTTY) {
      if (step !== this.step) this.stream.write(`${text}\n`);
    } else if (step !== this.step || now - (this.drawnAt ?? 0) >= REDRAW_MS) {
      const bar = "#".repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
      this.stream.write(CLEAR_LINE + `[${bar}] ${text}`.slice(0, (this.stream.columns || 80) - 1));
      this.drawnAt = now;
    }
    this.step = step;
  }
}

/** For the dev server, which makes its own compilers. */
export function withProgress(config: Configuration): Configuration {
  const apply = (compiler: Compiler): void => {
    const progress = new Progress([compiler], true);
    compiler.hooks.done.tap("vinyl-pack", () => progress.clear());
  };
  return { ...config, plugins: [...(config.plugins ?? []), { apply }] };
}
