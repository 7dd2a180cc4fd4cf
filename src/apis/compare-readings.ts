// What both services need in order to set a real server's reading of a file beside the good one.
import type { JatsArticle } from "../model/jats-article.js";
import { type Affiliation, affiliationText, displayName, type Person } from "../model/metadata.js";
import { normalise } from "../model/normalise.js";
import type { XmlElement } from "../packages/xml/element.js";

/** An author in the good reading, with the elements that they and their affiliations came from. */
export interface SourcedAuthor {
  person: Person;
  contrib: XmlElement;
  places: { affiliation: Affiliation; aff: XmlElement }[];
}

export const sourceOf = ({ sources }: JatsArticle, value: object | undefined): XmlElement | undefined =>
  value && (sources?.get(value) as XmlElement | undefined);

export function authorsOf(good: JatsArticle): SourcedAuthor[] {
  return (good.metadata.author ?? []).flatMap((person) => {
    const contrib = sourceOf(good, person);
    const places = (person.affiliations ?? []).flatMap((affiliation) => {
      const aff = sourceOf(good, affiliation);
      return aff ? { affiliation, aff } : [];
    });
    return contrib ? { person, contrib, places } : [];
  });
}

/** The words that can name something: not numbers, initials, e-mail addresses or words such as "and". */
export function namingWords(text: string): string[] {
  const pieces = normalise(text).split(/\s+/);
  const words = pieces.flatMap((piece) => (piece.includes("@") ? [] : (piece.match(/\p{L}{3,}/gu) ?? [])));
  return words.filter((word) => !/^\p{Ll}+$/u.test(word));
}

/** The naming words of `written` that `read` lacks. With none, the difference between them is harmless. */
export function missingWords(written: string, read: string): string[] {
  const kept = new Set(normalise(read).match(/\p{L}+/gu));
  return [...new Set(namingWords(written))].filter((word) => !kept.has(word));
}

export const shortened = (text: string): string => (text.length > 80 ? `${text.slice(0, 77).trimEnd()}...` : text);

/** "Ada Vance", "Ada Vance and Bo Chen", or "Ada Vance and 11 others". */
export function someOf(people: Person[]): string {
  const [first = "", second] = people.slice(0, 2).map((person) => shortened(displayName(person) ?? "An author"));
  if (!second) return first;
  return `${first} and ${people.length > 2 ? `${people.length - 1} others` : second}`;
}

/** An affiliation, in quotes, for a sentence. */
export const excerpt = (affiliation: Affiliation): string => `"${shortened(affiliationText(affiliation))}"`;
