// What both services need in order to compare the good reading of an article with their own.
import type { JatsArticle } from "../model/jats-article.js";
import { type Affiliation, affiliationText, displayName, type Person } from "../model/metadata.js";
import { quote } from "../model/violations.js";
import type { XmlElement } from "../packages/xml/element.js";

export interface SourcedAuthor {
  person: Person;
  contrib: XmlElement;
  places: { affiliation: Affiliation; aff: XmlElement }[];
}

/** The good reading's authors and affiliations, each with the element that it was read from. */
export function authorsOf({ metadata, sources }: JatsArticle): SourcedAuthor[] {
  const elementOf = (value: object): XmlElement | undefined => sources?.get(value) as XmlElement | undefined;
  return (metadata.author ?? []).flatMap((person) => {
    const contrib = elementOf(person);
    const places = (person.affiliations ?? []).flatMap((affiliation) => {
      const aff = elementOf(affiliation);
      return aff ? { affiliation, aff } : [];
    });
    return contrib ? { person, contrib, places } : [];
  });
}

/** "Ada Vance", "Ada Vance and Bo Chen" or "Ada Vance and 11 others". */
export function someOf(people: Person[]): string {
  const [first, second] = people.slice(0, 2).map(displayName);
  return people.length > 1 ? `${first} and ${people.length > 2 ? `${people.length - 1} others` : second}` : `${first}`;
}

/** An affiliation, quoted and short enough for a sentence. */
export const excerpt = (affiliation: Affiliation): string => quote(affiliationText(affiliation));
