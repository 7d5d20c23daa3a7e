import type { Id, ModuleTable, Runtime, RuntimeModule, SheetChange } from "../runtime";

export type Status = "idle" | "check" | "prepare" | "ready" | "dispose" | "apply" | "abort" | "fail";
export type StatusHandler = (status: Status) => unknown;
export type DisposeHandler = (data: object) => void;
export type ErrorHandler = (error: unknown, where: { moduleId: Id; dependencyId?: Id; module?: object }) => unknown;

export interface HotEvent {
  type: string;
  moduleId: Id;
  dependencyId?: Id;
  parentId?: Id;
  /** The way that the update took, from the changed module upward. */
  chain?: Id[];
  outdatedModules?: Id[];
  outdatedDependencies?: Record<Id, Id[]>;
  error?: unknown;
  originalError?: unknown;
}

export interface ApplyOptions {
  ignoreUnaccepted?: boolean;
  ignoreDeclined?: boolean;
  ignoreErrored?: boolean;
  onDeclined?(event: HotEvent): void;
  onUnaccepted?(event: HotEvent): void;
  onAccepted?(event: HotEvent): void;
  onDisposed?(event: HotEvent): void;
  onErrored?(event: HotEvent): void;
}

export interface Acceptance {
  callback?(outdated: Id[]): unknown;
  onError?: ErrorHandler;
}

/** What a module has said about updates. */
export interface Wishes {
  accepted: Record<Id, Acceptance | undefined>;
  declined: Record<Id, boolean>;
  acceptsSelf?: Acceptance;
  declinesSelf?: boolean;
  disposeHandlers: DisposeHandler[];
  /** Nothing required it, so an update that reaches it has nowhere to go. */
  isEntry: boolean;
}

/** `module.hot` */
export interface Hot {
  active: boolean;
  data: object | undefined;
  accept(ids?: Id | Id[] | ErrorHandler, callback?: Acceptance["callback"], onError?: ErrorHandler): void;
  decline(ids?: Id | Id[]): void;
  dispose(handler: DisposeHandler): void;
  addDisposeHandler(handler: DisposeHandler): void;
  removeDisposeHandler(handler: DisposeHandler): void;
  invalidate(): void;
  check(autoApply?: boolean | ApplyOptions): Promise<Id[] | null>;
  apply(options?: ApplyOptions): Promise<Id[]>;
  status(handler?: StatusHandler): Status;
  addStatusHandler(handler: StatusHandler): void;
  removeStatusHandler(handler: StatusHandler): void;
  _wishes: Wishes;
}

export interface HotModule extends RuntimeModule {
  id: Id;
  hot: Hot;
  parents: Id[];
  children: Id[];
}

/** What the script of an update holds. */
export interface UpdateScript {
  /** The ids of those `modules` whose code changed. The others are new here, and nothing runs again for them. */
  changed: Id[];
  modules: ModuleTable;
  sheets: SheetChange[];
  /** The parts of the runtime that changed. */
  runtime(require: Runtime): void;
}

export interface Update extends UpdateScript {
  removedChunks: Id[];
  removedModules: Id[];
}

/** What applying an update comes to. */
export interface Plan {
  /** Modules to dispose of. */
  outdated: Id[];
  /** Modules that stay, each with the outdated dependencies that it accepts. */
  accepters: Record<Id, Id[]>;
  /** Changed modules that keep their old code, because the options said to ignore their refusal. */
  skipped: Record<Id, boolean>;
  refusal?: Error;
}

export interface HotState {
  status: Status;
  statusHandlers: StatusHandler[];
  /** Settles when the handlers' promises have. */
  setStatus(status: Status): Promise<unknown>;
  /** Downloaded, and not yet applied. */
  update?: Update;
  invalidated: Id[];
  /** The modules whose code came from an update. */
  replaced: Record<Id, boolean>;
  /** What disposed modules left for their successors. */
  data: Record<Id, object | undefined>;
  /** Where the module that is about to run stands among the others. */
  next?: { id: Id; parents: Id[]; isEntry: boolean };
  /** Makes the members of `__webpack_require__` reachable through each module's own require function. */
  shareMembers(): void;
  /** Gets the script of the update to this hash. */
  download(hash: string): Promise<UpdateScript>;
  check: Hot["check"];
  apply: Hot["apply"];
  plan(changed: Id[], removed: Id[], options: ApplyOptions): Plan;
  /** Carries a plan out. Gives the errors that nothing handled. */
  replace(plan: Plan, update: Update | undefined, options: ApplyOptions): Promise<unknown[]>;
}
