import type { EventEmitter } from "node:events";
import type { FileList, KarmaConfig, KarmaFile, KarmaLog } from "./karma";
import { Specs } from "./specs";

const NAMES = ["pack", "webpack"];
const STUB = "/* Bundled by vinyl-pack. */\n";

type Preprocess = (content: string, file: KarmaFile, done: (error: null, content: string) => void) => void;

/** Only notes the file as a spec. All specs are built together, once Karma has listed them. */
function preprocessor(config: KarmaConfig, specs: Specs): Preprocess {
  if (!NAMES.some((name) => config.frameworks.includes(name))) config.frameworks.push("pack");
  return (content, file, done) => {
    // A file may be listed under both names.
    if (content !== STUB) specs.add(file.originalPath, content);
    done(null, STUB);
  };
}
preprocessor.$inject = ["config", "vinyl-pack:specs"];

function session(
  config: KarmaConfig,
  emitter: EventEmitter,
  fileList: FileList,
  logger: { create(name: string): KarmaLog },
  specs: Specs,
): Promise<void> {
  const { startSession } = require("./session") as typeof import("./session");
  return startSession({ config, emitter, fileList, log: logger.create("vinyl-pack") }, specs);
}
session.$inject = ["config", "emitter", "fileList", "logger", "vinyl-pack:specs"];

/** Both names lead to the one session. */
const framework = (started: Promise<void>): Promise<void> => started;
framework.$inject = ["vinyl-pack:session"];

const plugin: Record<string, [kind: "factory", provider: (...services: never[]) => unknown]> = {
  "vinyl-pack:specs": ["factory", Object.assign(() => new Specs(), { $inject: [] })],
  "vinyl-pack:session": ["factory", session],
};
for (const name of NAMES) {
  plugin[`framework:${name}`] = ["factory", framework];
  plugin[`preprocessor:${name}`] = ["factory", preprocessor];
}

export = plugin;
