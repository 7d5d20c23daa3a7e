// The work of closed engines. Under `gulp.watch` each run of a task makes a new engine, which goes on from here.
import type { Entry, Features } from "../config/features";
import type { Options } from "../config/options";
import type { Files } from "../input/types";
import { EarlierResults, labelOf, type Label } from "./earlier";
import { Keys } from "./keys";
import type { Surroundings } from "./surroundings";
import type { Order, Start, Work } from "./work";

const MOST_TASKS = 24;
/** Of sources and assets. The newest task stays whatever its size. */
const MOST_BYTES = 64 * 2 ** 20;

interface Shelved {
  readonly work: Work;
  /** Tells the tasks of a gulpfile apart. */
  readonly task: string;
  readonly requests: ReadonlySet<string>;
  readonly config: string;
  /** For the modules that went through loaders. Taken at once, because the user may change the options later. */
  readonly labels: ReadonlyMap<unknown, Label>;
  readonly bytes: number;
}

/** Oldest first. */
const shelf: Shelved[] = [];

const taskOf = ({ context, name, mode, target, output }: Options): string =>
  JSON.stringify([context, name, mode, target, output.path, String(output.filename)]);

const requestsOf = (entries: readonly Entry[]): string[] =>
  entries.flatMap((entry) => (entry.name === undefined ? [] : entry.import));

function removeTask(options: Options, entries: readonly Entry[]): Shelved | undefined {
  const task = taskOf(options);
  const requests = requestsOf(entries);
  const index = shelf.findLastIndex(
    (item) => item.task === task && requests.some((request) => item.requests.has(request)),
  );
  return index === -1 ? undefined : shelf.splice(index, 1)[0];
}

export function putOnShelf(
  work: Work,
  order: Order,
  options: Options,
  features: Features,
  surroundings: Surroundings,
): void {
  if (features.forbidsReuse) return;
  const keys = new Keys(options, features, order, surroundings);
  const { nodes, traced } = work.modules;
  let bytes = 0;
  for (const { source, content } of nodes.values()) bytes += content.loaded?.contents?.length ?? source.length;
  const labels = new Map([...traced].map((node) => [node, labelOf(node, keys)]));
  // The emitter's records belong to the page that the closed compiler served.
  if (features.hot || options.recordsInputPath || options.recordsOutputPath) work = { modules: work.modules };

  removeTask(options, order.entries);
  shelf.push({
    work,
    task: taskOf(options),
    requests: new Set(requestsOf(order.entries)),
    config: keys.config,
    labels,
    bytes,
  });
  const total = (): number => shelf.reduce((sum, item) => sum + item.bytes, 0);
  while (shelf.length > MOST_TASKS || (shelf.length > 1 && total() > MOST_BYTES)) shelf.shift();
}

/** What is taken leaves the shelf, so engines that run side by side never share a graph. */
export function takeFromShelf(
  order: Order,
  options: Options,
  features: Features,
  surroundings: Surroundings,
  files: Files,
): Start {
  const found = shelf.length > 0 && !features.forbidsReuse ? removeTask(options, order.entries) : undefined;
  if (!found) return {};
  const { work, config, labels } = found;
  const keys = new Keys(options, features, order, surroundings);
  if (keys.config === config) return { work: () => work, hasCode: keys.hasCode };

  const results = [...work.modules.nodes.values()].map((node) => {
    return {
      ...(labels.get(node) ?? labelOf(node, keys)),
      source: node.source,
      facts: node.facts,
      loaded: node.content.loaded,
    };
  });
  return { earlier: new EarlierResults(results, work.modules.snapshot, keys, files) };
}
