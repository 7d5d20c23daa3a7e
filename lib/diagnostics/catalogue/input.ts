import type { Problem } from "../diagnostic";

const SAVE_AS_UTF8 = "Save the file as UTF-8.";

export const invalidUtf8 = (byte: number): Problem => ({
  severity: "error",
  code: "invalid-encoding",
  message:
    `The file is not valid UTF-8: the byte 0x${byte.toString(16).toUpperCase()} stands for no character here. ` +
    "It was probably saved in an older encoding such as Windows-1252.",
  remedy: `${SAVE_AS_UTF8} In gulp, src(globs, { encoding: "windows-1252" }) converts it on the way in.`,
});

export const unmarkedUtf16 = (): Problem => ({
  severity: "error",
  code: "invalid-encoding",
  message: "The file looks like UTF-16 with no byte-order mark, so its encoding is not certain.",
  remedy: SAVE_AS_UTF8,
});

export const invalidUtf16 = (): Problem => ({
  severity: "error",
  code: "invalid-encoding",
  message: "The file starts with the byte-order mark of UTF-16, but is cut short or is not valid UTF-16.",
  remedy: SAVE_AS_UTF8,
});

export const utf32 = (): Problem => ({
  severity: "error",
  code: "invalid-encoding",
  message: "The file is encoded as UTF-32. Only UTF-8, and UTF-16 with a byte-order mark, can be read.",
  remedy: SAVE_AS_UTF8,
});

export const tooLongForText = (size: number, limit: number): Problem => ({
  severity: "error",
  code: "file-too-large",
  message: `The file has ${size} bytes, and the limit for text is ${limit}.`,
  remedy: 'Split it, or give it a rule with type: "asset/resource" and load it when the program runs.',
});

export const damagedByDecoding = (): Problem => ({
  severity: "error",
  code: "invalid-encoding",
  message:
    "The file was not valid UTF-8. gulp decoded it as UTF-8 all the same, which lost some of its bytes, " +
    "and the disk has no copy that matches it.",
  remedy: "For an image or a font, use gulp.src(globs, { encoding: false }). For text, save the file as UTF-8.",
});

export const unreadablePipedFile = (cause: string): Problem => ({
  severity: "error",
  code: "unreadable-piped-file",
  message: `The piped file cannot be read: ${cause}`,
  remedy: "Pipe it with its contents, or check that it is on the disk.",
});
