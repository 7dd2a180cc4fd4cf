/** A place in a notification, and what is there. */
export interface Place {
  /** With indexes, such as `metadata.author[2].name`. */
  field: string;
  value: unknown;
}

/**
 * The places that a dotted path names, in every entry of every list on the way. The last step may be absent; a place
 * whose parent is absent is left out. It takes any JSON, since a refused notification is examined too.
 */
export function placesOf(root: unknown, path: string): Place[] {
  let places: Place[] = [{ field: "", value: root }];
  for (const key of path.split(".")) {
    // This runs for every rule on every item of a list, and flatMap is several times slower.
    const next: Place[] = [];
    for (const place of places) {
      for (const { field, value } of entriesOf(place)) {
        if (typeof value !== "object" || value === null) continue;
        next.push({ field: field ? `${field}.${key}` : key, value: (value as Record<string, unknown>)[key] });
      }
    }
    places = next;
  }
  return places;
}

/** A list's entries; anything else stands for itself. */
export function entriesOf(place: Place): Place[] {
  const { field, value } = place;
  return Array.isArray(value) ? value.map((entry, index) => ({ field: `${field}[${index}]`, value: entry })) : [place];
}

/** Says where a fault is, if that is inside a list: " (at metadata.author[2].type, and 3 more)". */
export function whereAmong(places: Place[]): string {
  const [first] = places;
  if (!first?.field.includes("[")) return "";
  return ` (at ${first.field}${places.length > 1 ? `, and ${places.length - 1} more` : ""})`;
}
