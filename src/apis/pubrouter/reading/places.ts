import type { XmlElement } from "../../../packages/xml/element.js";
import { type Place, readPlace } from "./affiliation.js";
import { below, tagged } from "./markup.js";

/** The affiliations that are children of one element. */
export interface Places {
  all: Place[];
  withoutId: Place[];
  byId: Map<string, Place>;
}

export function englishAff(alternatives: XmlElement): XmlElement | undefined {
  return tagged(alternatives, "aff").find((aff) => {
    const language = aff.written["xml:lang"];
    if (language) return language.toLowerCase() === "en";
    return below(aff, "institution").some(({ written }) => written["xml:lang"] === "en");
  });
}

export function placesIn(parent: XmlElement | undefined): Places {
  const places: Places = { all: [], withoutId: [], byId: new Map() };
  for (const holder of [...tagged(parent, "aff"), ...tagged(parent, "aff-alternatives")]) {
    const aff = holder.tag === "aff" ? holder : englishAff(holder);
    const place = aff && readPlace(aff, holder);
    if (!place) continue;
    const { id } = holder.written;
    places.all.push(place);
    if (!id) places.withoutId.push(place);
    else if (!places.byId.has(id)) places.byId.set(id, place);
  }
  return places;
}

export const xrefsOf = (contrib: XmlElement, type: string): XmlElement[] =>
  tagged(contrib, "xref").filter(({ written }) => written["ref-type"] === type);

/** The affiliations that every member of a `contrib-group` has first, and those that each has beside them. */
export function groupPlaces(
  group: XmlElement,
  ofArticle: Places,
): { common: Place[]; of(contrib: XmlElement): Place[] } {
  const own = placesIn(group);
  const hasLinks = tagged(group, "contrib").some((contrib) => xrefsOf(contrib, "aff").length > 0);
  function of(contrib: XmlElement): Place[] {
    const inside = placesIn(contrib);
    const linked = [...new Set(xrefsOf(contrib, "aff").map(({ written }) => written.rid ?? ""))]
      .filter((rid) => !inside.byId.has(rid))
      .flatMap((rid) => own.byId.get(rid) ?? ofArticle.byId.get(rid) ?? []);
    const found = [...inside.all, ...linked];
    if (found.length > 0 || own.withoutId.length > 0) return found;
    if (ofArticle.withoutId.length > 0) return ofArticle.withoutId;
    return hasLinks ? [] : own.all;
  }
  return { common: own.withoutId, of };
}
