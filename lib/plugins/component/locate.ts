import path from "node:path";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import { decodeText } from "../../input/decode";
import type { Files } from "../../input/types";
import { catalogue } from "../arguments";

export interface ComponentManifest {
  readonly main?: string;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly development?: Readonly<Record<string, unknown>>;
  readonly local?: readonly string[];
  readonly locals?: readonly string[];
  readonly paths?: readonly string[];
  readonly [field: string]: unknown;
}

export const MANIFEST = "component.json";

export function parseManifest(bytes: Buffer, file: string): ComponentManifest {
  const text = decodeText(bytes, file);
  try {
    return Object(JSON.parse(text));
  } catch (cause) {
    throw new DiagnosticError([catalogue().unreadableJson(MANIFEST, file, cause, "Correct the JSON.")]);
  }
}

function foldersUpFrom(start: string): string[] {
  const folders = [start];
  while (path.dirname(folders.at(-1)!) !== folders.at(-1)) folders.push(path.dirname(folders.at(-1)!));
  return folders;
}

/** Finds components, and remembers the manifests that it read. */
export class ComponentLocator {
  readonly #manifests = new Map<string, ComponentManifest | undefined>();

  constructor(
    private readonly files: Files,
    private readonly lookupPaths: readonly string[],
  ) {}

  /** Every component.json that was read. */
  get read(): string[] {
    return [...this.#manifests].flatMap(([folder, manifest]) => (manifest ? path.join(folder, MANIFEST) : []));
  }

  /** Whether one of them has changed since. */
  isStale(): boolean {
    return this.read.some((file) => {
      try {
        const now = parseManifest(this.files.read(file), file);
        return JSON.stringify(now) !== JSON.stringify(this.#manifests.get(path.dirname(file)));
      } catch {
        return true;
      }
    });
  }

  manifestIn(folder: string): ComponentManifest | undefined {
    if (!this.#manifests.has(folder)) {
      const file = path.join(folder, MANIFEST);
      const exists = this.files.list(folder)?.has(MANIFEST);
      this.#manifests.set(folder, exists ? parseManifest(this.files.read(file), file) : undefined);
    }
    return this.#manifests.get(folder);
  }

  /** The folder of the component that `name` means in `directory`. Undefined if the nearest manifest lists none. */
  find(name: string, directory: string): string | undefined {
    const home = foldersUpFrom(directory).find((folder) => this.manifestIn(folder));
    if (home === undefined) return undefined;
    const { dependencies, development, local, locals } = this.manifestIn(home)!;
    const repository = Object.keys({ ...dependencies, ...development }).find(
      (key) => key.includes("/") && (key.split("/")[1] === name || key.replace("/", "-") === name),
    );
    const isLocal = (local ?? locals ?? []).includes(name);
    if (!isLocal && !repository) return undefined;
    const folderName = isLocal ? name : repository!.replace("/", "-");
    // A component also finds what lies in the `paths` of those above it.
    const candidates = foldersUpFrom(home).flatMap((folder) => {
      const places = [...(this.manifestIn(folder)?.paths ?? []), ...this.lookupPaths];
      return places.map((place) => path.resolve(folder, place, folderName));
    });
    const found = candidates.find((candidate) => this.files.list(candidate));
    if (found) return found;
    const shown = [...new Set(candidates)].slice(0, 3).map((candidate) => path.relative(home, candidate));
    throw new DiagnosticError([
      catalogue().missingComponent(isLocal ? name : repository!, path.join(home, MANIFEST), shown),
    ]);
  }
}
