/** A piece of CSS or of an exported value. `request` counts from the sheet's `firstRequest`. */
export type Part =
  | string
  /** A whole `url()` for the asset that the request leads to. */
  | { readonly kind: "url"; readonly request: number }
  /** What another CSS module exports under `name`. `start` is where this one asks for it. */
  | { readonly kind: "value"; readonly request: number; readonly name: string; readonly start: number }
  /** The way from the stylesheet's own file to the output folder. */
  | { readonly kind: "public-path" };

/** Replaces a range of the stylesheet's text. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly parts: readonly Part[];
}

/** What one `@import` said after its URL. An anonymous layer is `""`. */
export interface Condition {
  readonly layer?: string;
  readonly supports?: string;
  readonly media?: string;
  /** The importer of a layer, which tells `layer(a)` inside `layer(a)` from an import cycle. */
  readonly importer?: string;
}

/** What the loader of an extraction plugin asked for. */
export interface Extraction {
  /** The plugin instance whose file takes the sheet. */
  readonly id?: string | number;
  readonly publicPath?: string;
}

/** The CSS side of a module. */
export interface Stylesheet {
  readonly text: string;
  /** Ascending, and never overlapping. */
  readonly edits: readonly Edit[];
  /** Where the sheet's own requests start in `facts.requests`, after those of its script. */
  readonly firstRequest: number;
  /** It goes into its chunk's CSS file. False when the script carries the text, or only names are wanted. */
  readonly linked: boolean;
  /** Rules that are only valid at the top of a file: `@import` of a remote sheet, and `@namespace`. */
  readonly hoisted: readonly string[];
  /** Of the `@import` rules that led here, outermost first. */
  readonly conditions: readonly Condition[];
  /** The names of a CSS module, as they are written in it. */
  readonly exports: ReadonlyMap<string, readonly Part[]>;
  /** Ranges that css-loader copied in from other files. A chunk keeps only the first range with each key. */
  readonly sections?: readonly { readonly key: string; readonly start: number; readonly end: number }[];
  readonly extraction?: Extraction;
}
