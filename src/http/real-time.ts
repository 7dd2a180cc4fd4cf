interface Timers {
  setTimeout(due: () => void, milliseconds: number): unknown;
  clearTimeout(timer: unknown): void;
}

// Taken now, and from Node's own module where there is one, because a test may replace the globals with fake timers.
const timers: Timers = globalThis.process?.getBuiltinModule?.("node:timers") ?? globalThis;
const { setTimeout: start, clearTimeout: stop } = timers;

/** Calls `due` after this much real time, unless the function that it returns is called first. */
export function after(milliseconds: number, due: () => void): () => void {
  const timer = start(due, Math.min(milliseconds, 2 ** 31 - 1));
  return () => stop(timer);
}

const LAST_LOOK_MS = 10;

/** The same, for giving up on input. Timers run before input is read, so what came while we were busy gets its turn. */
export function afterWaiting(milliseconds: number, giveUp: () => void): () => void {
  let cancel = after(milliseconds, () => {
    cancel = after(LAST_LOOK_MS, giveUp);
  });
  return () => cancel();
}
