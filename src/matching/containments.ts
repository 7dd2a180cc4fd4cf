/** With no more than this many texts or parts, trying every pair is the quicker way. */
const FEW = 64;

/** The first position in a range of sorted words whose character at `depth` is at least `code`. */
function firstFrom(sorted: string[], low: number, high: number, depth: number, code: number): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] as string).charCodeAt(depth) >= code) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** From each place in the text, narrows the sorted words to those that go on as the text does. */
function partsIn(text: string, sorted: string[]): Set<string> {
  const found = new Set<string>();
  for (let start = 0; start < text.length; start++) {
    let [low, high] = [0, sorted.length];
    for (let depth = 0; low < high && start + depth < text.length; depth++) {
      const code = text.charCodeAt(start + depth);
      low = firstFrom(sorted, low, high, depth, code);
      high = firstFrom(sorted, low, high, depth, code + 1);
      if (low < high && sorted[low]?.length === depth + 1) found.add(sorted[low++] as string);
    }
  }
  return found;
}

/**
 * Visits each text, in order, with each of the non-empty parts that it contains. The time grows with the sum of the two
 * lists, not their product: thousands of authors can meet thousands of names.
 */
export function forEachContainment(
  texts: string[],
  parts: string[],
  visit: (text: string, part: string) => void,
): void {
  if (Math.min(texts.length, parts.length) <= FEW) {
    for (const text of texts) for (const part of parts) if (part && text.includes(part)) visit(text, part);
    return;
  }
  const sorted = [...new Set(parts)].filter(Boolean).sort();
  for (const text of texts) for (const part of partsIn(text, sorted)) visit(text, part);
}
