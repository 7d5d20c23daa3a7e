import type { Configuration } from "../lib/config/options";
import type { AnyStats } from "../lib/hosts/shared/report";

/** What `pack` takes beside webpack's options. */
export interface PackSettings {
  /** Print no report. Notices, and errors that would otherwise be lost, still show. */
  quiet?: boolean;
  /** Another name for `quiet`. */
  silent?: boolean;
  /** Print the modules and chunks too. */
  verbose?: boolean;
  /** By default, progress shows for long builds on a terminal. */
  progress?: boolean;
}

export const SETTING_NAMES = ["quiet", "silent", "verbose", "progress"] as const;

type Resolved = (Configuration & PackSettings) | readonly (Configuration & PackSettings)[];

/** An object, an array, a function, a promise, or the path of a file that exports one of those. */
export type ConfigurationSource =
  | Resolved
  | Promise<Resolved>
  | ((env: Record<string, unknown>, argv: Record<string, unknown>) => Resolved | Promise<Resolved>)
  | string;

export type PackOptions = ConfigurationSource | (Configuration & PackSettings & { config: ConfigurationSource });

/** Called after each build, in place of the printed report. `error` is set when the build could not run at all. */
export type BuildCallback = (error: Error | null, stats?: AnyStats) => void;
