import { NO_ROWS, NONE, type Edit, type Facts } from "./facts";
import type { Request } from "./requests";

const FORMATS = ["esm", "commonjs", "json", "broken"] as const;

type Rarities = Pick<Facts, "splitPoints" | "problems" | "commonJs">;

const NO_RARITIES: Rarities = { splitPoints: NONE, problems: NONE, commonJs: undefined };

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
  readonly objects: readonly (Request | Edit | Rarities)[];
}

const isPlainImport = (request: Request): boolean => request.kind === "import" && request.attributes === undefined;
const isPlainText = (edit: Edit): boolean => edit.kind === "text" && edit.needs.length === 0;

function sizeOf(facts: Facts): number {
  const tables = facts.symbols.length + facts.statements.length + facts.marks.length;
  const lists = facts.symbolNames.length + facts.stars.length + facts.strings.length + facts.edits.length;
  return 17 + tables + lists + 2 * (facts.requests.length + facts.exportNames.length);
}

class Packer {
  readonly indices = new Map<string, number>();
  readonly objects: (Request | Edit | Rarities)[] = [];
  private at = 0;

  constructor(readonly numbers: Int32Array) {}

  putFacts(facts: Facts): void {
    const { numbers } = this;
    const { requests, splitPoints, problems, edits, commonJs } = facts;
    const hasRarities = splitPoints.length + problems.length > 0 || commonJs !== undefined;
    numbers[this.at++] = hasRarities ? 1 : 0;
    if (hasRarities) this.objects.push({ splitPoints, problems, commonJs });
    numbers[this.at++] = FORMATS.indexOf(facts.format);
    numbers[this.at++] = facts.traits;
    numbers[this.at++] = facts.depth;
    numbers[this.at++] = requests.length;
    for (let index = 0; index < requests.length; index++) this.putRequest(requests[index]);
    this.putStrings(facts.symbolNames);
    this.putTable(facts.symbols);
    this.putStrings(facts.exportNames);
    this.putNumbers(facts.exportSymbols);
    this.putNumbers(facts.stars);
    this.putStrings(facts.strings);
    this.putTable(facts.statements);
    this.putTable(facts.marks);
    numbers[this.at++] = edits.length;
    for (let index = 0; index < edits.length; index++) this.putEdit(edits[index]);
    this.putString(facts.freeNames);
    this.putString(facts.innerNames);
  }

  private putRequest(request: Request): void {
    if (!isPlainImport(request)) return this.putObject(request);
    this.numbers[this.at++] = request.start;
    this.putString(request.request);
  }

  private putEdit(edit: Edit): void {
    if (isPlainText(edit)) this.putString((edit as Edit & { kind: "text" }).text);
    else this.putObject(edit);
  }

  private putObject(object: Request | Edit): void {
    this.numbers[this.at++] = -1;
    this.objects.push(object);
  }

  private putString(text: string): void {
    let index = this.indices.get(text);
    if (index === undefined) this.indices.set(text, (index = this.indices.size));
    this.numbers[this.at++] = index;
  }

  private putStrings(texts: readonly string[]): void {
    this.numbers[this.at++] = texts.length;
    for (let index = 0; index < texts.length; index++) this.putString(texts[index]);
  }

  private putNumbers(values: readonly number[]): void {
    this.numbers[this.at++] = values.length;
    for (let index = 0; index < values.length; index++) this.numbers[this.at++] = values[index];
  }

  private putTable(table: Int32Array): void {
    this.numbers[this.at++] = table.length;
    if (table.length > 0) this.numbers.set(table, this.at);
    this.at += table.length;
  }
}

class Unpacker {
  private readonly numbers: Int32Array;
  private readonly strings: readonly string[];
  private at = 0;
  private nextObject = 0;
  /** By the index of their text. Many modules read the same definition. */
  private readonly textEdits = new Map<number, Edit>();

  constructor(private readonly packed: PackedFacts) {
    this.numbers = packed.numbers;
    this.strings = packed.strings;
  }

  takeFacts(): Facts {
    const { numbers, strings } = this;
    const rarities = numbers[this.at++] ? (this.takeObject() as Rarities) : NO_RARITIES;
    return {
      format: FORMATS[numbers[this.at++]],
      traits: numbers[this.at++],
      depth: numbers[this.at++],
      requests: this.takeList(this.takeRequest),
      splitPoints: rarities.splitPoints,
      problems: rarities.problems,
      symbolNames: this.takeStrings(),
      symbols: this.takeTable(),
      exportNames: this.takeStrings(),
      exportSymbols: this.takeList(this.takeNumber),
      stars: this.takeList(this.takeNumber),
      strings: this.takeStrings(),
      statements: this.takeTable(),
      marks: this.takeTable(),
      edits: this.takeList(this.takeEdit),
      freeNames: strings[numbers[this.at++]],
      innerNames: strings[numbers[this.at++]],
      commonJs: rarities.commonJs,
    };
  }

  private takeList<Item>(takeItem: () => Item): readonly Item[] {
    const length = this.numbers[this.at++];
    if (length === 0) return NONE;
    const items = new Array<Item>(length);
    for (let index = 0; index < length; index++) items[index] = takeItem.call(this);
    return items;
  }

  private takeStrings(): readonly string[] {
    const length = this.numbers[this.at++];
    if (length === 0) return NONE;
    const items = new Array<string>(length);
    for (let index = 0; index < length; index++) items[index] = this.strings[this.numbers[this.at++]];
    return items;
  }

  private takeNumber(): number {
    return this.numbers[this.at++];
  }

  private takeObject(): PackedFacts["objects"][number] {
    return this.packed.objects[this.nextObject++];
  }

  private takeTable(): Int32Array {
    const length = this.numbers[this.at++];
    return length === 0 ? NO_ROWS : this.numbers.subarray(this.at, (this.at += length));
  }

  private takeRequest(): Request {
    const start = this.numbers[this.at++];
    if (start < 0) return this.takeObject() as Request;
    const request = this.strings[this.numbers[this.at++]];
    return { request, kind: "import", dependencyType: "esm", start, splitPoint: -1, statement: -1 };
  }

  private takeEdit(): Edit {
    const index = this.numbers[this.at++];
    if (index < 0) return this.takeObject() as Edit;
    let edit = this.textEdits.get(index);
    if (!edit) this.textEdits.set(index, (edit = { kind: "text", text: this.strings[index], needs: NONE }));
    return edit;
  }
}

export function packFacts(all: readonly Facts[]): PackedFacts {
  const packer = new Packer(new Int32Array(all.reduce((size, facts) => size + sizeOf(facts), 0)));
  all.forEach((facts) => packer.putFacts(facts));
  return { count: all.length, numbers: packer.numbers, strings: [...packer.indices.keys()], objects: packer.objects };
}

/** The tables of the results are views of `numbers`. */
export function unpackFacts(packed: PackedFacts): Facts[] {
  const unpacker = new Unpacker(packed);
  return Array.from({ length: packed.count }, () => unpacker.takeFacts());
}
