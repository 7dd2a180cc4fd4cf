import { keyword } from "../xml/element.js";
import type { Contributor } from "./contributors.js";
import type { Place } from "./places.js";

/** Someone with more affiliations than this is not searched for ones that are only alike. */
const MOST_COMPARED = 10;
const BETWEEN_WORDS = /[\s\p{P}]+/gu;

/** An affiliation's words alone, in lower case. */
export function spellingOf(place: Place): string {
  const { raw, identifier } = place.affiliation ?? {};
  place.spelling ??= raw?.toLowerCase().replace(BETWEEN_WORDS, " ").trim() || JSON.stringify([raw, identifier]);
  return place.spelling;
}

export function isForDisplay({ element }: Place): boolean {
  return /display|print|render/.test(`${keyword(element, "specific-use")} ${keyword(element, "content-type")}`);
}

/** A person's affiliations, each once. Some publishers give one in the `contrib`, and again for the printed page. */
export function withoutDoubles(places: Place[], { details }: Contributor): Place[] {
  if (places.length < 2) return places;
  const bySpelling = new Map<string, Place>();
  for (const place of places)
    bySpelling.set(spellingOf(place), fuller(bySpelling.get(spellingOf(place)) ?? place, place));
  const distinct = [...bySpelling.values()];
  if (distinct.length > MOST_COMPARED) return distinct;

  const outer = new Set(distinct.filter(({ element }) => !details.includes(element)));
  const dropped = new Set<Place>();
  for (const own of distinct.filter((place) => !outer.has(place))) {
    const double = [...outer].find((other) => isRewording(own, other));
    if (!double) continue;
    outer.delete(double);
    dropped.add(fuller(own, double) === own ? double : own);
  }
  return distinct.filter((place) => !dropped.has(place));
}

/** The same words in another order. One that is marked for display may also say less, or more. */
function isRewording(own: Place, other: Place): boolean {
  const ours = new Set(spellingOf(own).split(" "));
  const theirs = new Set(spellingOf(other).split(" "));
  const common = [...ours].filter((word) => theirs.has(word)).length;
  return common === (isForDisplay(other) ? Math.min : Math.max)(ours.size, theirs.size);
}

/** The one with more words, or else with more tagged parts, or else the first. */
function fuller(first: Place, second: Place): Place {
  const measures = (place: Place): number =>
    spellingOf(place).length * 100 + Object.keys(place.affiliation ?? {}).length;
  return measures(second) > measures(first) ? second : first;
}
