import type { Loss } from "../../../model/loss.js";
import { type Affiliation, affiliationText, type Person } from "../../../model/metadata.js";
import type { XmlElement } from "../../../packages/xml/element.js";
import { excerpt, missingWords, namingWords, type SourcedAuthor, shortened, someOf } from "../../compare-readings.js";
import { once } from "../../once.js";
import { collapse } from "../../python.js";
import type { Discard, Place } from "../reading/affiliation.js";
import { below } from "../reading/markup.js";
import type { Entry } from "../reading/people.js";
import { englishAff } from "../reading/places.js";
import type { Parents } from "./authors.js";
import { type Cause, lossBy } from "./causes.js";

/** A cause, and the element to change. */
type Blame = [cause: Cause, at: XmlElement];

const ID_HOLDERS = ["aff", "label", "sup", "target", "institution", "addr-line"];
const MOST_IDS = 100;

const DISCARDS: Record<Discard["cause"], Cause> = {
  "after-id": "text-after-institution-id",
  "between-repeats": "text-between-repeats",
  replaced: "address-part-replaced",
};

/** Each id that a `contrib` points to, however loosely, with the first xref that does. */
function linksIn(contrib: XmlElement): Map<string, XmlElement> {
  const links = below(contrib, "xref").flatMap((xref) =>
    (xref.attributes.rid?.split(/[ ,]+/) ?? []).map((id) => [id, xref] as const),
  );
  return new Map(links.reverse());
}

/** Gathers the affiliations that authors lose, in whole or in part: one loss for each element to change. */
export class AffiliationLosses {
  private readonly missed = new Map<XmlElement, Map<Cause, { people: Set<Person>; lost: Set<Affiliation> }>>();
  /** The good reader's affiliations that came from each `aff` that the real server reads too. */
  private readonly shared = new Map<Place, Set<Affiliation>>();
  private readonly heldByAuthors: Set<XmlElement>;
  private readonly wordsOf = once((one: Affiliation) => {
    const text = affiliationText(one);
    return [...new Set(namingWords(text))].sort().join() || text;
  });
  private readonly hasMembers = once((contrib: XmlElement) => below(contrib, "contrib").length > 0);
  /** An affiliation's own id, and those of the elements in it, which the good reader follows too. */
  private readonly idsOf = once((aff: XmlElement) =>
    [aff, ...below(aff, ...ID_HOLDERS)].flatMap(({ attributes }) => attributes.id ?? []).slice(0, MOST_IDS),
  );

  constructor(
    entries: Entry[],
    private readonly parents: Parents,
  ) {
    const places = entries.flatMap(({ list, places }) => (list === "author" ? places : []));
    this.heldByAuthors = new Set(places.map(({ holder }) => holder));
  }

  compare({ person, contrib, places }: SourcedAuthor, entry: Entry): void {
    const read = new Map(entry.places.map((place) => [place.holder, place]));
    let texts: Set<string> | undefined;
    let links: Map<string, XmlElement> | undefined;
    for (const { affiliation, aff } of places) {
      const place = read.get(aff);
      if (place) {
        this.shared.set(place, (this.shared.get(place) ?? new Set<Affiliation>()).add(affiliation));
        continue;
      }
      // The same text by another way is no loss, nor is a group's affiliation that its members keep as authors.
      texts ??= new Set(entry.places.map((one) => this.wordsOf(one.affiliation)));
      if (texts.has(this.wordsOf(affiliation))) continue;
      links ??= linksIn(contrib);
      const xref = this.idsOf(aff)
        .map((id) => links?.get(id))
        .find(Boolean);
      const isOfMembers = !person.name && this.contribOf(xref ?? aff) !== contrib && this.hasMembers(contrib);
      if (!person.name && !xref && this.heldByAuthors.has(aff)) continue;
      this.note(isOfMembers ? ["group-members-unread", contrib] : this.blame(contrib, aff, xref), person, affiliation);
    }
  }

  private contribOf(element: XmlElement | undefined): XmlElement | undefined {
    return !element || element.tag === "contrib" ? element : this.contribOf(this.parents.get(element));
  }

  private blame(contrib: XmlElement, aff: XmlElement, xref: XmlElement | undefined): Blame {
    if (aff.tag !== "aff" && aff.tag !== "aff-alternatives") return ["aff-not-tagged", aff];
    if (aff.tag === "aff-alternatives" && !englishAff(aff)) return ["aff-not-english", aff];
    if (!xref && contrib.attributes.rid?.split(" ").includes(aff.attributes.id ?? "")) return ["contrib-rid", contrib];
    if (!xref) return ["aff-not-linked", aff];
    if (/[ ,]/.test(xref.attributes.rid ?? "")) return ["xref-with-several-ids", xref];
    if (this.parents.get(xref) !== contrib) return ["xref-nested", xref];
    if (xref.written["ref-type"] !== "aff") return ["xref-without-type", xref];
    if (xref.attributes.rid !== aff.attributes.id) return ["xref-to-inner-id", xref];
    const parent = this.parents.get(aff);
    const isInReach = parent === this.parents.get(contrib) || parent?.tag === "article-meta";
    return [isInReach ? "aff-id-repeated" : "aff-out-of-reach", aff];
  }

  private note([cause, at]: Blame, person: Person, affiliation: Affiliation): void {
    const causes = this.missed.get(at) ?? new Map();
    const { people, lost } = causes.get(cause) ?? { people: new Set(), lost: new Set() };
    this.missed.set(at, causes.set(cause, { people: people.add(person), lost: lost.add(affiliation) }));
  }

  losses(): Loss[] {
    const whole = [...this.missed].flatMap(([{ line }, causes]) =>
      [...causes].map(([cause, { people, lost }]) => {
        const affiliations = [...lost];
        const more = lost.size > 1 ? ` and ${lost.size - 1} other${lost.size > 2 ? "s" : ""}` : "";
        const effect = `${someOf([...people])} will lose the affiliation ${excerpt(affiliations[0] as Affiliation)}${more}.`;
        return lossBy(cause, { what: "affiliation", effect, line, unseen: { author: [{ affiliations }] } });
      }),
    );
    return [...whole, ...[...this.shared].flatMap(([place, good]) => textLosses(place, [...good]))];
  }
}

/** Text is lost only if it names something, the good reader has it, and it stands nowhere else in the affiliation. */
function textLosses({ affiliation, discards }: Place, affiliations: Affiliation[]): Loss[] {
  if (discards.length === 0) return [];
  const missing = new Set(missingWords(affiliations.map(affiliationText).join(" "), affiliationText(affiliation)));
  return discards
    .filter(({ text }) => namingWords(text).some((word) => missing.has(word)))
    .map(({ cause, text, at }) => {
      const words = collapse(text).replace(/^[ ,;]+/, "");
      return lossBy(DISCARDS[cause], {
        what: "affiliation",
        effect: `An affiliation will lose the words "${shortened(words).replace(/[ ,;]+$/, "")}".`,
        line: at.line,
        unseen: { author: [{ affiliations: [{ raw: words }] }] },
      });
    });
}
