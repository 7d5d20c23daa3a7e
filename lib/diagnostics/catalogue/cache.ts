import type { Diagnostic } from "../diagnostic";

const FAULTS = { damaged: "is damaged or half-written", foreign: "was written by another version or program" };

export const cacheDiscarded = (folder: string, fault: keyof typeof FAULTS): Diagnostic => ({
  severity: "warning",
  code: "cache-discarded",
  message: `The cache in ${folder} ${FAULTS[fault]}, so it was rebuilt.`,
  remedy: "The output is not affected. If this keeps happening, give each tool a `cache.cacheDirectory` of its own.",
});

export const cacheNotSaved = (folder: string, cause: Error): Diagnostic => ({
  severity: "warning",
  code: "cache-not-saved",
  message: `The cache could not be saved in ${folder}: ${cause.message}`,
  remedy: "The output is not affected. Free some space, or set `cache.cacheDirectory` to a folder that can be written.",
});
