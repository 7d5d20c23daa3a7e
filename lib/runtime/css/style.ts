interface Hot {
  data?: { style?: HTMLStyleElement; names?: string };
  accept(): void;
  dispose(callback: (data: NonNullable<Hot["data"]>) => void): void;
  invalidate(): void;
}

/** Puts CSS into a `<style>` element. A hot update reuses the element, which keeps its place in the cascade. */
export function injectStyle(css: string, nonce: string | undefined, hot: Hot | undefined, names: string): void {
  if (typeof document === "undefined") return;
  var previous = hot && hot.data;
  var style = (previous && previous.style) || document.createElement("style");
  if (nonce) style.setAttribute("nonce", nonce);
  style.textContent = css;
  style.removeAttribute("data-disposed");
  if (!style.parentNode) document.head.appendChild(style);
  if (!hot) return;
  // Importers hold the old class names, so they have to run again.
  if (previous && previous.names !== names) hot.invalidate();
  else hot.accept();
  hot.dispose(function (data) {
    data.style = style;
    data.names = names;
    style.setAttribute("data-disposed", "");
    setTimeout(function () {
      if (style.hasAttribute("data-disposed") && style.parentNode) style.parentNode.removeChild(style);
    });
  });
}

/** Takes what an asset module exports, or a loader that exports the address as its default. */
export function toCssUrl(asset: string | { default: string }): string {
  var address = typeof asset === "string" ? asset : asset.default;
  return 'url("' + address.replace(/["\\]/g, "\\$&").replace(/\n/g, "\\a ") + '")';
}

/** A constructed sheet. Where there is no such class, as on a server, the text is all that there is. */
export function toStyleSheet(css: string): CSSStyleSheet | { cssText: string } {
  if (typeof CSSStyleSheet === "undefined") return { cssText: css };
  var sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  return sheet;
}
