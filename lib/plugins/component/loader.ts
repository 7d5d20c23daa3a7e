import type fs from "node:fs";
import path from "node:path";
import { parseManifest } from "./locate";

interface LoaderContext {
  readonly resourcePath: string;
  readonly fs: Pick<typeof fs, "statSync">;
  getOptions(): Record<string, string>;
}

function exists({ fs: files, resourcePath }: LoaderContext, name: string): boolean {
  try {
    return files.statSync(path.resolve(path.dirname(resourcePath), name)).isFile();
  } catch {
    return false;
  }
}

/** Turns a component.json into a module that requires the files of the bound fields, and exports the main script. */
export default function componentLoader(this: LoaderContext, bytes: Buffer): string {
  const manifest = parseManifest(bytes, this.resourcePath);
  const relative = (file: unknown): string => `./${String(file).replace(/^\.\//, "")}`;
  const lines = Object.entries(this.getOptions()).flatMap(([field, pattern]) =>
    [manifest[field] ?? []]
      .flat()
      .map((file) => `require(${JSON.stringify(pattern.replaceAll("[file]", () => relative(file)))});`),
  );
  // A component may be nothing but styles.
  if (manifest.main !== undefined || exists(this, "index.js")) {
    lines.push(`module.exports = require(${JSON.stringify(relative(manifest.main ?? "index.js"))});`);
  }
  return lines.join("\n");
}

export const raw = true;
