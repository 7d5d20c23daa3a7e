import type { Recipe } from "../../load/types";
import { contextify } from "../../resolve/request-text";

export interface ManifestEntry {
  readonly id: string | number;
  readonly buildMeta?: { readonly exportsType?: string; readonly async?: boolean };
  readonly exports?: readonly string[] | true | null;
}

/** What `DllPlugin` writes and `DllReferencePlugin` reads. The format is webpack's. */
export interface Manifest {
  readonly name?: string;
  readonly type?: string;
  readonly content: Readonly<Record<string, ManifestEntry>>;
}

/** A module's key in a manifest: its file and query as seen from `context`, and its layer. */
export function manifestKey(context: string, { resource, layer }: Pick<Recipe, "resource" | "layer">): string {
  return (layer ? `(${layer})/` : "") + contextify(context, resource);
}
