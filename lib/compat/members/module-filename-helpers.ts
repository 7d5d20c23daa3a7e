// `webpack.ModuleFilenameHelpers`: how plugins read their `test`, `include` and `exclude` options.

export type Matcher = string | RegExp | ((text: string) => boolean) | readonly Matcher[];

/** A string matches at the start. */
export function matchPart(text: string, matcher: Matcher | undefined): boolean {
  if (!matcher) return true;
  if (typeof matcher === "string") return text.startsWith(matcher);
  if (typeof matcher === "function") return matcher(text);
  return "test" in matcher ? matcher.test(text) : matcher.some((each) => matchPart(text, each));
}

export function matchObject(
  { test, include, exclude }: { test?: Matcher; include?: Matcher; exclude?: Matcher },
  text: string,
): boolean {
  return matchPart(text, test) && matchPart(text, include) && !(exclude && matchPart(text, exclude));
}
