import type { Loss } from "../../../model/loss.js";
import { type Affiliation, affiliationText, type Person } from "../../../model/metadata.js";
import { childrenOf, findAll, type XmlElement } from "../../../packages/xml/element.js";
import { authorsOf, excerpt, someOf } from "../../compare-readings.js";
import { once } from "../../once.js";
import { because, type CauseKind } from "../causes.js";
import type { Author } from "../reader/contributors.js";
import type { Reading } from "../reader/reading.js";
import type { Search } from "../reader/search.js";
import { lettersOf } from "./authors.js";

/** Files an element, and all that is in it, under their ids as a part of `aff`. */
function claimIds(element: XmlElement, aff: XmlElement, owners: Map<string, XmlElement>): void {
  if (element.attributes.id) owners.set(element.attributes.id, aff);
  for (const child of childrenOf(element)) claimIds(child, aff, owners);
}

/** The links in a contrib, by the element that holds the id that they name. */
function linksIn(
  contrib: XmlElement,
  owners: Map<string, XmlElement>,
): Map<XmlElement | undefined, { link: XmlElement; id: string }> {
  const links = [contrib, ...findAll(contrib, ["xref"])];
  return new Map(
    links.flatMap((link) =>
      (link.attributes.rid?.split(/[ ,]+/) ?? []).map((id) => [owners.get(id), { link, id }] as const),
    ),
  );
}

function whyUnfollowed(aff: XmlElement, found: { link: XmlElement; id: string } | undefined, jats: Search): CauseKind {
  const affs = aff.name === "aff-alternatives" ? childrenOf(aff, "aff") : [aff];
  if (affs[0]?.name !== "aff") return "affiliation-not-in-aff";
  if (!found) return "affiliation-not-linked";
  const { link, id } = found;
  const isXref = link.name === "xref";
  if (link.attributes.rid !== id && (isXref || link.attributes.rid?.includes(","))) return "rid-with-several-ids";
  if (!affs.some(({ attributes }) => attributes.id === id))
    return aff.attributes.id === id ? "link-to-alternatives" : "link-into-aff";
  if (isXref && link.written["ref-type"] !== "aff") return "xref-type";
  return isXref && jats.parentOf(link)?.name !== "contrib" ? "xref-nested" : "rid-not-exact";
}

/** The entry under which each author ends up in the list. */
function survivors(authors: Author[]): Map<XmlElement, Author> {
  const last = new Map<XmlElement, Author>();
  for (const author of authors.toReversed())
    last.set(author.contrib, (author.replacedBy && last.get(author.replacedBy.contrib)) || author);
  return last;
}

/** One loss for each affiliation and cause, which names the authors. */
export function affiliationLosses(reading: Reading): Loss[] {
  const { good, file, jats } = reading.sources;
  const byline = authorsOf(good);
  const inByline = new Set(byline.map(({ contrib }) => contrib));
  const contributors = new Map(reading.people.contributors.map((one) => [one.contrib, one]));
  const listed = survivors(reading.people.authors);
  const affs = new Set(byline.flatMap(({ places }) => places.map(({ aff }) => aff)));
  const owners = new Map<string, XmlElement>();
  for (const aff of affs) claimIds(aff, aff, owners);
  const lettersIn = once(lettersOf);

  const lost = new Map<Affiliation, Map<CauseKind, { line: number; people: Person[] }>>();
  for (const { person, contrib, places } of byline) {
    if (!contributors.has(contrib)) continue;
    // A group may have its members' affiliations, and they are contributors themselves.
    const read = [contrib, ...findAll(contrib, ["contrib"])].flatMap((one) => contributors.get(one)?.places ?? []);
    const reached = new Set(read.flatMap(({ aff, text }) => [aff, jats.parentOf(aff), lettersIn(text)]));
    const survivor = listed.get(contrib);
    const isStripped = survivor && !inByline.has(survivor.contrib) && !survivor.person.affiliations;
    let links: ReturnType<typeof linksIn> | undefined;
    for (const { affiliation, aff } of places) {
      const isReached = reached.has(aff) || reached.has(lettersIn(affiliationText(affiliation)));
      if (isReached && !isStripped) continue;
      links ??= linksIn(contrib, owners);
      const kind = isReached ? "author-repeated" : whyUnfollowed(aff, links.get(aff), jats);
      const { line } = (isReached ? survivor?.contrib : links.get(aff)?.link) ?? aff;
      const byKind = lost.get(affiliation) ?? new Map();
      if (!byKind.get(kind)?.people.push(person)) byKind.set(kind, { line, people: [person] });
      lost.set(affiliation, byKind);
    }
  }
  return [...lost].flatMap(([affiliation, byKind]) =>
    Array.from(
      byKind,
      ([kind, { line, people }]): Loss => ({
        what: "affiliation",
        ...because(kind),
        effect: `${someOf(people)} will lose the affiliation ${excerpt(affiliation)}.`,
        file: file.name,
        line,
        unseen: kind === "author-repeated" ? undefined : { author: [{ affiliations: [affiliation] }] },
      }),
    ),
  );
}
