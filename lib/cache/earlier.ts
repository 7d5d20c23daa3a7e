import path from "node:path";
import type { LoadResult, Node } from "../graph/node";
import type { Snapshot } from "../graph/snapshot";
import { searchesForSettings, settingsPathsOf } from "../graph/tool-settings";
import type { EarlierWork } from "../graph/workshop";
import type { Files, Trace } from "../input/types";
import type { Recipe } from "../load/types";
import type { Facts } from "../scan/facts";
import type { ScanOptions } from "../scan/options";
import type { Keys } from "./keys";
import { isTiedToCompiler } from "./work";

/** The keys under which a module's results were made. A result with no key may not be used again. */
export interface Label {
  readonly name: string;
  readonly loadKey: string | undefined;
  readonly scanKey: string | undefined;
}

export interface Result extends Label {
  readonly source: string;
  readonly facts: Facts;
  readonly loaded: LoadResult | undefined;
}

const uniqueName = (recipe: Recipe): string => recipe.qualifiedName ?? recipe.name;

export function labelOf(node: Node, keys: Keys): Label {
  const { loaded, volatile, scanOptions } = node.content;
  const isReusable = loaded && !volatile && !isTiedToCompiler(node);
  return {
    name: uniqueName(node.recipe),
    loadKey: isReusable ? keys.load(node.recipe, loaded.isNested ?? false) : undefined,
    scanKey: scanOptions && keys.scan(scanOptions),
  };
}

/** The results of another build, offered one by one where their keys and their inputs are unchanged. */
export class EarlierResults implements EarlierWork {
  /** Something had to be made that could have been found here. */
  hasMissed = false;
  private readonly byName: ReadonlyMap<string, Result>;
  private readonly verdicts = new Map<string, boolean>();
  private readonly settingsVerdicts = new Map<string, boolean>();
  private readonly treeVerdicts = new Map<string, boolean>();

  constructor(
    results: readonly Result[],
    private readonly snapshot: Snapshot,
    private readonly keys: Keys,
    private readonly files: Files,
  ) {
    this.byName = new Map(results.map((result) => [result.name, result]));
  }

  loaded(recipe: Recipe): LoadResult | undefined {
    const result = this.byName.get(uniqueName(recipe));
    const { loaded, loadKey } = result ?? {};
    const hasKey = loaded && loadKey !== undefined && loadKey === this.keys.load(recipe, loaded.isNested ?? false);
    if (hasKey && this.isUnchanged(loaded.trace) && this.hasSameSettings(recipe)) return loaded;
    // What is never reusable is not missed.
    if (!loaded || loadKey !== undefined) this.hasMissed = true;
    return undefined;
  }

  facts(recipe: Recipe, source: string, options: ScanOptions): Facts | undefined {
    const result = this.byName.get(uniqueName(recipe));
    if (result?.source === source && result.scanKey === this.keys.scan(options)) return result.facts;
    this.hasMissed = true;
    return undefined;
  }

  private hasSameSettings(recipe: Recipe): boolean {
    if (!recipe.path || !searchesForSettings(recipe)) return true;
    const folder = path.dirname(recipe.path);
    let same = this.settingsVerdicts.get(folder);
    same ??= settingsPathsOf(folder, this.keys.options.context).every((file) => this.isSameFile(file));
    this.settingsVerdicts.set(folder, same);
    return same;
  }

  private isUnchanged({ files, missing, directories }: Trace): boolean {
    return (
      [...files, ...missing].every((file) => this.isSameFile(file)) &&
      [...directories].every((directory) => this.isSameTree(directory))
    );
  }

  private isSameFile(file: string): boolean {
    let same = this.verdicts.get(file);
    if (same === undefined) this.verdicts.set(file, (same = !this.snapshot.differs(file, this.files)));
    return same;
  }

  private isSameTree(root: string): boolean {
    let same = this.treeVerdicts.get(root);
    if (same !== undefined) return same;
    const { listings, stamps } = this.snapshot;
    const isBelow = (file: string): boolean => file.startsWith(root + path.sep);
    same =
      [root, ...[...listings.keys()].filter(isBelow)].every(
        (folder) => !this.snapshot.listingDiffers(folder, this.files),
      ) && [...stamps.keys()].filter(isBelow).every((file) => this.isSameFile(file));
    this.treeVerdicts.set(root, same);
    return same;
  }
}
