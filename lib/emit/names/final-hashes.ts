import type { OutputOptions } from "../../config/options";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import { digestOf } from "../../naming/hash";
import { type Memo, remember } from "../memo";
import type { OutputFile } from "../types";
import { claim } from "./claims";
import {
  mapStrings,
  moveColumns,
  type Occurrence,
  Placeholders,
  type Replacement,
  replaceIn,
  WHOLE_BUILD,
} from "./placeholders";

export interface HashingSettings {
  readonly output: OutputOptions;
  readonly placeholders: Placeholders;
  readonly memo: Memo;
  fullDigest(): string;
  /** What the devtool step will add to a file's bytes later, or something that changes whenever that does. */
  laterBytes(file: OutputFile): string;
}

const marks = new WeakMap<OutputFile, number[]>();

/** Hashes finished files, those that others name first, and puts the hashes in place of their placeholders. */
export class FinalHashes {
  private readonly digests = new Map<string, string>();
  private readonly occurrences = new Map<OutputFile, Occurrence[]>();

  constructor(private readonly settings: HashingSettings) {}

  /** Changes `files` in place, and keeps their order. */
  apply(files: Map<string, OutputFile>, diagnostics: Diagnostic[]): void {
    if (this.settings.placeholders.isEmpty) return;
    const drafts = [...files.values()];
    this.hashSubjects(drafts);
    files.clear();
    for (const file of drafts) claim(files, this.finish(file), diagnostics);
  }

  /** A short text with its final hashes. */
  resolve(text: string): string {
    return replaceIn(text, this.replacementsFor(this.settings.placeholders.find(text)));
  }

  private occurrencesIn(file: OutputFile): Occurrence[] {
    return remember(this.occurrences, file, () => {
      const found = remember(marks, file, () => Placeholders.marksIn(file.contents));
      return this.settings.placeholders.find(file.contents, found);
    });
  }

  private hashSubjects(files: readonly OutputFile[]): void {
    const pending = new Map<string, Set<OutputFile>>();
    for (const file of files) {
      for (const { placeholder } of this.settings.placeholders.find(file.name)) {
        if (placeholder.subject !== WHOLE_BUILD) remember(pending, placeholder.subject, () => new Set()).add(file);
      }
    }
    const waitsFor = (subject: string): string[] =>
      [...pending.get(subject)!]
        .flatMap((file) => this.occurrencesIn(file).map(({ placeholder }) => placeholder.subject))
        .filter((other) => other !== subject && pending.has(other));
    const circleOf = (subject: string): string[] => {
      const reached = new Set([subject]);
      for (const next of reached) for (const other of waitsFor(next)) reached.add(other);
      return [...reached];
    };
    while (pending.size > 0) {
      const free = [...pending.keys()].filter((subject) => waitsFor(subject).length === 0);
      // Files that name each other, as workers can, are hashed together with their placeholders still in them.
      const round = free.length > 0 ? free.map((subject) => [subject]) : [...pending.keys()].map(circleOf);
      const digests = round.map((subjects) =>
        this.digest(
          subjects[0],
          subjects.flatMap((each) => [...pending.get(each)!]),
          pending,
        ),
      );
      for (const [index, [subject]] of round.entries()) {
        this.digests.set(subject, digests[index]);
        pending.delete(subject);
      }
    }
  }

  private digest(subject: string, files: readonly OutputFile[], pending: ReadonlyMap<string, unknown>): string {
    const { memo, output, laterBytes } = this.settings;
    const known = files.map((file) =>
      this.replacementsFor(this.occurrencesIn(file).filter(({ placeholder }) => !pending.has(placeholder.subject))),
    );
    const later = files.map(laterBytes);
    return memo.get(`digest ${subject}`, [...files, ...later, ...known.flat(2)], () =>
      digestOf(output, ...files.flatMap((file, index) => [replaceIn(file.contents, known[index]), later[index]])),
    );
  }

  private replacementsFor(occurrences: readonly Occurrence[]): Replacement[] {
    const { output, fullDigest } = this.settings;
    return occurrences.map(({ at, placeholder: { subject, token, textFor } }) => {
      // A subject has no files once a plugin has deleted or renamed them.
      const digest = remember(this.digests, subject, () =>
        subject === WHOLE_BUILD ? fullDigest() : digestOf(output, subject),
      );
      return [at, token.length, textFor(digest)];
    });
  }

  private finish(file: OutputFile): OutputFile {
    const name = this.resolve(file.name);
    const replacements = this.replacementsFor(this.occurrencesIn(file));
    if (name === file.name && replacements.length === 0) return file;
    return this.settings.memo.get(`hashed ${file.name}`, [file, name, ...replacements.flat()], () => ({
      ...file,
      name,
      contents: replaceIn(file.contents, replacements),
      map: file.map && moveColumns(file.map, file.contents, replacements),
      info: mapStrings(file.info, (text) => this.resolve(text)),
    }));
  }
}
