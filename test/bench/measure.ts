export interface Row {
  measure: string;
  /** The figures behind the result, for the reader's sense of scale. */
  detail: string;
  result: number;
  unit?: string;
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function timed(work: () => unknown) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs each contender once a round, so that a change in the machine's load falls on all of them. */
export async function interleave(rounds: number, contenders: Record<string, (round: number) => Promise<number>>) {
  const samples: Record<string, number[]> = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, sample] of Object.entries(contenders))
      samples[name] = [...(samples[name] ?? []), await sample(round)];
  }
  const figure = (name: string) => Number(median(samples[name]).toPrecision(3));
  return {
    median: (name: string) => median(samples[name]),
    /** The median of the rounds' ratios. */
    ratio: (name: string, to: string, unit: string) => ({
      result: median(samples[name].map((value, round) => value / samples[to][round])),
      detail: `${figure(name)} against ${figure(to)} ${unit}`,
    }),
  };
}
