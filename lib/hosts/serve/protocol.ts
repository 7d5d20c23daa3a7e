// What the server and its browser client say to each other.

/** The server puts these into the query string of the client's module, as JSON. */
export interface ClientSettings {
  /** Which of the server's configurations this bundle is. */
  readonly index: number;
  /** An empty member stands for the page's own. */
  readonly socket: {
    readonly protocol: string;
    readonly credentials: string;
    readonly hostname: string;
    readonly port: string;
    readonly pathname: string;
  };
  readonly hot: boolean | "only";
  readonly liveReload: boolean;
  /** 0 is silent. Then come errors, warnings and news. */
  readonly verbosity: number;
  /** How often to try in a row. Null is for ever. */
  readonly reconnect: number | null;
  readonly runtimeErrors: boolean;
}

export interface ShownProblem {
  readonly severity: "error" | "warning";
  readonly text: string;
  /** It goes into the overlay too, and not only to the console. */
  readonly overlay: boolean;
}

export type Message =
  | { readonly type: "building" }
  | { readonly type: "progress"; readonly text: string }
  /** `hashes` has one for each configuration. `pages` changes when an HTML file of the output does. */
  | {
      readonly type: "built";
      readonly hashes: readonly string[];
      readonly pages: number;
      readonly problems: readonly ShownProblem[];
    }
  | { readonly type: "reload" };
