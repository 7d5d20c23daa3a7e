import type { Diagnostic } from "../diagnostic";

export const outOfWatchers = (code: string): Diagnostic => ({
  severity: "warning",
  code: "out-of-watchers",
  message: `The system has run out of ${code === "ENOSPC" ? "file watchers" : "file handles"} (${code}), so files are polled instead, which is slower.`,
  remedy: `Watch less with \`watchOptions.ignored: /node_modules/\`, or raise the limit: ${
    code === "ENOSPC"
      ? "sysctl fs.inotify.max_user_watches=524288"
      : "ulimit -n 65536 (on Linux also fs.inotify.max_user_instances)"
  }.`,
});

export const watchFailed = (folder: string, cause: Error): Diagnostic => ({
  severity: "warning",
  code: "watch-failed",
  message: `Changes in ${folder} may go unnoticed: ${cause.message}`,
  remedy: "On a network drive or in a container, set `watchOptions.poll`.",
  cause,
});
