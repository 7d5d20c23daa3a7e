import path from "node:path";
import { createHash } from "../../../naming/hash";
import { fillPathTemplate } from "../../../naming/path-template";
import type { SheetSettings } from "../settings";

/** Gives the function that makes a CSS module's names unique. They depend on the relative path, never on the target. */
export function createLocalNamer({ recipe, options, generator }: SheetSettings): (name: string) => string {
  const { uniqueName, hashFunction, hashSalt } = options.output;
  const absolute = recipe.matchResource ?? (recipe.path === undefined ? recipe.resource : recipe.path + recipe.query);
  const relative = path.isAbsolute(absolute) ? path.relative(options.context, absolute) : absolute;
  const file = relative.replaceAll(path.sep, "/").replace(/^(?!\.\.?\/)/, "./");
  const asWord = (text: string): string => text.replace(/[^\w\u0080-\uffff-]+/g, "_");
  const id = asWord(file.replace(/^\.\//, ""));
  const readable = uniqueName ? "[uniqueName]-[id]-[local]" : "[id]-[local]";
  const template = generator.localIdentName ?? (options.mode === "production" ? "[fullhash]" : readable);
  const hashDigest = generator.localIdentHashDigest ?? "base64url";

  return (local) => {
    const hash = (): string =>
      createHash(generator.localIdentHashFunction ?? hashFunction)
        .update([generator.localIdentHashSalt ?? hashSalt, uniqueName, file, local].join("\0"))
        .digest(hashDigest);
    const data = {
      filename: file,
      local,
      hashDigest,
      uniqueName: asWord(uniqueName),
      module: { id, resource: absolute },
    };
    const name = (typeof template === "function" ? template(data as never) : template).replace(
      /\[(local|id|folder|(?:full|content|module)?hash)(?::([\w:]+))?\]|\[[^\]]*\]/g,
      (placeholder, kind?: string, modifiers?: string) => {
        if (!kind) return fillPathTemplate(placeholder, data);
        if (!kind.endsWith("hash"))
          return kind === "local" ? local : kind === "id" ? id : path.basename(path.dirname(absolute));
        const shape = modifiers ?? generator.localIdentHashDigestLength ?? 6;
        return fillPathTemplate(`[fullhash:${shape}]`, { hash: hash(), hashDigest });
      },
    );
    // A space would make two classes of it, and a name cannot start with a digit.
    return name.replace(/\s/g, "-").replace(/^(?=-?\d|--)/, "_");
  };
}
