import type { Finding } from "../../model/errors.js";
import type { Limits } from "../../model/limits.js";
import { prune } from "../../model/prune.js";
import type { XmlElement } from "../xml/element.js";

export type Sources = Map<object, XmlElement>;

/** What the parts of the reader share while they read one article. */
export interface Reading {
  file: string;
  limits: Limits;
  doubts: Finding[];
  sources: Sources;
}

const MOST_DOUBTS = 200;

/** Notes something that was left out or guessed. After many, it is said once that there are more. */
export function doubt({ doubts }: Reading, finding: Finding): void {
  if (doubts.length < MOST_DOUBTS) doubts.push(finding);
  else if (doubts.length === MOST_DOUBTS)
    doubts.push({ ...finding, message: "The article has more faults like these, which are not listed." });
}

/** `value` pruned, and noted as coming from `element`: a list of one, or of none if nothing is left. */
export function sourced<T extends object>(value: T, element: XmlElement, sources: Sources): T[] {
  const pruned = prune(value);
  if (!pruned) return [];
  sources.set(pruned, element);
  return [pruned];
}
