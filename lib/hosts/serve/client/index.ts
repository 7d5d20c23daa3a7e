// Runs in the page: the server adds this module to the front of every entry.
import type { ClientSettings, Message } from "../protocol";
import type { OverlayItem } from "./overlay";

interface Hot {
  status(): string;
  check(options: object): Promise<unknown[] | null>;
}

declare const __resourceQuery: string;
declare const __webpack_hash__: string;
declare const module: { hot?: Hot };

// `!!` keeps the project's own loaders away from it.
const { showOverlay } = require("!!./overlay.js") as typeof import("./overlay");

const LONGEST_WAIT = 5000;
const settings: ClientSettings = JSON.parse(decodeURIComponent(__resourceQuery.slice(1)));
const runtimeErrors: OverlayItem[] = [];
let latestHash: string | undefined;
let pages: number | undefined;
let isUpdating = false;
let isLeaving = false;

function log(level: "error" | "warn" | "info", text: string): void {
  if (["error", "warn", "info"].indexOf(level) < settings.verbosity) console[level](`[vinyl-pack] ${text}`);
}

function reload(reason: string): void {
  if (isLeaving || !location.reload) return;
  log("info", `${reason} Reloading.`);
  location.reload();
}

/** Applies one update after another until the page runs the latest build. */
function update(hot: Hot): void {
  if (isUpdating || latestHash === __webpack_hash__) return;
  // The application may be applying one itself.
  if (!["idle", "abort", "fail"].includes(hot.status())) return void setTimeout(update, 50, hot);
  const isOnly = settings.hot === "only";
  const giveUp = (reason: string): void =>
    isOnly ? log("warn", `${reason} Reload the page to see the change.`) : reload(reason);
  const skipped = (): void => giveUp("A changed module does not accept hot updates.");
  const lenient = {
    ignoreUnaccepted: true,
    ignoreDeclined: true,
    ignoreErrored: true,
    onUnaccepted: skipped,
    onDeclined: skipped,
  };
  isUpdating = true;
  Promise.resolve()
    .then(() => hot.check(isOnly ? lenient : {}))
    .then(
      (updated) => {
        isUpdating = false;
        if (!updated) return giveUp("No hot update leads from this page's build.");
        log("info", "Updated.");
        update(hot);
      },
      (error: Error) => {
        isUpdating = false;
        giveUp(`The hot update could not be applied: ${error.message}`);
      },
    );
}

function onBuilt(message: Message & { type: "built" }): void {
  const hash = message.hashes[settings.index];
  const hasErrors = message.problems.some(({ severity }) => severity === "error");
  for (const { severity, text } of message.problems) log(severity === "error" ? "error" : "warn", text);
  if (hash !== __webpack_hash__) runtimeErrors.length = 0;
  const shown = message.problems.filter(({ overlay }) => overlay);
  if (shown.length > 0 || runtimeErrors.length === 0)
    showOverlay(hasErrors ? "The build failed" : "The build has warnings", shown);
  // The page goes on running the last good code.
  if (hasErrors) return;

  const hasNewPages = pages !== undefined && pages < message.pages;
  pages = message.pages;
  latestHash = hash;
  if (hasNewPages && settings.liveReload && settings.hot !== "only") reload("A page changed.");
  else if (module.hot && settings.hot) update(module.hot);
  else if (settings.liveReload && hash !== __webpack_hash__) reload("The bundle changed.");
}

function onMessage(message: Message): void {
  if (message.type === "built") onBuilt(message);
  else if (message.type === "reload") reload("A file changed.");
  else if (message.type === "progress") log("info", message.text);
  else if (message.type === "building") log("info", "Building...");
}

function connect(failures: number): void {
  const { protocol, credentials, hostname, port, pathname } = settings.socket;
  const scheme = location.protocol === "https:" ? "wss:" : protocol || "ws:";
  const socket = new WebSocket(
    `${scheme}//${credentials}${hostname || location.hostname || "localhost"}:${port || location.port}${pathname}`,
  );
  let failed = failures;
  socket.onopen = () => {
    failed = 0;
    pages = undefined;
    log("info", "Connected.");
  };
  socket.onmessage = (event) => onMessage(JSON.parse(event.data));
  socket.onclose = () => {
    if (failed === 0 && !isLeaving) log("warn", "Lost the server.");
    if (settings.reconnect !== null && failed >= settings.reconnect) return;
    setTimeout(connect, Math.min(250 * 2 ** failed, LONGEST_WAIT), failed + 1);
  };
}

function showRuntimeError(thrown: unknown): void {
  runtimeErrors.push({ severity: "error", text: (thrown instanceof Error && thrown.stack) || String(thrown) });
  showOverlay("Uncaught error", runtimeErrors.slice(-10));
}

// Several entries on one page each have a client, and each keeps its own runtime up to date.
if (typeof WebSocket !== "undefined" && typeof location !== "undefined") {
  self.addEventListener("pagehide", () => (isLeaving = true));
  self.addEventListener("pageshow", () => (isLeaving = false));
  if (settings.runtimeErrors) {
    // An event with no error is the browser's own notice, such as that of a ResizeObserver loop.
    self.addEventListener("error", ({ error }) => error && showRuntimeError(error));
    self.addEventListener("unhandledrejection", ({ reason }) => showRuntimeError(reason));
  }
  connect(0);
}
