/** Remembers what a function gives for each key. */
export function once<Key, Value>(work: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => (known.has(key) ? known : known.set(key, work(key))).get(key) as Value;
}

/** Gives equal texts the same number, so that a long one need not be repeated in keys. */
export function numbering(): (text: string) => number {
  let count = 0;
  return once(() => count++);
}
