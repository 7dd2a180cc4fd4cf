import { append, groupBy } from "../../../model/group.js";
import { LimitError, type Limits } from "../../../model/limits.js";
import type { Identifier, Person } from "../../../model/metadata.js";
import { leadingText, type XmlElement } from "../../../packages/xml/element.js";
import { once } from "../../once.js";
import { strip } from "../../python.js";
import { affiliationsOf, institutionIds } from "./affiliations.js";
import { at, orcidsOf, type Search } from "./search.js";

export interface Place {
  aff: XmlElement;
  text: string;
  ringgolds: Identifier[];
  rors: Identifier[];
}

/** Any `contrib` in a `contrib-group`, named or not. */
export interface Contributor {
  contrib: XmlElement;
  given: string;
  surname: string;
  orcid?: string;
  places: Place[];
}

export interface Author extends Contributor {
  person: Person;
  /** The later author that took this one out of the list. */
  replacedBy?: Author;
}

/** About what an affiliation or identifier costs each person who has it, beyond its text. */
const OVERHEAD = 32;
/** Tidying and matching a text, which is done once, costs about as much as repeating it this many times. */
const FIRST_USE = 8;

export function readContributors(
  jats: Search,
  textOf: (aff: XmlElement) => string,
  file: string,
  limits: Limits,
): Contributor[] {
  let characters = 0;
  const measured = once((aff: XmlElement): { place: Place; size: number } => {
    const [ringgolds, rors] = [institutionIds(aff, "ringgold"), institutionIds(aff, "ror")];
    const text = textOf(aff);
    const size = [...ringgolds, ...rors].reduce(
      (sum, { id = "" }) => sum + id.length + OVERHEAD,
      text.length + OVERHEAD,
    );
    characters += size * FIRST_USE;
    return { place: { aff, text, ringgolds, rors }, size };
  });
  function placeOf(aff: XmlElement, isAuthor: boolean): Place {
    const { place, size } = measured(aff);
    // Only the size is bounded: a few hundred authors, each with an `aff` inside, already make 100,000 pairs here.
    // Nobody but an author has the text repeated in the notification.
    characters += isAuthor ? size : OVERHEAD;
    if (characters > limits.json_bytes)
      throw new LimitError(`${file} is too large once each person has their affiliations`, "json_bytes", limits);
    return place;
  }
  return jats.find("contrib-group/contrib").map((contrib) => {
    const [name] = at(contrib, "name");
    const [given = "", surname = ""] = ["given-names", "surname"].map((part) => at(name, part).map(leadingText)[0]);
    const orcid = orcidsOf(contrib).map(leadingText)[0] || undefined;
    const isAuthor = contrib.written["contrib-type"] === "author";
    const places = Array.from(affiliationsOf(contrib, jats), (aff) => placeOf(aff, isAuthor));
    return { contrib, given, surname, orcid, places };
  });
}

function personOf({ given, surname, orcid, places }: Contributor): Person {
  const raw = places.map(({ text }) => text).join("; ");
  const identifier = [
    ...(orcid ? [{ type: "orcid", id: orcid }] : []),
    ...places.flatMap(({ ringgolds }) => ringgolds),
    ...places.flatMap(({ rors }) => rors),
  ];
  return {
    name: { fullname: `${given} ${surname}`, firstname: given, surname },
    affiliations: raw ? [{ raw }] : undefined,
    identifier: identifier.length > 0 ? identifier : undefined,
  };
}

/** Each of some namesakes removes any earlier one who has all that it has. */
function markReplaced(namesakes: Author[]): void {
  const earlier = new Map<string, Author[]>();
  for (const author of namesakes) {
    const place = author.person.affiliations?.[0]?.raw ?? "";
    const ids = JSON.stringify(author.person.identifier) ?? "";
    const own = `${ids}\0${place}`;
    for (const other of earlier.get(own) ?? []) other.replacedBy ??= author;
    earlier.delete(own);
    for (const key of new Set([own, `${ids}\0`, `\0${place}`, "\0"])) append(earlier, key, author);
  }
}

/** The contributors who count as authors, with those who are then replaced. */
export function authorsAmong(contributors: Contributor[]): Author[] {
  const authors = contributors
    .filter(({ contrib, surname }) => contrib.written["contrib-type"] === "author" && strip(surname))
    .map((contributor) => ({ ...contributor, person: personOf(contributor) }));
  const byName = groupBy(authors, ({ given, surname }) => `${given}\0${surname}`);
  for (const namesakes of byName.values()) if (namesakes.length > 1) markReplaced(namesakes);
  return authors;
}

/** All that the contributors and addresses give routing to match, as one person. */
export function poolOf(contributors: Contributor[], jats: Search): Person {
  const places = new Set<Place>();
  for (const contributor of contributors) for (const place of contributor.places) places.add(place);
  const typed = (
    type: string,
    people: Contributor[],
    idOf: (person: Contributor) => string | undefined,
  ): Identifier[] => [...new Set(people.map(idOf))].filter((id) => id && strip(id)).map((id) => ({ type, id }));
  const surnamed = contributors.filter(({ surname }) => strip(surname));
  return {
    affiliations: [...new Set(Array.from(places, ({ text }) => text))].map((raw) => ({ raw })),
    identifier: [
      ...typed("orcid", contributors, ({ orcid }) => orcid),
      ...[...places].flatMap(({ ringgolds, rors }) => [...ringgolds, ...rors]),
      ...typed("name", contributors, ({ given, surname }) => `${given} ${surname}`),
      ...typed("lastname", surnamed, ({ surname }) => surname),
      ...typed("firstname", surnamed, ({ given }) => given),
      ...[...new Set(jats.all("email").map(leadingText))].filter(Boolean).map((id) => ({ type: "email", id })),
    ],
  };
}
