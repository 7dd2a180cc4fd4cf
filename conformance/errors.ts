/** The target could not be examined at all: bad options, a dead host or a wrong base path. */
export class CannotCheckError extends Error {
  override name = "CannotCheckError";
}

/** Ends a rule that cannot reach a verdict. The message says what would let it. */
export class Skip extends Error {
  constructor(
    message: string,
    /** The flags that would, as they are typed. */
    readonly lifts: string[] = [],
  ) {
    super(message);
  }
}

/** A skip for want of leave to go to another origin. */
export function needsOrigin(reason: string, { origin }: URL): Skip {
  return new Skip(`${reason} Needs --allow-origin ${origin}.`, [`--allow-origin ${origin}`]);
}

/** Ends a rule that builds on one that failed. */
export class Blocked extends Skip {
  constructor(ruleId: string) {
    super(`Depends on ${ruleId}, which failed.`);
  }
}
