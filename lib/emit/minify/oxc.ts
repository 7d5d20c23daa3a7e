import { minify, type MinifyOptions, type MinifyResult, minifySync } from "oxc-minify";
import type { Job, Outcome } from "./job";

function optionsFor({ module, target, compress, sourceMap }: Job): MinifyOptions {
  return {
    module,
    compress: compress && { target },
    // A script's top-level names are globals, which `output.library` may have put there.
    mangle: { toplevel: module },
    // A page that declares no charset reads a script as Windows-1252, which breaks lodash's table of letters.
    codegen: { removeWhitespace: true, asciiOnly: true, legalComments: "external" },
    sourcemap: sourceMap,
  };
}

function outcomeOf({ code, map, errors, legalComments }: MinifyResult, text: string): Outcome {
  const error = errors.find(({ severity }) => String(severity) === "Error");
  if (error) {
    const start = error.labels[0]?.start;
    const excerpt = start === undefined ? undefined : Buffer.from(text).toString("utf8", start, start + 200);
    return { failure: error.message, excerpt };
  }
  const encoded = map && { mappings: Buffer.from(map.mappings, "latin1"), names: map.names };
  return { text: code, licences: legalComments, map: encoded };
}

const nameFor = (job: Job): string => (job.module ? "chunk.mjs" : "chunk.js");

/** Runs on one of Node's own threads. */
export async function minifyWithOxc(text: string, job: Job): Promise<Outcome> {
  return outcomeOf(await minify(nameFor(job), text, optionsFor(job)), text);
}

/** Runs on the caller's thread, and so on its stack. */
export function minifyWithOxcHere(text: string, job: Job): Outcome {
  return outcomeOf(minifySync(nameFor(job), text, optionsFor(job)), text);
}
