/** One mapping of sources to a destination, as Grunt expands it. */
export interface GruntFiles {
  readonly src?: readonly string[];
  readonly dest?: string;
  /** Left on a mapping without `expand`, whose `src` is then relative to it. */
  readonly cwd?: string;
  readonly orig: { readonly src?: readonly string[]; readonly expand?: boolean };
}

/** `this` inside a task. */
export interface GruntTask {
  readonly name: string;
  async(): (outcome?: boolean | Error) => void;
}

interface GruntLog {
  writeln(text: string): unknown;
  error(text: string): unknown;
}

/** The part of Grunt's API that the task uses. */
export interface Grunt {
  readonly log: GruntLog;
  readonly verbose: GruntLog;
  readonly config: {
    getRaw(path?: string | readonly string[]): unknown;
    set(path: string, value: unknown): unknown;
    process(value: unknown): unknown;
  };
  readonly task: {
    readonly _tasks: Record<string, { multi?: boolean }>;
    exists(name: string): boolean;
    runAllTargets(name: string, flags: readonly string[]): false | undefined;
    normalizeMultiTaskFiles(data: object, target: string): GruntFiles[];
  };
  readonly option: ((name: string) => unknown) & { flags(): string[] };
  registerTask(name: string, description: string, run: (this: GruntTask, ...args: string[]) => unknown): unknown;
}
