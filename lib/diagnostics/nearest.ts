/** The candidate that `name` is most likely a slip for, if any is close enough. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const { distance } = require("fastest-levenshtein") as typeof import("fastest-levenshtein");
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    const apart = distance(name.toLowerCase(), candidate.toLowerCase());
    if (apart < least && apart < Math.max(name.length, candidate.length)) {
      nearest = candidate;
      least = apart;
    }
  }
  return nearest;
}
