// oxc inlines each of these into the next, and looks at the whole expression again every time:
//   const b = a + x;
//   const c = b + x;
// That takes time by the square of the run, and by its cube when it adds strings: 4 s for 1,000 lines.

/** A shorter stretch of code holds no run that matters. */
const SHORTEST = 2500;
const BLOCK_START = /\) ?\{/g;
const DECLARATION = /(?:\b(?:const|let|var)\s|,)\s*([\w$]+)\s*=(?![=>])/;

export interface Chains {
  longest: number;
  /** About 50 ns each. */
  steps: number;
}

function measureStretch(text: string, chains: Chains): void {
  const parts = text.split(DECLARATION);
  const lengths = new Map<string, number>();
  for (let at = 1; at < parts.length; at += 2) {
    const value = parts[at + 1];
    let length = 1;
    for (const name of value.match(/[\w$]+/g) ?? []) length = Math.max(length, (lengths.get(name) ?? 0) + 1);
    // A name that is declared again is not inlined, or belongs to another function.
    lengths.set(parts[at], lengths.has(parts[at]) ? 0 : length);
    chains.longest = Math.max(chains.longest, length);
    chains.steps += value.includes("+") ? length + (length * length) / 5 : length;
  }
}

/** Adds an estimate for one module's text. It errs on the high side, which only costs bytes. */
export function measureChains(text: string, chains: Chains): void {
  if (text.length < SHORTEST) return;
  for (let start = 0; start < text.length;) {
    BLOCK_START.lastIndex = start;
    const end = BLOCK_START.test(text) ? BLOCK_START.lastIndex : text.length;
    if (end - start >= SHORTEST) measureStretch(text.slice(start, end), chains);
    // To look at a sample is enough: it misses only the start of a run.
    start = Math.max(end, start + SHORTEST);
  }
}
