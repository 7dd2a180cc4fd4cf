import { Skip } from "./errors.js";
import { Mismatch } from "./http/answer.js";

/** Throws the first of the mismatches, if there is one, with the other faults attached. */
export function throwAll(mismatches: Mismatch[]): void {
  const byFault = new Map<string, Mismatch>();
  for (const part of mismatches.flatMap(({ parts }) => parts))
    if (!byFault.has(part.fault)) byFault.set(part.fault, part);
  const [first] = byFault.values();
  if (first) throw Object.assign(first, { parts: [...byFault.values()] });
}

/** Tries every case, so that one fault does not hide another. If none fails and one is skipped, so is the rule. */
export async function everyOne<Case>(cases: Iterable<Case>, check: (one: Case) => unknown): Promise<void> {
  const mismatches: Mismatch[] = [];
  let skip: Skip | undefined;
  for (const one of cases) {
    try {
      await check(one);
    } catch (error) {
      if (error instanceof Mismatch) mismatches.push(error);
      else if (error instanceof Skip) skip ??= error;
      else throw error;
    }
  }
  throwAll(mismatches);
  if (skip) throw skip;
}

/** Every pairing of one from each list. */
export function pairs<A, B>(firsts: A[], seconds: B[]): [A, B][] {
  return firsts.flatMap((first) => seconds.map((second): [A, B] => [first, second]));
}
