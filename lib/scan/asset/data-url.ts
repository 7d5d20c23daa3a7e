import path from "node:path";
import { decodeDataUri } from "../../load/data-uri";
import type { Recipe } from "../../load/types";

export type DataUrlOption =
  | { readonly encoding?: false | "base64"; readonly mimetype?: string }
  | ((contents: Buffer, context: { filename: string; module: unknown }) => string);

/** Every byte but the unreserved ones, so that bytes that are not UTF-8 survive too. */
function percentEncode(bytes: Buffer): string {
  return bytes
    .toString("latin1")
    .replace(/[^\w.~-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);
}

/** What an option's function is told about the module. */
export function contextOf(recipe: Recipe): { filename: string; module: unknown } {
  const { resource, matchResource, type, layer } = recipe;
  const module = {
    resource,
    matchResource,
    type,
    layer,
    identifier: () => recipe.identifier,
    nameForCondition: () => recipe.path,
  };
  return { filename: matchResource ?? resource, module };
}

/** Undefined when the media type is unknown. */
export function dataUrlOf(bytes: Buffer, recipe: Recipe, option: DataUrlOption = {}): string | undefined {
  if (typeof option === "function") return option(bytes, contextOf(recipe));
  const [, givenType, givenBase64, givenBody] = /^data:([^,]*?);?(base64)?,(.*)$/is.exec(recipe.resource) ?? [];
  const { lookup } = require("mime-types") as typeof import("mime-types");
  const known: string | undefined = option.mimetype ?? givenType;
  const mediaType = known === undefined ? lookup(path.extname(recipe.matchResource ?? recipe.path ?? "")) : known;
  if (mediaType === false) return undefined;
  const isBase64 =
    option.encoding === undefined ? givenBody === undefined || Boolean(givenBase64) : Boolean(option.encoding);
  if (isBase64) return `data:${mediaType};base64,${bytes.toString("base64")}`;
  const isUnchanged = givenBody !== undefined && !givenBase64 && decodeDataUri(recipe.resource).equals(bytes);
  return `data:${mediaType},${isUnchanged ? givenBody : percentEncode(bytes)}`;
}
