const PER_VALUE = 40;
const PER_CHARACTER = 2;

/**
 * Roughly the memory that some JSON takes, in bytes, with shared text counted each time, as it is once stored. It stops
 * counting at `most`, and copies nothing, so it is cheap even for what could never be serialised.
 */
export function weigh(json: unknown, most = Number.POSITIVE_INFINITY): number {
  if (typeof json === "string") return PER_VALUE + json.length * PER_CHARACTER;
  if (typeof json !== "object" || json === null) return 0;
  let weight = PER_VALUE;
  for (const member of Object.values(json)) {
    weight += weigh(member, most - weight);
    if (weight > most) break;
  }
  return weight;
}
