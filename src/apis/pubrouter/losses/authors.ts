import type { Loss } from "../../../model/loss.js";
import { displayName, type Person } from "../../../model/metadata.js";
import type { XmlElement } from "../../../packages/xml/element.js";
import { type SourcedAuthor, shortened, someOf } from "../../compare-readings.js";
import { first } from "../reading/markup.js";
import { type Entry, nameElementOf } from "../reading/people.js";
import { type Cause, lossBy } from "./causes.js";

export type Parents = Map<XmlElement, XmlElement>;

function whyLeftOut(contrib: XmlElement, parents: Parents): Cause {
  const holder = parents.get(parents.get(contrib) as XmlElement)?.tag;
  if (holder !== "article-meta" && holder !== "collab-wrap") return "group-members-unread";
  const name = nameElementOf(contrib);
  if (!name) return "group-name-unread";
  return first(name, "surname") ? "name-in-markup" : "author-without-surname";
}

const lettersOf = (text = ""): string => text.replace(/\P{L}/gu, "");

/** Whether the real server has only the beginning of some part of the name. */
function isCut(good: Person, real: Person): boolean {
  const partsOf = ({ name, organisation_name }: Person): string[] =>
    [name?.surname, name?.firstname, organisation_name].map(lettersOf);
  const read = partsOf(real);
  return partsOf(good).some((whole, index) => whole !== read[index] && whole.startsWith(read[index] as string));
}

/** What becomes of one author, if anything does. `entry` is what the real server made of their `contrib`. */
export function authorLoss(
  { person, contrib }: SourcedAuthor,
  entry: Entry | undefined,
  parents: Parents,
): Loss | undefined {
  const loss = (cause: Cause, fate: string, unseen?: Person): Loss =>
    lossBy(cause, {
      what: "author",
      effect: `${someOf([person])} ${fate}.`,
      line: contrib.line,
      unseen: unseen && { author: [unseen] },
    });
  if (!entry)
    return first(contrib, "anonymous") ? undefined : loss(whyLeftOut(contrib, parents), "will be left out", person);
  if (entry.list !== "author") {
    const cause = contrib.written["contrib-type"] ? "author-type-unknown" : "author-without-type";
    return loss(cause, "will not count as an author", person);
  }
  if (entry.isRepeat) return loss("author-repeated", "will be left out");
  if (!isCut(person, entry.person)) return undefined;
  const read = displayName(entry.person)?.trim();
  return loss(
    person.name || read ? "name-in-markup" : "group-name-unread",
    read ? `will be called "${shortened(read)}"` : "will have no name",
  );
}
