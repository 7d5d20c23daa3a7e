import { isDeepStrictEqual } from "node:util";
import { ROW, SymbolColumn, type Facts } from "../scan/facts";

const withoutPlace = <Item extends { start: number }>(items: readonly Item[]): object[] =>
  items.map((item) => ({ ...item, start: 0 }));

/** All that linking reads of a module that it keeps whole. */
const shapeOf = (facts: Facts): object => ({
  format: facts.format,
  traits: facts.traits,
  requests: withoutPlace(facts.requests),
  splitPoints: withoutPlace(facts.splitPoints),
  symbols: facts.symbols.map((value, index) => (index % ROW === SymbolColumn.Start ? 0 : value)),
  names: [facts.symbolNames, facts.strings, facts.exportNames, facts.exportSymbols, facts.stars],
  commonJs: facts.commonJs && { ...facts.commonJs, soleValue: facts.commonJs.soleValue !== undefined },
});

/** Whether an edit has left a module's imports and exports as they were, as most edits do. */
export const haveSameShape = (before: Facts, after: Facts): boolean =>
  before === after || isDeepStrictEqual(shapeOf(before), shapeOf(after));
