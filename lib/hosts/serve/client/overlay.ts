const TAG = "vinyl-pack-overlay";
const COLORS = { error: "#ff8a80", warning: "#ffd54f" };

export interface OverlayItem {
  readonly severity: keyof typeof COLORS;
  readonly text: string;
}

/** Text goes in as text, and styles through the DOM, so neither markup in a message nor a strict page policy matters. */
function element(tag: string, style: string, text = ""): HTMLElement {
  const created = document.createElement(tag);
  created.style.cssText = style;
  created.textContent = text;
  return created;
}

function closeOnEscape(event: KeyboardEvent): void {
  if (event.key === "Escape") showOverlay("", []);
}

/** Covers the page with the problems. With none, it takes the cover away. */
export function showOverlay(title: string, items: readonly OverlayItem[]): void {
  if (typeof document === "undefined") return;
  document.querySelector(TAG)?.remove();
  document.removeEventListener("keydown", closeOnEscape);
  if (items.length === 0) return;

  const panel = element(
    "div",
    "all:initial;position:fixed;inset:0;z-index:2147483647;overflow:auto;padding:2em;background:#1b1b1ff2;color:#eee;font:14px/1.5 monospace",
  );
  panel.setAttribute("role", "alert");
  const close = element("button", "float:right;font:inherit;cursor:pointer", "Close (Esc)");
  close.addEventListener("click", () => showOverlay("", []));
  panel.append(close, element("h1", "margin:0;font-size:1.4em", title));
  for (const { severity, text } of items) {
    panel.append(
      element("pre", `white-space:pre-wrap;padding-left:1em;border-left:4px solid ${COLORS[severity]}`, text),
    );
  }
  // The shadow root keeps the page's own styles out.
  const host = document.createElement(TAG);
  host.attachShadow({ mode: "open" }).append(panel);
  document.documentElement.append(host);
  document.addEventListener("keydown", closeOnEscape);
}
