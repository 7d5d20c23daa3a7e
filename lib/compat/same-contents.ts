type Contents = string | Buffer;

export const bytesOf = (contents: Contents): Buffer =>
  typeof contents === "string" ? Buffer.from(contents) : contents;

export function sameContents(a: Contents, b: Contents): boolean {
  return a === b || (!(typeof a === "string" && typeof b === "string") && bytesOf(a).equals(bytesOf(b)));
}
