import path from "node:path";
import type { Store } from "../cache/store";
import type { Options } from "../config/options";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { SourceMap } from "../input/types";
import { pathOfName } from "../naming/path-template";
import type { Code } from "./code";
import { fingerprint, fingerprintCode, fingerprintOrigins } from "./digest";
import type { Draft } from "./drafts";
import type { Memo } from "./memo";
import { claim } from "./names/claims";
import { codeOfText, type MapSettings, shiftMap } from "./source-map";
import type { OutputFile } from "./types";

interface Minified {
  readonly text: string;
  readonly map?: SourceMap;
  readonly licences?: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

interface Result {
  /** The minified file, and its licence file if it has one. */
  readonly files: readonly OutputFile[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface MinifyRequest {
  readonly options: Options;
  readonly memo: Memo;
  readonly map: MapSettings | undefined;
  readonly store: Store | undefined;
}

async function minifyScript({ options, map, store }: MinifyRequest, file: OutputFile, code: Code): Promise<Minified> {
  const { environment } = options.output;
  const module = Boolean(file.info.javascriptModule) || pathOfName(file.name).endsWith(".mjs");
  const origins = store && map && [map.columns, map.module, fingerprintOrigins(code, options.context)];
  const key = store && `minified ${fingerprint(JSON.stringify([module, environment, fingerprintCode(code), origins]))}`;
  const stored = key && store.get<Minified>(key);
  if (stored) return stored;
  const { minifyCode } = require("./minify") as typeof import("./minify");
  const minified = await minifyCode(code, { name: file.name, module, environment, map });
  if (key && minified.diagnostics.length === 0) store.put(key, minified);
  return minified;
}

function minifySheet({ options, map }: MinifyRequest, file: OutputFile, code: Code): Minified {
  const settings = { name: file.name, sourceMap: map !== undefined, options };
  return (require("./css/minify") as typeof import("./css/minify")).minifySheet(code, settings);
}

function filesOf({ name, info, chunks, auxiliary }: OutputFile, { text, map, licences }: Minified): OutputFile[] {
  const file = { name, contents: text, map, info: { ...info, minimized: true }, chunks, auxiliary };
  if (!licences?.length) return [file];
  const written = pathOfName(name);
  const license = `${written}.LICENSE.txt`;
  const banner = `/*! For license information please see ${path.posix.basename(license)} */\n`;
  const afterHashbang = text.startsWith("#!") ? text.indexOf("\n") + 1 : 0;
  return [
    {
      ...file,
      contents: text.slice(0, afterHashbang) + banner + text.slice(afterHashbang),
      map: map && shiftMap(map, banner),
      info: { ...file.info, related: { ...(info.related as object), license } },
    },
    {
      name: license,
      contents: `${licences.join("\n\n")}\n`,
      info: { extractedComments: true },
      chunks,
      auxiliary: true,
    },
  ];
}

/** Starts minifying a chunk's file, unless an earlier build already has. */
export function minifyDraft(
  request: MinifyRequest,
  { kind, file, code }: Pick<Draft, "kind" | "file" | "code">,
): Promise<Result> {
  return request.memo.get(`minified ${file.name}`, [file], async () => {
    const minified = await (kind === "script" ? minifyScript : minifySheet)(request, file, code);
    return { files: filesOf(file, minified), diagnostics: minified.diagnostics };
  });
}

/** A file that a plugin has changed or added. It is a new object in each build, so its contents are compared. */
async function minifyForeign(request: MinifyRequest, file: OutputFile, kind: Draft["kind"]): Promise<Result> {
  const text = file.contents.toString();
  const inputs = [text, file.map?.mappings, ...(file.map?.sourcesContent ?? []), JSON.stringify(request.map)];
  const minified = await request.memo.get(`minified text ${file.name}`, inputs, async () =>
    (kind === "script" ? minifyScript : minifySheet)(request, file, codeOfText(file.name, text, file.map)),
  );
  // A file that was only copied may be anything, so it stays as it is when it cannot be minified.
  const isCopied = file.chunks.length === 0;
  if (isCopied && (minified.diagnostics.length > 0 || text.includes("\uFFFD")))
    return { files: [file], diagnostics: [] };
  return {
    files: filesOf(file, file.map ? minified : { ...minified, map: undefined }),
    diagnostics: minified.diagnostics,
  };
}

/** Minifies the chunks' files, and the scripts that plugins have added. Assets keep their bytes. */
export async function minifyFiles(
  request: MinifyRequest,
  files: Map<string, OutputFile>,
  drafts: readonly Draft[],
  diagnostics: Diagnostic[],
): Promise<void> {
  const draftsByName = new Map(drafts.toReversed().map((draft) => [draft.file.name, draft]));
  const pending = [...files.values()].map((file): Promise<Result> | Result => {
    const draft = draftsByName.get(file.name);
    if (draft?.file === file) return minifyDraft(request, draft);
    const name = pathOfName(file.name);
    const kind =
      draft?.kind ?? (/\.[cm]?js$/i.test(name) ? "script" : /\.css$/i.test(name) && file.chunks.length > 0 && "sheet");
    return kind && !file.auxiliary && !file.info.minimized
      ? minifyForeign(request, file, kind)
      : { files: [file], diagnostics: [] };
  });
  const results = await Promise.all(pending);
  files.clear();
  for (const result of results) {
    for (const file of result.files) claim(files, file, diagnostics);
    diagnostics.push(...result.diagnostics);
  }
}
