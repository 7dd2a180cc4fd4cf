import type { Loss } from "../../../model/loss.js";
import { displayName, type Metadata, type Person } from "../../../model/metadata.js";
import { leadingText, type XmlElement } from "../../../packages/xml/element.js";
import { authorsOf } from "../../compare-readings.js";
import { strip } from "../../python.js";
import { because, type CauseKind } from "../causes.js";
import { mergeEntries, people } from "../merge.js";
import type { Author } from "../reader/contributors.js";
import type { Reading } from "../reader/reading.js";
import { at, wholeText } from "../reader/search.js";

/** A text without what may harmlessly differ between two readings. */
export const lettersOf = (text = ""): string => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "");

function isCutShort(contrib: XmlElement, part: string): boolean {
  const [element] = at(at(contrib, "name")[0], part);
  if (!element) return false;
  const withoutLinks = element.children.filter(
    (node) => typeof node === "string" || !["xref", "sup"].includes(node.name),
  );
  return lettersOf(leadingText(element)) !== lettersOf(withoutLinks.map(wholeText).join(""));
}

function whyUnlisted(person: Person, contrib: XmlElement, { sources: { jats } }: Reading): CauseKind {
  if (jats.parentOf(contrib)?.name !== "contrib-group") return "contrib-outside-group";
  if (at(contrib, "name").length === 0) return person.organisation_name ? "group-author" : "name-not-plain";
  if (contrib.written["contrib-type"] !== "author") return "author-type";
  return isCutShort(contrib, "surname") ? "markup-in-name" : "no-surname";
}

/** The authors who vanish into an earlier one when the JSON's are merged with the XML's. */
function swallowed(authors: Author[], json: Metadata): Set<Author> {
  const listed = authors.filter(({ replacedBy }) => !replacedBy);
  const additions = listed.map(({ person }) => person);
  const { positions } = mergeEntries(json.author ?? [], additions, people);
  const taken = new Set<number | undefined>();
  return new Set(listed.filter((_, index) => taken.size === taken.add(positions[index]).size));
}

export function authorLosses(reading: Reading, json: Metadata): Loss[] {
  const { good, file } = reading.sources;
  const { authors, contributors } = reading.people;
  const byline = authorsOf(good);
  const inByline = new Set(byline.map(({ contrib }) => contrib));
  const read = new Map(authors.map((author) => [author.contrib, author]));
  const pooled = new Set(contributors.map(({ contrib }) => contrib));
  const sent = new Set(json.author?.map((person) => lettersOf(displayName(person))));
  const merged = swallowed(authors, json);

  function causeFor(person: Person, contrib: XmlElement): CauseKind | undefined {
    if (sent.has(lettersOf(displayName(person)))) return undefined;
    const author = read.get(contrib);
    if (!author) return whyUnlisted(person, contrib, reading);
    const { replacedBy: later, orcid } = author;
    if (later && inByline.has(later.contrib) && !(orcid && orcid === later.orcid)) return "namesakes";
    return merged.has(author) ? "merged-with-json" : undefined;
  }

  return byline.flatMap(({ person, contrib }): Loss[] => {
    const loss = (kind: CauseKind, fate: string, unseen?: Metadata): Loss[] => {
      const effect = `${displayName(person)} will be ${fate}.`;
      return [{ what: "author", file: file.name, line: contrib.line, ...because(kind), effect, unseen }];
    };
    const kind = causeFor(person, contrib);
    // Routing sees every contrib of a group, listed or not.
    if (kind) return loss(kind, "left out of the authors", pooled.has(contrib) ? undefined : { author: [person] });
    const listedAs = read.get(contrib)?.person.name?.fullname;
    const isCut = listedAs && ["surname", "given-names"].some((part) => isCutShort(contrib, part));
    return isCut ? loss("markup-in-name", `listed as "${strip(listedAs)}"`) : [];
  });
}
