import type { JatsArticle } from "../../model/jats-article.js";
import type { Limits } from "../../model/limits.js";
import type { Metadata } from "../../model/metadata.js";
import { prune } from "../../model/prune.js";
import { childOf, childrenOf, withChildren, type XmlElement } from "../xml/element.js";
import type { Keep } from "../xml/tree.js";
import { readDescription, readJournal } from "./bibliography.js";
import { readDates } from "./dates.js";
import { readFunding } from "./funding.js";
import { readLicences } from "./licences.js";
import { readPeople } from "./people.js";
import { proseOf } from "./plain-text.js";
import type { Reading } from "./reading.js";

/** DeepGreen looks for these in the whole file: in the body, the references and sub-articles too. */
const SOUGHT_ANYWHERE = new Set(
  "article-meta journal-meta journal-title publisher title-group history article-categories kwd-group contrib-group aff email license".split(
    " ",
  ),
);

/** Of an article, `front`, `back/ack` and `back/fn-group` are kept, and `SOUGHT_ANYWHERE` under the root's child that holds them. */
export const holdsMetadata: Keep = (name, parent, isRoot) => {
  // Europe PMC's own XML is all metadata.
  if (isRoot) return name === "result" || name === "resultList" ? "whole" : "shell";
  if (SOUGHT_ANYWHERE.has(name) || (parent?.name === "back" && (name === "ack" || name === "fn-group"))) return "whole";
  if (parent?.name !== "article" && parent?.name !== "pmc-articleset") return undefined;
  return name === "front" ? "whole" : "shell";
};

export function readArticle(article: XmlElement, file: string, limits: Limits): JatsArticle {
  const reading: Reading = { file, limits, doubts: [], sources: new Map() };
  const { doubts, sources } = reading;
  const front = childOf(article, "front");
  const back = childOf(article, "back");
  const found = childOf(front, "article-meta");
  if (!found) {
    const message = "The article has no front/article-meta, so it says nothing about itself. Check that it is JATS.";
    doubts.push({ kind: "no-article-meta", message, line: article.line });
  }
  const meta = found ?? withChildren(article, []);
  const permissions = childOf(meta, "permissions") ?? meta;
  const freeToRead = childOf(permissions, "free_to_read")?.attributes;
  const { licences, uses } = readLicences(permissions, sources);
  const { author, contributor } = readPeople(meta, back, reading);
  const acks = [...childrenOf(front, "ack"), ...childrenOf(back, "ack")];

  // What has a source is pruned where it is read: a copy would no longer be its key.
  const metadata: Metadata = withoutEmpty({
    journal: prune(readJournal(childOf(front, "journal-meta"), meta)),
    article: prune(readDescription(article, meta, uses)),
    ...readDates(meta, reading),
    funding: readFunding(meta, sources),
    free2read: prune({ start: freeToRead?.start_date, end: freeToRead?.end_date }),
    ack: acks.map(proseOf).filter(Boolean).join(" "),
    author,
    contributor,
    license_ref: licences,
  });

  return { metadata, doubts, sources };
}

function withoutEmpty(metadata: Metadata): Metadata {
  const members = Object.entries(metadata).filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value));
  return Object.fromEntries(members);
}
