import type { ResolveOptions } from "../config/shapes/module";
import { andThen, type Eventually } from "./eventually";
import { FastSearch, UNSURE } from "./fast-path";
import type { Folder } from "./folder";
import type { Folders } from "./folders";
import { Lookups } from "./lookups";
import type { Asker, Reference } from "./reference";
import { escapePath, isAbsolute, joinResource, splitResource, type ResourceParts } from "./request-text";
import { settingsOf, type Settings } from "./settings";
import { EMPTY, MISSING, type Resolution } from "./types";

type Pending = Eventually<Resolution>;

/** The nearest folder that holds a package.json or packages, and the proof that no nearer one does. */
interface Home {
  readonly folder: Folder;
  readonly lookups: Lookups;
}

const NOBODY: Asker = {};
const HAS_MARKS = /[?#\0]/;
const NOT_ASCII = /[^\0-\x7f]/;
/** How many `?` and `#` of one request are tried as part of a file's name. */
const MOST_READINGS = 6;

/** Resolves requests under one set of options, and remembers the answers. */
export class Resolver {
  readonly settings: Settings;
  private readonly answers = new Map<string, Map<string, Pending>>();
  private readonly homes = new Map<Folder, Home>();
  /** Plugins are told who asks, and may answer each one differently. */
  readonly hasPlugins: boolean;
  private knownReference: Reference | undefined;

  constructor(
    readonly folders: Folders,
    readonly options: ResolveOptions,
  ) {
    this.settings = settingsOf(options);
    this.hasPlugins = Boolean(options.plugins?.some(Boolean));
  }

  get reference(): Reference {
    const { Reference } = require("./reference") as typeof import("./reference");
    return (this.knownReference ??= new Reference(this.folders, this.options));
  }

  /** A promise only when a plugin works asynchronously. It never rejects. */
  resolve(directory: string, request: string, asker = NOBODY): Pending {
    const key = this.hasPlugins ? `${directory}\n${asker.issuer}\n${asker.issuerLayer}` : directory;
    let answers = this.answers.get(key);
    if (!answers) this.answers.set(key, (answers = new Map()));
    let answer = answers.get(request);
    if (!answer) {
      answer = this.compute(this.folders.at(directory), request, asker);
      answers.set(request, answer);
      if (answer instanceof Promise) this.settle(answers, request, answer);
    }
    return answer;
  }

  private settle(answers: Map<string, Pending>, request: string, pending: Promise<Resolution>): void {
    void pending.then((resolution) => answers.get(request) === pending && answers.set(request, resolution));
  }

  forget(): void {
    this.homes.clear();
    this.answers.clear();
    // enhanced-resolve keeps what it has read of a tsconfig.json.
    if (this.options.tsconfig) this.knownReference = undefined;
  }

  private compute(origin: Folder, request: string, asker: Asker): Pending {
    if (this.settings.sharesBareRequests && /^[^.?]/.test(request) && !isAbsolute(request)) {
      const home = this.homeOf(origin);
      if (home.folder !== origin)
        return andThen(this.resolve(home.folder.path, request), (shared) => restingOn(shared, home.lookups));
    }
    if (!HAS_MARKS.test(request)) return this.search(origin, { path: request, query: "", fragment: "" }, asker);
    return this.firstFound(origin, this.readingsOf(request), asker);
  }

  private homeOf(folder: Folder): Home {
    let home = this.homes.get(folder);
    if (home) return home;
    const lookups = new Lookups();
    const marks = ["package.json", ...this.settings.modules.filter((group) => typeof group !== "string").flat()];
    if (!folder.parent || marks.some((name) => folder.listing?.has(name))) {
      home = { folder, lookups };
    } else {
      const outer = this.homeOf(folder.parent);
      for (const name of marks) lookups.note("missing", folder.prefix + name);
      lookups.include(outer.lookups);
      home = { folder: outer.folder, lookups };
    }
    this.homes.set(folder, home);
    return home;
  }

  /** `?` and `#` start a query and a fragment, unless they turn out to be part of a name. */
  private readingsOf(request: string): ResourceParts[] {
    if (isAbsolute(request) && !request.includes("\0") && this.folders.kindOf(request) === "file") {
      return [{ path: request, query: "", fragment: "" }];
    }
    const readings = [splitResource(request)];
    for (let last = readings[0]; (last.query || last.fragment) && readings.length < MOST_READINGS;) {
      const rest = last.query + last.fragment;
      last = splitResource(escapePath(last.path + rest[0]) + rest.slice(1));
      readings.push(last);
    }
    return readings;
  }

  private firstFound(origin: Folder, [reading, ...others]: readonly ResourceParts[], asker: Asker): Pending {
    return andThen(this.search(origin, reading, asker), (first) => {
      if (first.outcome !== MISSING || others.length === 0) return first;
      return andThen(this.firstFound(origin, others, asker), (later) => restingOn(later, first.lookups));
    });
  }

  private search(origin: Folder, parts: ResourceParts, asker: Asker): Pending {
    const { settings } = this;
    const { query, fragment } = parts;
    // enhanced-resolve tries a fragment as part of the name at every step, aliases included.
    if (!settings.needsReference && fragment === "") {
      const lookups = new Lookups();
      const search = new FastSearch(this.folders, settings, origin, lookups, query !== "");
      const path = search.find(parts.path, settings.fullySpecified);
      if (typeof path === "string") return { outcome: { kind: "file", path, query, fragment }, lookups };
      if (path === false) return { outcome: EMPTY, lookups };
      // The disk may know a name under another Unicode form than its listing shows.
      if (path !== UNSURE && !NOT_ASCII.test(parts.path)) return { outcome: MISSING, lookups };
    }
    const request = joinResource(parts).replace(/^\0#/, "#").replaceAll("\0!", "!");
    return this.reference.resolve(origin, request, asker);
  }
}

/** The same outcome, resting on more. */
function restingOn(resolution: Resolution, earlier: Lookups): Resolution {
  const lookups = new Lookups();
  lookups.include(earlier);
  lookups.include(resolution.lookups);
  return { outcome: resolution.outcome, lookups };
}
