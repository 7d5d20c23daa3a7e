// `webpack.Template`: small helpers for plugins and loaders that write code.

type Lines = string | readonly string[];

const safeInComment = (text: string): string => text.replaceAll("*/", "* /");

export const asString = (lines: Lines): string => (typeof lines === "string" ? lines : lines.join("\n"));

export const prefix = (lines: Lines, start: string): string =>
  asString(lines)
    .trim()
    .replace(/^(?=.)/gm, start);

export function indent(lines: Lines): string {
  return typeof lines === "string" ? lines.trimEnd().replace(/^(?=.)/gm, "\t") : lines.map(indent).join("\n");
}

export function toIdentifier(text: unknown): string {
  return typeof text === "string" ? text.replace(/^(?=[^a-zA-Z$_])/, "_").replace(/[^a-zA-Z0-9$]+/g, "_") : "";
}

export function toPath(text: unknown): string {
  return typeof text === "string" ? text.replace(/[^\w!§$()=^°-]+/g, "-").replace(/^-|-$/g, "") : "";
}

export const toComment = (text: string): string => (text ? `/*! ${safeInComment(text)} */` : "");

export const toNormalComment = (text: string): string => (text ? `/* ${safeInComment(text)} */` : "");
