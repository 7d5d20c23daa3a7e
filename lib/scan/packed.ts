import { NO_ROWS, NONE, type Facts } from "./facts";
import type { Request } from "./requests";

const FORMATS = ["esm", "commonjs", "json", "broken"] as const;

type Rarities = Pick<Facts, "splitPoints" | "problems" | "edits" | "commonJs">;

/**
 * The facts of many modules, in a form that is cheap to clone and to store: cloning an object costs far more than
 * rebuilding it from numbers.
 */
export interface PackedFacts {
  readonly count: number;
  readonly numbers: Int32Array;
  /** Each distinct string once. */
  readonly strings: readonly string[];
  /** What most modules have none of, in the order that `numbers` asks for it. */
  readonly objects: readonly (Request | Rarities)[];
}

const isPlainImport = (request: Request): boolean => request.kind === "import" && request.attributes === undefined;

export function packFacts(all: readonly Facts[]): PackedFacts {
  let size = 0;
  for (const facts of all) {
    size += 16 + facts.symbols.length + facts.statements.length + facts.marks.length + facts.requests.length * 2;
    size += facts.symbolNames.length + facts.exportNames.length * 2 + facts.stars.length + facts.strings.length;
  }
  const numbers = new Int32Array(size);
  const indices = new Map<string, number>();
  const objects: (Request | Rarities)[] = [];
  let at = 0;

  const putString = (text: string): void => {
    let index = indices.get(text);
    if (index === undefined) indices.set(text, (index = indices.size));
    numbers[at++] = index;
  };
  const putStrings = (texts: readonly string[]): void => {
    numbers[at++] = texts.length;
    for (const text of texts) putString(text);
  };
  const putNumbers = (values: ArrayLike<number>): void => {
    numbers[at++] = values.length;
    numbers.set(values, at);
    at += values.length;
  };

  for (const facts of all) {
    const { splitPoints, problems, edits, commonJs } = facts;
    const hasRarities = splitPoints.length + problems.length + edits.length > 0 || commonJs !== undefined;
    numbers[at++] = hasRarities ? 1 : 0;
    if (hasRarities) objects.push({ splitPoints, problems, edits, commonJs });
    numbers[at++] = FORMATS.indexOf(facts.format);
    numbers[at++] = facts.traits;
    numbers[at++] = facts.depth;
    numbers[at++] = facts.requests.length;
    for (const request of facts.requests) {
      if (isPlainImport(request)) {
        numbers[at++] = request.start;
        putString(request.request);
      } else {
        numbers[at++] = -1;
        objects.push(request);
      }
    }
    putStrings(facts.symbolNames);
    putNumbers(facts.symbols);
    putStrings(facts.exportNames);
    putNumbers(facts.exportSymbols);
    putNumbers(facts.stars);
    putStrings(facts.strings);
    putNumbers(facts.statements);
    putNumbers(facts.marks);
    putString(facts.freeNames);
    putString(facts.innerNames);
  }
  return { count: all.length, numbers, strings: [...indices.keys()], objects };
}

/** The tables of the results are views of `numbers`. */
export function unpackFacts({ count, numbers, strings, objects }: PackedFacts): Facts[] {
  let at = 0;
  let nextObject = 0;

  const takeList = <Item>(takeItem: () => Item): readonly Item[] => {
    const length = numbers[at++];
    if (length === 0) return NONE;
    const items = new Array<Item>(length);
    for (let index = 0; index < length; index++) items[index] = takeItem();
    return items;
  };
  const takeNumber = (): number => numbers[at++];
  const takeString = (): string => strings[numbers[at++]];
  const takeTable = (): Int32Array => {
    const length = numbers[at++];
    return length === 0 ? NO_ROWS : numbers.subarray(at, (at += length));
  };
  const takeRequest = (): Request => {
    const start = numbers[at++];
    if (start < 0) return objects[nextObject++] as Request;
    return { request: takeString(), kind: "import", dependencyType: "esm", start, splitPoint: -1, statement: -1 };
  };

  return Array.from({ length: count }, (): Facts => {
    const rarities = takeNumber() ? (objects[nextObject++] as Rarities) : undefined;
    return {
      format: FORMATS[takeNumber()],
      traits: takeNumber(),
      depth: takeNumber(),
      requests: takeList(takeRequest),
      splitPoints: rarities?.splitPoints ?? NONE,
      problems: rarities?.problems ?? NONE,
      symbolNames: takeList(takeString),
      symbols: takeTable(),
      exportNames: takeList(takeString),
      exportSymbols: takeList(takeNumber),
      stars: takeList(takeNumber),
      strings: takeList(takeString),
      statements: takeTable(),
      marks: takeTable(),
      edits: rarities?.edits ?? NONE,
      freeNames: takeString(),
      innerNames: takeString(),
      commonJs: rarities?.commonJs,
    };
  });
}
