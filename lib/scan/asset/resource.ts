import path from "node:path";
import type { Options } from "../../config/options";
import type { Recipe } from "../../load/types";
import { contentHashOf } from "../../naming/hash";
import {
  fillPathTemplate,
  type PathData,
  type PathInfo,
  type PathTemplate,
  pathOfName,
} from "../../naming/path-template";
import { contextOf } from "./data-url";
import type { Asset } from "./types";

export interface ResourceOptions {
  readonly emit?: boolean;
  readonly filename?: PathTemplate;
  readonly outputPath?: PathTemplate;
  readonly publicPath?: PathTemplate;
}

/** An asset that is a file of its own. Its name is final here, because it depends on the bytes alone. */
export function resourceOf(bytes: Buffer, recipe: Recipe, options: Options): Asset {
  const generator: ResourceOptions = recipe.generator;
  const { output, context } = options;
  const source = recipe.matchResource?.replace(/[?#].*/s, "") ?? recipe.path;
  const relative = source && path.relative(context, path.resolve(context, source)).replaceAll(path.sep, "/");
  // `[path]` must not lead out of the output folder, and in a URL `?` and `#` would end the name.
  const safePath = relative?.replace(/(?<=^|\/)\.\.(?=\/)|[?#]|^[a-z]:/gi, "_");
  const template = generator.filename ?? output.assetModuleFilename;
  const askedLength = typeof template === "string" ? Number(/hash(?::[a-z]\w*)?:(\d+)\]/.exec(template)?.[1] ?? 0) : 0;
  const hashing = { ...output, hashDigestLength: Math.max(askedLength, output.hashDigestLength) };
  let hash: string | undefined;
  const data: PathData = {
    filename: safePath === undefined ? recipe.resource : safePath + recipe.query + recipe.fragment,
    module: { ...(contextOf(recipe).module as object), id: recipe.name },
    hashDigest: output.hashDigest,
    uniqueName: output.uniqueName,
    get contentHash() {
      return (hash ??= contentHashOf(hashing, bytes));
    },
  };
  const info: PathInfo = relative === undefined ? {} : { sourceFilename: relative + recipe.query };
  const name = fillPathTemplate(template, data, info);
  const filePath = pathOfName(name);
  const suffix = name.slice(filePath.length);
  const folder = generator.outputPath ? fillPathTemplate(generator.outputPath, data, info) : "";
  const fileName = (folder ? path.posix.join(folder, filePath) : filePath) + suffix.replace(/\??#.*|\?$/s, "");
  // A `[hash]` in the file's own name must not be taken for the placeholder that a public path may hold.
  const special = relative?.includes("hash") ? /[%#]|\[(?=(?:full)?hash)/g : /[%#]/g;
  const url = filePath.replace(special, encodeURIComponent) + suffix;
  return {
    size: bytes.length,
    file: generator.emit === false ? undefined : { name: fileName, contents: bytes, info },
    url: generator.publicPath === undefined ? url : fillPathTemplate(generator.publicPath, data) + url,
    needsPublicPath: generator.publicPath === undefined,
  };
}
