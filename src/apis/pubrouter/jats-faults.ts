import type { Finding } from "../../model/errors.js";
import { quote } from "../../model/violations.js";
import { readDates } from "../../packages/jats/dates.js";
import { childrenOf, findAll, type XmlElement } from "../../packages/xml/element.js";

const KNOWN_VOCABULARY = /^(JAV|NISO-RP-8-2008)$/i;
const KNOWN_VERSION = /^(ao|smur|a?am|p|(c|e|c\/e)?vor)$|original|manuscript|proof|version of record/i;

type Fault = [element: XmlElement, fault: string];

function untypedLinks(meta: XmlElement): Fault[] {
  return findAll(meta, ["contrib"])
    .flatMap((contrib) => childrenOf(contrib, "ext-link"))
    .filter(({ attributes }) => !attributes["ext-link-type"])
    .map((link) => [link, "a contrib's ext-link has no ext-link-type. Add one, such as orcid"]);
}

function unknownVersions(meta: XmlElement): Fault[] {
  return findAll(meta, ["article-version"], ["pub-history", "related-article"]).flatMap((element): Fault[] => {
    const { vocab = "", "article-version-type": version } = element.attributes;
    if (!version || !KNOWN_VOCABULARY.test(vocab) || KNOWN_VERSION.test(version)) return [];
    return [[element, `${quote(version)} is not a version in ${vocab}. Use one such as AM or VoR`]];
  });
}

/** The reader takes the first of two equally good dates, so it takes the other if they are the other way round. */
function rivalDates(meta: XmlElement): Fault[] {
  const pubDates = childrenOf(meta, "pub-date");
  const [first, last] = [pubDates, pubDates.toReversed()].map((children) => {
    const { year, month, day } = readDates({ ...meta, children }, []).publication_date ?? {};
    return [year, month, day].filter(Boolean).join("-");
  });
  const fault = `${first} and ${last} are both the publication date. Remove one, or give it another type`;
  return first === last ? [] : [[pubDates[0] ?? meta, fault]];
}

/** Markup that can be read, but that the real Publications Router refuses. */
export function faultsIn(meta: XmlElement, file: string): Finding[] {
  return [...untypedLinks(meta), ...unknownVersions(meta), ...rivalDates(meta)].map(([{ line }, fault]) => ({
    file,
    line,
    message: `${file}, line ${line}: ${fault}.`,
  }));
}
