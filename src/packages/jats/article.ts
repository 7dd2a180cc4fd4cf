import type { Finding } from "../../model/errors.js";
import type { JatsArticle } from "../../model/jats-article.js";
import type { Metadata } from "../../model/metadata.js";
import { prune } from "../../model/prune.js";
import { childOf, childrenOf, findAll, type XmlElement } from "../xml/element.js";
import { mentionsIn } from "./addresses.js";
import { readDescription, readJournal, readKeywords } from "./bibliography.js";
import { readDates } from "./dates.js";
import { readFunding } from "./funding.js";
import { readLicences } from "./licences.js";
import { readPeople } from "./people.js";
import { proseOf } from "./plain-text.js";

/** Whether an element is needed to read an article. The body, references and sub-articles are not. */
export function holdsMetadata(name: string, parent: XmlElement): boolean {
  if (parent.name === "article") return name === "front" || name === "back";
  return parent.name !== "back" || name === "ack";
}

export function readArticle(article: XmlElement): JatsArticle {
  const doubts: Finding[] = [];
  const front = childOf(article, "front");
  const found = childOf(front, "article-meta");
  if (!found) {
    const message = "The article has no front/article-meta, so it says nothing about itself. Check that it is JATS.";
    doubts.push({ message, line: article.line });
  }
  const meta = found ?? { ...article, children: [] };
  const permissions = childOf(meta, "permissions") ?? meta;
  const freeToRead = childOf(permissions, "free_to_read")?.attributes;
  const keywords = readKeywords(meta);
  const { licences, uses } = readLicences(permissions);
  const { author, contributor, orcidSpellings, fullyTagged } = readPeople(meta, doubts);
  const acks = [...childrenOf(front, "ack"), ...childrenOf(childOf(article, "back"), "ack")];

  const metadata: Metadata = {
    ...prune({
      journal: readJournal(childOf(front, "journal-meta"), meta),
      article: readDescription(article, meta, keywords, [...uses.values()]),
      ...readDates(meta, doubts),
      funding: readFunding(meta),
      free2read: { start: freeToRead?.start_date, end: freeToRead?.end_date },
      ack: acks.map(proseOf).filter(Boolean).join(" "),
    }),
  };
  // These are pruned already, and a copy would no longer be the key of `fullyTagged` or `licenceUses`.
  if (author.length > 0) metadata.author = author;
  if (contributor.length > 0) metadata.contributor = contributor;
  if (licences.length > 0) metadata.license_ref = licences;

  const addresses = mentionsIn(findAll(front, ["email", "contrib-group", "aff", "author-notes"]));
  const emails = [...new Set(addresses.map(({ address }) => address))];
  return { metadata, keywords, emails, orcidSpellings, fullyTagged, licenceUses: uses, doubts };
}
