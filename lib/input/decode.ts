import { constants, isUtf8 } from "node:buffer";
import { DiagnosticError, type Problem } from "../diagnostics/diagnostic";

type Catalogue = typeof import("../diagnostics/catalogue/input");

const catalogue = (): Catalogue => require("../diagnostics/catalogue/input") as Catalogue;
const refuse = (problem: Problem, file: string | undefined): DiagnosticError =>
  new DiagnosticError([{ ...problem, file }]);

/** The text of a file in UTF-8, or in UTF-16 with a byte-order mark. The mark is dropped. Nothing else is guessed. */
export function decodeText(bytes: Buffer, path: string | undefined): string {
  if (bytes.length > constants.MAX_STRING_LENGTH) {
    throw refuse(catalogue().tooLongForText(bytes.length, constants.MAX_STRING_LENGTH), path);
  }
  const first = bytes[0];
  if (first >= 0xfe || first === 0 || bytes[1] === 0) {
    const text = decodeWide(bytes, path);
    if (text !== undefined) return text;
  }
  const start = first === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  if (!isUtf8(bytes)) throw locateInvalidByte(bytes.subarray(start), path);
  return bytes.toString("utf8", start);
}

function decodeWide(bytes: Buffer, path: string | undefined): string | undefined {
  const head = bytes.toString("hex", 0, 4);
  if (head === "fffe0000" || head === "0000feff") throw refuse(catalogue().utf32(), path);
  if (head.startsWith("fffe") || head.startsWith("feff")) {
    try {
      const littleEndian = head.startsWith("fffe") ? bytes : Buffer.from(bytes).swap16();
      return new TextDecoder("utf-16le", { fatal: true }).decode(littleEndian);
    } catch {
      throw refuse(catalogue().invalidUtf16(), path);
    }
  }
  // Two ASCII characters, each beside a zero byte.
  if (/^(?:(?:00(?!00)[0-7].){2}|(?:(?!00)[0-7].00){2})$/.test(head)) throw refuse(catalogue().unmarkedUtf16(), path);
  return undefined;
}

function locateInvalidByte(bytes: Buffer, path: string | undefined): DiagnosticError {
  const { locate } = require("../diagnostics/locate") as typeof import("../diagnostics/locate");
  const text = bytes.toString("utf8");
  // The first replacement character that the file does not itself hold marks the place.
  let offset = text.indexOf("\ufffd");
  let byteOffset = Buffer.byteLength(text.slice(0, offset));
  while (bytes.toString("hex", byteOffset, byteOffset + 3) === "efbfbd") {
    const next = text.indexOf("\ufffd", offset + 1);
    byteOffset += Buffer.byteLength(text.slice(offset, next));
    offset = next;
  }
  return new DiagnosticError([locate(catalogue().invalidUtf8(bytes[byteOffset]), path, text, offset)]);
}
