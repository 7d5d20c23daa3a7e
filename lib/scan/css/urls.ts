import type { Draft } from "./draft";
import { unescapeCss, unquote } from "./escapes";
import type { Statement } from "./statements";
import { splitAtCommas, textBetween, type Tokens, wordAt } from "./tokens";

/** The address in a `url()` or a string. */
export function addressAt(tokens: Tokens, index: number): string | undefined {
  const token = tokens.list[index];
  const text = textBetween(tokens, index, index + 1);
  if (token?.type === "string") return unquote(text).trim();
  if (token?.type === "url") return unescapeCss(text.slice(4, -1).trim());
  const isCall = token?.type === "function" && /^(?:url|src)\($/i.test(text) && token.close === index + 2;
  return isCall && tokens.list[index + 1].type === "string" ? addressAt(tokens, index + 1) : undefined;
}

/** The browser fetches it from elsewhere, or finds it in the page. */
export function isRemote(address: string): boolean {
  return /^(?:$|#|\/\/|[a-z][a-z\d+.-]+:)/i.test(address) && !/^file:/i.test(address);
}

/** An address in CSS is a URL, and a request is a path: `~pkg/a%20b.png?v=1` becomes `pkg/a b.png?v=1`. */
export function requestOf(address: string): string {
  if (/^(?:data|file):/i.test(address)) return address;
  const [, path, suffix] = /^([^?#]*)(.*)$/s.exec(address.replace(/^~(?!\/)/, ""))!;
  try {
    // The resolver takes a `#` or `?` with a NUL before it as part of the name.
    return decodeURIComponent(path).replace(/[?#]/g, "\0$&") + suffix;
  } catch {
    return path + suffix;
  }
}

export function isIgnored(draft: Draft, token: number): boolean {
  return draft.tokens.comments.length > 0 && /webpackIgnore:\s*true/.test(draft.commentBefore(token));
}

/** The index of the request for the address at a token, if the build is to follow it. */
export function requestUrl(draft: Draft, index: number): number | undefined {
  const { parser, recipe } = draft.settings;
  const address = addressAt(draft.tokens, index);
  if (parser.url === false || address === undefined || isRemote(address) || isIgnored(draft, index)) return undefined;
  if (parser.urlFilter && !parser.urlFilter(address, recipe.path ?? "")) return undefined;
  const { start } = draft.tokens.list[index];
  return draft.request({ request: requestOf(address), kind: "css-url", dependencyType: "url", start });
}

/** Turns the addresses in a declaration into requests. */
export function scanUrls(draft: Draft, { first, end }: Statement): void {
  const { tokens } = draft;
  const rewrite = (index: number): void => {
    const request = isIgnored(draft, first) ? undefined : requestUrl(draft, index);
    if (request !== undefined) draft.replaceTokens(index, tokens.list[index].close, { kind: "url", request });
  };
  for (let index = first; index < end; index++) {
    const { type, close } = tokens.list[index];
    if (type === "url") rewrite(index);
    if (type !== "function") continue;
    const name = wordAt(tokens, index);
    if (name === "url(" || name === "src(") rewrite(index);
    // Internet Explorer's script, where `url(x)` is a call.
    else if (name === "expression(") index = close;
    else if (name.endsWith("image-set(")) {
      for (const [option] of splitAtCommas(tokens, index + 1, close)) {
        if (tokens.list[option]?.type === "string") rewrite(option);
      }
    }
  }
}
