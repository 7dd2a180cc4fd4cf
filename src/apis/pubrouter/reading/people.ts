import type { Identifier, Person } from "../../../model/metadata.js";
import { leadingText, type XmlElement } from "../../../packages/xml/element.js";
import { numbering, once } from "../../once.js";
import type { Place } from "./affiliation.js";
import { along, below, distinct, type Fault, first, ownText, tagged } from "./markup.js";
import { groupPlaces, type Places, placesIn, xrefsOf } from "./places.js";

/** A `contrib` as the real server reads it. */
export interface Entry {
  contrib: XmlElement;
  person: Person;
  list: "author" | "contributor";
  places: Place[];
  /** Set if it is dropped for being the same as an earlier entry. */
  isRepeat?: boolean;
}

/** Is told what is about to be given to one more person, and throws if that is too much. */
export type Charge = (pairs: number, characters: number) => void;

/** The `collab-wrap` around a group. */
interface Wrapper {
  type?: string;
  name?: string;
  list: Entry["list"];
}

/** What looking at an address is charged, in characters, however short it is. */
const ADDRESS_OVERHEAD = 32;

export const nameElementOf = (contrib: XmlElement): XmlElement | undefined =>
  first(contrib, "name") ??
  first(contrib, "string-name") ??
  first(contrib, "name-alternatives/name") ??
  first(contrib, "name-alternatives/string-name");

function nameOf(element: XmlElement, group: string | undefined): Person["name"] {
  const [surname, firstname, suffix] = ["surname", "given-names", "suffix"].map((tag) => ownText(first(element, tag)));
  if (!surname) return undefined;
  return {
    firstname: firstname || undefined,
    surname,
    fullname: firstname ? `${surname}, ${firstname}` : surname,
    suffix: [suffix, group && `[${group}]`].filter(Boolean).join(" ") || undefined,
  };
}

function organisationOf(contrib: XmlElement): string | undefined {
  const namesIn = (parent: XmlElement): XmlElement[] => [
    ...tagged(parent, "collab-name"),
    ...along(parent, "collab-name-alternatives/collab-name").filter(({ written }) => written["xml:lang"] === "en"),
  ];
  const names = [...tagged(contrib, "collab"), ...namesIn(contrib), ...tagged(contrib, "collab-wrap").flatMap(namesIn)];
  return names.map(leadingText).find(Boolean);
}

function identifier(type: string, id: string): Identifier {
  if (type === "orcid") return { type, id: id.replace(/^.*orcid\.org\//, "") };
  return { type, id: type === "email" ? id.toLowerCase() : id };
}

const sizeOf = (texts: (string | undefined)[]): number => texts.reduce((sum, text = "") => sum + text.length, 0);

const addressesSize = (emails: string[]): number => sizeOf(emails) + emails.length * ADDRESS_OVERHEAD;

function placeSize({ affiliation: { identifier = [], ...texts }, emails }: Place): number {
  return sizeOf([...Object.values(texts), ...identifier.map((id) => JSON.stringify(id))]) + addressesSize(emails);
}

class PeopleReader {
  readonly entries: Entry[] = [];
  private readonly ofArticle: Places;
  /** The addresses of each `corresp`, and how many links it has, by its id. */
  private readonly notes = new Map<string | undefined, { emails: string[]; links: number }>();
  /** Equal affiliations have the same number, so that people are compared without their affiliations' text. */
  private readonly numberOf = numbering();
  private readonly measure = once((place: Place) => ({
    number: this.numberOf(JSON.stringify(place.affiliation)),
    size: placeSize(place),
  }));
  private readonly seen = new Set<string>();

  constructor(
    meta: XmlElement | undefined,
    private readonly faults: Fault[],
    private readonly charge: Charge,
  ) {
    this.ofArticle = placesIn(meta);
    for (const note of below(meta, "corresp").toReversed()) {
      const emails = tagged(note, "email").map((email) => ownText(email).toLowerCase());
      if (note.written.id) this.notes.set(note.written.id, { emails, links: 0 });
    }
    for (const { written } of below(meta, "xref")) {
      const note = written["ref-type"] === "corresp" && this.notes.get(written.rid);
      if (note) note.links++;
    }
  }

  readGroup(group: XmlElement, wrapper?: Wrapper): void {
    const places = groupPlaces(group, this.ofArticle);
    const begun = new Set<Entry["list"]>();
    for (const contrib of tagged(group, "contrib")) {
      const type = contrib.written["contrib-type"] || wrapper?.type;
      const role = type?.includes("author") ? "author" : "contributor";
      const list = wrapper?.list ?? role;
      const nameElement = nameElementOf(contrib);
      const name = nameElement && nameOf(nameElement, wrapper?.name);
      const organisation = nameElement ? undefined : organisationOf(contrib);
      for (const members of nameElement ? [] : along(contrib, "collab-wrap/contrib-group")) {
        this.readGroup(members, { type, name: organisation, list });
      }
      if (!name && !organisation) continue;

      const own = places.of(contrib);
      const all = [...places.common, ...own];
      this.charge(all.length, sizeOf([name?.suffix, type]) + all.reduce((sum, one) => sum + this.measure(one).size, 0));
      const emails = (begun.has(role) ? own : all).flatMap((place) => place.emails);
      begun.add(role);
      const identifiers = this.identifiersOf(contrib, name?.surname ?? "", emails);
      const isContact = contrib.written.corresp === "yes" || xrefsOf(contrib, "corresp").length > 0;
      const person: Person = {
        type: role === "author" && isContact ? "corresp" : type,
        name,
        organisation_name: organisation,
        identifier: identifiers.length > 0 ? identifiers : undefined,
      };
      const key = JSON.stringify([list, person, all.map((place) => this.measure(place).number)]);
      if (all.length > 0) person.affiliations = all.map(({ affiliation }) => affiliation);
      this.entries.push({ contrib, person, list, places: all, isRepeat: this.seen.has(key) });
      this.seen.add(key);
    }
  }

  private identifiersOf(contrib: XmlElement, surname: string, fromAffiliations: string[]): Identifier[] {
    const typed = [...tagged(contrib, "contrib-id"), ...tagged(contrib, "ext-link")].flatMap((element) => {
      const type = element.written[`${element.tag}-type`]?.toLowerCase();
      const isLink = element.tag === "ext-link";
      if (isLink && type === undefined) {
        const why = 'a contrib\'s ext-link has no ext-link-type. Add one, such as "orcid" or "uri"';
        this.faults.push({ topic: "markup", kind: "link-without-type", at: element, why });
      }
      return type && (!isLink || type === "orcid" || type === "email") ? identifier(type, ownText(element)) : [];
    });
    const rids = new Set(xrefsOf(contrib, "corresp").map(({ written }) => written.rid));
    const family = surname.toLowerCase();
    const fromNotes = [...rids].flatMap((rid) => {
      const { emails = [], links = 0 } = this.notes.get(rid) ?? {};
      this.charge(0, addressesSize(emails));
      return links > 1 ? emails.filter((email) => email.split("@", 1)[0]?.includes(family)) : emails;
    });
    const emails = [...tagged(contrib, "email").map(ownText), ...fromNotes, ...fromAffiliations];
    this.charge(fromNotes.length + fromAffiliations.length, 0);
    return distinct(
      [...typed, ...emails.map((email) => identifier("email", email))],
      ({ type, id }) => `${type} ${id}`,
    );
  }
}

/** Everyone whom the real server finds, in its order. */
export function readPeople(meta: XmlElement | undefined, faults: Fault[], charge: Charge): Entry[] {
  const reader = new PeopleReader(meta, faults, charge);
  for (const group of tagged(meta, "contrib-group")) reader.readGroup(group);
  return reader.entries;
}
