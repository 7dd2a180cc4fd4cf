import type { Answer } from "./http/answer.js";

/** The target could not be examined at all: bad options, a dead host or a wrong base path. */
export class CannotCheckError extends Error {
  override name = "CannotCheckError";
}

/** Ends a rule that has found a fault. */
export class Mismatch extends Error {
  constructor(
    readonly expected: string,
    readonly actual: string,
    readonly answers: Answer[],
    /** The answer is of no use to any rule, so only the first to meet it should fail. */
    readonly unusable?: Answer,
  ) {
    super(`Expected ${expected}, but got ${actual}`);
  }
}

/** Ends a rule that cannot reach a verdict. The message says what would let it. */
export class Skip extends Error {}

/** Ends a rule that builds on one that failed. */
export class Blocked extends Skip {
  constructor(ruleId: string) {
    super(`Depends on ${ruleId}, which failed.`);
  }
}

/** The value, or nothing if the target or the options do not allow for it. */
export async function optional<T>(attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof Skip || error instanceof Mismatch) return undefined;
    throw error;
  }
}
