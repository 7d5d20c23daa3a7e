import type { Problem } from "../diagnostic";
import { nearestName } from "../nearest";

const error = (code: string, message: string, remedy: string): Problem => ({
  severity: "error",
  code,
  message,
  remedy,
});
const warning = (code: string, message: string, remedy: string): Problem => ({
  ...error(code, message, remedy),
  severity: "warning",
});

function suggest(name: string, known: Iterable<string>, otherwise: string): string {
  const nearest = nearestName(name, known);
  return nearest ? `Did you mean "${nearest}"?` : otherwise;
}

export const importWithoutUrl = (): Problem =>
  warning(
    "css-import-malformed",
    "This @import names no stylesheet, so browsers ignore it.",
    'Write it as @import "./file.css";',
  );

export const nestedImport = (): Problem =>
  warning(
    "css-import-nested",
    "An @import inside a block is ignored by browsers, so it was not followed.",
    'Move it to the top of the file, with the condition after it: @import "./print.css" print;',
  );

export const defaultNamespace = (): Problem =>
  warning(
    "css-default-namespace",
    "A default @namespace cannot be kept to one stylesheet of a bundle: it applies to all of the file, or to none.",
    "Give it a prefix, as in @namespace svg url(...); and write svg|a in selectors.",
  );

export const unclosedCss = (closer: string): Problem =>
  warning(
    "css-unclosed",
    "This is still open where the stylesheet ends. It was closed there, as a browser would.",
    `Add the missing ${closer}`,
  );

export const malformedValue = (): Problem =>
  error(
    "css-value-malformed",
    "This @value cannot be read.",
    'Write @value name: text; or @value a, b as c from "./file.css";',
  );

export const malformedComposes = (): Problem =>
  error(
    "css-composes-malformed",
    "`composes` takes class names, and then perhaps where they are from.",
    'Write composes: a b; or composes: a from "./file.css"; or composes: a from global;',
  );

export const composesNeedsOneClass = (): Problem =>
  error(
    "css-composes-selector",
    "`composes` only works in a rule whose selector is a single local class.",
    "Move it to a rule such as .button { composes: base; }",
  );

export const unknownComposedClass = (name: string, known: Iterable<string>): Problem =>
  error(
    "css-composes-unknown",
    `This file has no class "${name}" to compose.`,
    suggest(name, known, `Define it, or say where it is: composes: ${name} from "./file.css";`),
  );

export const unknownImportedName = (name: string, file: string, known: Iterable<string>): Problem =>
  error(
    "css-name-unknown",
    `${file} has no class or value "${name}".`,
    suggest(name, known, "Define it there, or correct the name."),
  );

export const impureSelector = (): Problem =>
  error(
    "css-selector-impure",
    "This selector has no local class or id, which the parser option `pure` requires.",
    "Add one, or put /* cssmodules-pure-ignore */ before the rule.",
  );

export const optionThrew = (cause: unknown): Problem =>
  error(
    "module-option-threw",
    `This file could not be processed: ${cause instanceof Error ? cause.message : String(cause)}`,
    "Check the functions in the `parser` and `generator` options that apply to it.",
  );

export const urlIsNoAsset = (request: string, type: string): Problem =>
  error(
    "css-url-not-asset",
    `url(${request}) leads to a module of the type ${type}, whose address is not known until the bundle runs.`,
    'Give the file a rule with type: "asset/resource" or "asset/inline".',
  );

export const importIsNoSheet = (request: string, type: string): Problem =>
  error(
    "css-import-not-sheet",
    `"${request}" is imported as a stylesheet, but its rules make it a module of the type ${type}.`,
    'Give both files the same kind of rule: type: "css/auto" with no css-loader, or css-loader for both.',
  );

export const cascadeOrder = (earlier: string, later: string, group: string, cause: string): Problem =>
  warning(
    "css-order",
    `${group} imports ${earlier} before ${later}, but their rules apply in the opposite order, because ${cause}.`,
    "If their rules compete, import them in one order everywhere, or keep optimization.splitChunks from parting or sharing them.",
  );

export const notFullyMinified = (name: string, reason: string): Problem =>
  warning(
    "css-not-minified",
    `${name} lost only its white space and comments, because the minifier would have rejected or dropped a rule: ${reason}`,
    "Nothing is missing from the file. For a smaller one, correct the rule or remove the hack.",
  );

export const unknownMediaType = (extension: string): Problem =>
  error(
    "asset-media-type",
    `A data: URL needs a media type, and none is known for "${extension}".`,
    'Set generator.dataUrl.mimetype in the rule, or use type: "asset/resource".',
  );

export const assetTooLarge = (type: string, size: number, limit: number): Problem =>
  error(
    "asset-too-large",
    `This file has ${size} bytes, and ${type} can put at most ${limit} into a script.`,
    'Use type: "asset/resource", which has no limit.',
  );

export const assetIsNotText = (): Problem =>
  warning(
    "asset-not-text",
    "asset/source gives a file's text, but this file is not valid UTF-8. The bytes that are not became U+FFFD.",
    'Save it as UTF-8, or use type: "asset/bytes" for a Uint8Array.',
  );

export const notCssLoaderOutput = (): string =>
  "There is no CSS to extract: the next loader gave neither css-loader's list nor a string. " +
  "Put css-loader right after the extraction loader, with no style-loader between them and no `exportOnlyLocals`.";

export const strayBrace = (): Problem =>
  warning("css-stray-brace", "This } closes nothing, so browsers ignore the rule after it.", "Remove it.");

export const notCompiled = (extension: string): Problem =>
  warning(
    "css-not-compiled",
    `No loader compiles this .${extension} file, so it was read as plain CSS.`,
    `Add a rule such as { test: /\\.${extension}$/, loader: "${extension === "less" ? "less" : "sass"}-loader", type: "css/auto" }.`,
  );
