/** Gives a function that stops listening. `AbortSignal.any` would do, but jsdom's refuses the signal of a `Request`. */
export function whenAborted(signals: AbortSignal[], listener: () => void): () => void {
  for (const signal of signals) signal.addEventListener("abort", listener);
  return () => {
    for (const signal of signals) signal.removeEventListener("abort", listener);
  };
}

/** Waits for `ms`, or until one of the signals aborts. */
export function pause(ms: number, signals: AbortSignal[]): Promise<void> {
  return new Promise((resolve) => {
    if (signals.some(({ aborted }) => aborted)) return resolve();
    const end = (): void => {
      clearTimeout(timer);
      stopListening();
      resolve();
    };
    const timer = setTimeout(end, ms);
    const stopListening = whenAborted(signals, end);
  });
}
