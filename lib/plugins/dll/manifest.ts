import { contextify } from "../../resolve/request-text";

export interface ManifestEntry {
  readonly id: string | number;
  readonly buildMeta?: { readonly exportsType?: string; readonly async?: boolean };
  readonly exports?: readonly string[] | true | null;
}

/** webpack 1 stored the id alone, 2 and 3 had `meta`, and 4 listed the exports in `buildMeta`. */
type StoredEntry =
  | ManifestEntry["id"]
  | (ManifestEntry & {
      readonly meta?: { readonly harmonyModule?: boolean };
      readonly buildMeta?: { readonly providedExports?: ManifestEntry["exports"] };
    });

/** What `DllPlugin` writes and `DllReferencePlugin` reads. The format is webpack's. */
export interface Manifest {
  readonly name?: string;
  readonly type?: string;
  readonly content: Readonly<Record<string, StoredEntry>>;
}

/** A module's key in a manifest: its inline loaders, file and query as seen from `context`, and its layer. */
export function manifestKey(context: string, userRequest: string, layer: string | undefined): string {
  return (layer ? `(${layer})/` : "") + contextify(context, userRequest);
}

/** An entry in the form that webpack 5 and we write. */
export function upgradeEntry(stored: StoredEntry): ManifestEntry {
  if (typeof stored !== "object") return { id: stored };
  const { id, meta, buildMeta, exports = buildMeta?.providedExports } = stored;
  return { id, exports, buildMeta: meta?.harmonyModule ? { exportsType: "namespace" } : buildMeta };
}
