import type { Kind } from "./call.js";

/** What can be struck, and the requests that it takes. */
export const OPERATIONS = {
  page: ["feed"],
  package: ["download"],
  lookup: ["notification"],
  deposit: ["deposit", "list"],
  validation: ["validate"],
} satisfies Record<string, Kind[]>;

export type Operation = keyof typeof OPERATIONS;
export type Trouble = "400" | "429" | "500" | "503" | "drop" | "html";
export type Place = "first" | "middle" | "last";

/** One failure, aimed at the `nth` page, package or other thing that the client turns to. */
export interface Strike {
  trouble: Trouble;
  operation: Operation;
  nth: number;
  /** `many` is a full page of them, and one more. */
  of: number | "many";
  /** Whether retries fail too. */
  forGood: boolean;
}

/** A strike for a client that has not been seen yet. */
export type PlannedStrike = [trouble: Trouble, place: Place, operation: Operation, lasts: "once" | "for good"];

export const isOf = (operation: Operation, { kind }: { kind: Kind }): boolean =>
  OPERATIONS[operation].some((one) => one === kind);

/** Pages cost a client much time, so a feed has only as many as the place needs. */
const PAGES: Record<Place, number> = { first: 1, middle: 3, last: 2 };

/** `count` is how many the client will turn to. By default, the fewest that have a middle. */
export function aim([trouble, place, operation, lasts]: PlannedStrike, count = 3): Strike {
  const of = operation === "page" ? PAGES[place] : count;
  const nth = { first: 1, middle: Math.ceil(of / 2), last: of }[place];
  // A client may have forgotten a failure by the end of the next page.
  const outlivesPage = place === "first" && (operation === "package" || operation === "lookup");
  return { trouble, operation, nth, of: outlivesPage ? "many" : of, forGood: lasts === "for good" };
}

/** The name under which it can be played alone. */
export const nameOf = ({ trouble, operation, nth, of, forGood }: Strike): string =>
  `${trouble}-on-${operation}-${nth}-of-${of}${forGood ? "-for-good" : ""}`;

/** Words that stay the same when a client sends more, or waits longer. */
export const labelOf = ({ trouble, operation, nth, of }: Strike): string =>
  `${trouble} on the ${nth === 1 ? "first" : nth === of ? "last" : "middle"} ${operation}`;

const NAME = new RegExp(
  `^(400|429|500|503|drop|html)-on-(${Object.keys(OPERATIONS).join("|")})-([1-9]\\d*)-of-([1-9]\\d{0,3}|many)(-for-good)?$`,
);

export function strikeNamed(name: string): Strike | undefined {
  const [, trouble, operation, nth, of, forGood] = NAME.exec(name) ?? [];
  if (!trouble || Number(nth) > Number(of)) return undefined;
  return { trouble, operation, nth: Number(nth), of: Number(of) || of, forGood: Boolean(forGood) } as Strike;
}
