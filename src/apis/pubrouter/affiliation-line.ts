import type { Affiliation } from "../../model/metadata.js";

/** An affiliation as one line: as it was sent, or else made from its parts. */
export function affiliationLine(affiliation: Affiliation): string {
  const { raw, org, dept, street, city, state, postcode, country, identifier = [] } = affiliation;
  if (raw) return raw;
  const ids = identifier.map(({ type, id }) => [type?.toUpperCase(), id].filter(Boolean).join(": "));
  return [org, dept, street, city, state, postcode, country, ...ids].filter(Boolean).join(", ");
}
