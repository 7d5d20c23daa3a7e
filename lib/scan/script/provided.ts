import type { AnyNode } from "acorn";
import { NONE } from "../facts";
import type { Walker } from "./walker";

/** What a script does with a name that `ProvidePlugin` supplies. */
export interface ProvidedUse {
  /** The first of the three edits of each read. */
  readonly reads: number[];
  isAssigned: boolean;
}

function useOf(walker: Walker, name: string): ProvidedUse {
  let use = (walker.provided ??= new Map<string, ProvidedUse>()).get(name);
  if (!use) walker.provided.set(name, (use = { reads: [], isAssigned: false }));
  return use;
}

export function noteProvidedWrite(walker: Walker, name: string): void {
  if (walker.definitions.provided.has(name)) useOf(walker, name).isAssigned = true;
}

/** The module is required where the name is read, so that one which the provided module imports can use the name too. */
export function writeProvided(walker: Walker, node: AnyNode, name: string): void {
  const [text, ...path] = walker.definitions.provided.get(name)!;
  const names = path.length > 0 ? path.slice(0, 1) : undefined;
  const request = walker.request(text, "require", "commonjs", node, { splitPoint: -1, names, provided: true });
  useOf(walker, name).reads.push(walker.edits.length);
  // The comma keeps the exports from being the `this` of a call.
  walker.writeLiteral(node.start, node.end, "(0, ");
  walker.edit(node.end, node.end, { kind: "require", request });
  walker.writeLiteral(node.end, node.end, `${path.map((key) => `[${JSON.stringify(key)}]`).join("")})`);
}

/**
 * A provided name that a script also assigns becomes a variable of that script, declared at an offset:
 *
 *     $ = $.noConflict();
 */
export function declareAssignedProvided(walker: Walker, offset: number): void {
  for (const [name, { reads, isAssigned }] of walker.provided ?? []) {
    if (!isAssigned || reads.length === 0) continue;
    walker.writeLiteral(offset, offset, `var ${name} = `);
    for (const edit of walker.edits.slice(reads[0], reads[0] + 3)) walker.edit(offset, offset, edit);
    walker.writeLiteral(offset, offset, ";");
    const asWritten = [name, "", ""].map((text) => ({ kind: "text", text, needs: NONE }) as const);
    for (const first of reads) walker.edits.splice(first, 3, ...asWritten);
  }
}
