import { isUtf8 } from "node:buffer";
import path from "node:path";
import type { Features } from "../../config/features";
import type { Options } from "../../config/options";
import * as problems from "../../diagnostics/catalogue/styles";
import type { Diagnostic, Problem } from "../../diagnostics/diagnostic";
import { decodeText } from "../../input/decode";
import type { Recipe } from "../../load/types";
import { brokenFacts, scan } from "..";
import type { Facts } from "../facts";
import { generatedScanOptions } from "../options";
import { contextOf, type DataUrlOption, dataUrlOf } from "./data-url";
import { resourceOf } from "./resource";
import type { Asset } from "./types";

const DEFAULT_INLINE_SIZE = 8096;
/** Escaping can make text six times longer, and V8's strings end at 512 MB. */
const MAX_EMBEDDED_SIZE = 80 * 1024 * 1024;

type InlineCondition = { maxSize?: number } | ((contents: Buffer, context: ReturnType<typeof contextOf>) => boolean);

export interface ScannedAsset {
  readonly source: string;
  readonly facts: Facts;
  readonly asset: Asset;
  readonly diagnostics: Diagnostic[];
}

/** `exported` is the expression that the module exports. It is absent after an error. */
interface Generated {
  readonly exported?: string;
  readonly asset?: Asset;
  readonly problem?: Problem;
}

function typeOf(bytes: Buffer, recipe: Recipe): string {
  if (recipe.type !== "asset") return recipe.type;
  const condition = (recipe.parser.dataUrlCondition ?? {}) as InlineCondition;
  const isInline =
    typeof condition === "function"
      ? condition(bytes, contextOf(recipe))
      : bytes.length <= (condition.maxSize ?? DEFAULT_INLINE_SIZE);
  return isInline ? "asset/inline" : "asset/resource";
}

function generateText(bytes: Buffer, recipe: Recipe): Generated {
  try {
    return { exported: JSON.stringify(decodeText(bytes, recipe.path ?? recipe.name)) };
  } catch {
    return {
      exported: JSON.stringify(bytes.toString()),
      problem: isUtf8(bytes) ? undefined : problems.assetIsNotText(),
    };
  }
}

function generate(bytes: Buffer, recipe: Recipe, options: Options): Generated {
  const type = typeOf(bytes, recipe);
  if (type !== "asset/inline" && type !== "asset/source" && type !== "asset/bytes") {
    const asset = resourceOf(bytes, recipe, options);
    const url = JSON.stringify(asset.url).replace(
      /\[fullhash(?::(\d+))?\]/g,
      (_placeholder, length?: string) => `" + __webpack_require__.h()${length ? `.slice(0, ${length})` : ""} + "`,
    );
    return { asset, exported: asset.needsPublicPath ? `__webpack_require__.p + ${url}` : url };
  }
  if (bytes.length > MAX_EMBEDDED_SIZE)
    return { problem: problems.assetTooLarge(type, bytes.length, MAX_EMBEDDED_SIZE) };
  if (type === "asset/source") return generateText(bytes, recipe);
  if (type === "asset/bytes") {
    const { bytesOfBase64 } = require("../../runtime/asset/bytes") as typeof import("../../runtime/asset/bytes");
    return { exported: `(${bytesOfBase64})("${bytes.toString("base64")}")` };
  }
  const url = dataUrlOf(bytes, recipe, recipe.generator.dataUrl as DataUrlOption | undefined);
  if (url === undefined) return { problem: problems.unknownMediaType(path.extname(recipe.path ?? "")) };
  return { exported: JSON.stringify(url), asset: { size: bytes.length, url } };
}

/** Makes the script of an asset module, whose `module.exports` is its address, its text or its bytes. */
export function scanAsset(bytes: Buffer, recipe: Recipe, options: Options, _features?: Features): ScannedAsset {
  let generated: Generated;
  try {
    generated = generate(bytes, recipe, options);
  } catch (cause) {
    generated = { problem: problems.optionThrew(cause) };
  }
  const { exported, problem, asset = { size: bytes.length } } = generated;
  const source = exported ? `module.exports = ${exported};` : "";
  return {
    source,
    facts: exported ? scan(source, generatedScanOptions(options)) : brokenFacts(problem!.message),
    asset,
    diagnostics: problem ? [{ ...problem, file: recipe.path }] : [],
  };
}
