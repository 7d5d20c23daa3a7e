const RARE_BREAK = /\r(?!\n)|[\u2028\u2029]/;
const ANY_BREAK = /\r\n?|[\n\u2028\u2029]/g;

/** Adds the offset after each line break, as JavaScript engines count them, to `starts`. */
function addLineStarts(starts: number[], text: string, base: number): void {
  if (RARE_BREAK.test(text)) {
    for (const match of text.matchAll(ANY_BREAK)) starts.push(base + match.index + match[0].length);
    return;
  }
  for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) starts.push(base + at + 1);
}

/** The offsets where lines start in these texts put together, and last a bound that no offset reaches. */
export function lineStartsOf(texts: readonly string[]): Int32Array {
  const starts = [0];
  let base = 0;
  let endedInReturn = false;
  for (const text of texts) {
    if (text === "") continue;
    if (endedInReturn && text[0] === "\n") starts.pop();
    addLineStarts(starts, text, base);
    base += text.length;
    endedInReturn = text.endsWith("\r");
  }
  starts.push(0x7fffffff);
  return new Int32Array(starts);
}

/** The last index whose start is at most `offset`. Look-ups come nearly in order, so `hint` is tried first. */
export function indexAt(starts: Int32Array, offset: number, hint: number): number {
  if (starts[hint] <= offset) {
    if (offset < starts[hint + 1]) return hint;
    if (offset < starts[hint + 2]) return hint + 1;
  }
  let low = 0;
  let high = starts.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}
