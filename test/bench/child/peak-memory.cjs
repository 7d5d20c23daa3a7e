// Preloaded into each measured process. On exit it writes the peak memory, in kilobytes, to descriptor 3.
const fs = require("node:fs");
const { isMainThread } = require("node:worker_threads");

const peakOf = (pid) => Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0);

/** esbuild does its work in a child process, which Linux lets us count too. */
function peak() {
  try {
    const children = fs.readFileSync(`/proc/self/task/${process.pid}/children`, "utf8").match(/\d+/g) ?? [];
    return ["self", ...children].reduce((sum, pid) => sum + peakOf(pid), 0);
  } catch {
    return process.resourceUsage().maxRSS;
  }
}

if (isMainThread && !process.env.BENCH_MEASURED) {
  process.env.BENCH_MEASURED = "1";
  process.on("exit", () => fs.writeSync(3, String(peak())));
}
