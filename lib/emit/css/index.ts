import { haveSameItems } from "../../cache/same-items";
import type { Chunk, ChunkGraph } from "../../chunk/types";
import type { Features } from "../../config/features";
import type { Options } from "../../config/options";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import type { Module } from "../../graph/types";
import type { Linkage } from "../../link/types";
import type { PathTemplate } from "../../naming/path-template";
import { installSheetSwapping } from "../../runtime/css/hot";
import { installSheetLoading, type LoadingSettings } from "../../runtime/css/loading";
import { wrapperOf } from "../../scan/css/conditions";
import { textOfPiece, type Code, type SplicedText } from "../code";
import { type Cascade, isLinked, planCascade } from "./cascade";
import { CHARSET_RULE, needsCharset } from "./charset";
import { checkReferences, hoistedRulesOf } from "./references";
import { spliceSheet } from "./splice";

export interface SheetPlace {
  /** The way from the file back to the output folder. */
  readonly up: string;
  /** Filled, or `auto`. */
  readonly publicPath: string;
  /** What stands for the hash of the build. */
  fullHash?(length?: number): string;
}

/** One CSS file of a chunk. */
export interface ChunkSheet {
  readonly filename: PathTemplate;
  /** The same object for as long as the code is the same. */
  render(place: SheetPlace): Code;
}

/** Renders the CSS files of chunks. It lives across builds, and keeps what has not changed. */
export class SheetRenderer {
  private planned: (Cascade & { readonly chunkGraph: ChunkGraph; readonly modules: readonly Module[] }) | undefined;
  private rendered = new Map<string, Code>();
  private renderedBefore = new Map<string, Code>();

  constructor(
    private readonly options: Options,
    private readonly features: Features,
  ) {}

  /** Once for each build, before anything is rendered. */
  prepare(linkage: Linkage, chunkGraph: ChunkGraph): Diagnostic[] {
    const modules = [...linkage.modules.keys()].filter(isLinked);
    // Planning walks every module of every group, and most edits leave the chunks as they were.
    if (this.planned?.chunkGraph !== chunkGraph || !haveSameItems(this.planned.modules, modules)) {
      this.planned = { chunkGraph, modules, ...planCascade(chunkGraph, this.features.cssExtractors) };
    }
    this.renderedBefore = this.rendered;
    this.rendered = new Map();
    return [...this.planned.diagnostics, ...modules.flatMap(checkReferences)];
  }

  /** A chunk that is loaded on demand has one at most. */
  sheetsOf(chunk: Chunk): readonly ChunkSheet[] {
    const { cssFilename, cssChunkFilename } = this.options.output;
    return (this.planned?.plans.get(chunk) ?? []).map(({ extractor, modules }, index) => ({
      filename: chunk.canBeInitial
        ? (extractor?.filename ?? cssFilename)
        : (extractor?.chunkFilename ?? cssChunkFilename),
      render: (place) => this.render(`${index} ${chunk.id}`, modules, place),
    }));
  }

  /** The statement that makes a runtime load sheets, and swap them on a hot update. */
  runtimeCode(): string {
    const { output } = this.options;
    const { runtime = true, insert, attributes, linkType } = this.features.cssExtractors[0] ?? {};
    const settings: LoadingSettings = {
      timeout: output.chunkLoadTimeout,
      crossOrigin: output.crossOriginLoading,
      attributes: { ...(linkType && { type: linkType }), ...attributes },
      insert: typeof insert === "string" ? insert : undefined,
    };
    const json = JSON.stringify(settings);
    // A method's text, `insert(link) {}`, is no expression until it stands in an object.
    const member = /^(?:async\s+)?(?!function\b)[\w$]+\s*\(/.test(String(insert)) ? "" : "insert:";
    const literal = typeof insert === "function" ? `${json.slice(0, -1)},${member}${insert}}` : json;
    const links = runtime ? `(${installSheetLoading})(__webpack_require__, ${literal})` : "";
    if (this.features.hot) return `(${installSheetSwapping})(__webpack_require__, ${links || "undefined"});`;
    return links && `${links};`;
  }

  private render(key: string, modules: readonly Module[], place: SheetPlace): Code {
    const previous = this.rendered.get(key) ?? this.renderedBefore.get(key) ?? [];
    const known = new Map<string, SplicedText>();
    for (const piece of previous) if (typeof piece !== "string") known.set(piece.origin.identifier, piece);

    const code: (string | SplicedText)[] = hoistedRulesOf(modules).map((rule) => `${rule}\n`);
    const seenSections = new Set<string>();
    for (const module of modules) {
      if (!module.stylesheet) continue;
      const { conditions, extraction } = module.stylesheet;
      const given = extraction?.publicPath ?? place.publicPath;
      const publicPath = given === "auto" ? place.up : given;
      const piece = spliceSheet(module, { ...place, publicPath }, seenSections, known.get(module.recipe.identifier));
      const [before, after] = wrapperOf(conditions);
      code.push(before, piece, `\n${after}`);
    }
    if (code.some((piece) => needsCharset(textOfPiece(piece)))) code.unshift(CHARSET_RULE);

    const isSame = haveSameItems(code, previous);
    this.rendered.set(key, isSame ? previous : code);
    return isSame ? previous : code;
  }
}
