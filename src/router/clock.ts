import { InputError } from "../model/errors.js";
import { END_OF_TIME } from "../model/time.js";

/** The router's time: frozen, or running beside the real one. Either way it can be moved. */
export class Clock {
  /** How far it has been moved, in milliseconds. */
  offset = 0;

  constructor(readonly frozenAt?: number) {}

  now(): number {
    return Math.min((this.frozenAt ?? Date.now()) + this.offset, END_OF_TIME);
  }

  /** The offset at which the clock would show `time`. */
  offsetFor(time: number): number {
    if (time > END_OF_TIME) throw new InputError("The clock cannot go past the year 9999.");
    return time - (this.frozenAt ?? Date.now());
  }
}
