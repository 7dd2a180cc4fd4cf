import type { Metadata } from "../model/metadata.js";
import { normalise } from "../model/normalise.js";
import { addressesIn, authorAffiliations, authorIds, britishPostcodesIn, emailsIn, grantNumbers } from "./clues.js";
import type { Comparison } from "./match.js";
import { canonicalOrgId } from "./org-id.js";
import { collapseSpaces, hasWholeWords, hostOf, isWithin } from "./words.js";

const APOSTROPHES = /[`´ʹʻʼʽ‘’‚‛′‵＇]/g;
const QUOTATION_MARKS = /[“”„‟«»]/g;
const DASHES = /[\p{Pd}−⁃]+/gu;
/** Soft hyphens and joiners, which typesetting leaves inside words. */
const UNSEEN = /[\u00AD\u200B\u2060\uFEFF]/g;

function plain(text: string): string {
  if (!/[`\u0080-\uFFFF]|--/.test(text)) return collapseSpaces(text.toLowerCase());
  // Before normalising, which would make a space and an accent of ´.
  const marked = text.replace(APOSTROPHES, "'").replace(QUOTATION_MARKS, '"').replace(UNSEEN, "");
  return collapseSpaces(normalise(marked, "NFKC").replace(DASHES, "-").toLowerCase());
}

const compact = (text: string): string => plain(text).replaceAll(" ", "");

// v3 and v1 have no field for an institution's id, so there it can only be in the text.
const ID_IN_TEXT = /\bror\.org\/\w+|\b(?:ROR|GRID|Ringgold|Crossref): ?[\w./:]*\w|\bISNI: ?(?:[\dX]{4} ?){4}/gi;

function orgIds(metadata: Metadata, texts: () => string[]): string[] {
  const identifiers = [...authorAffiliations(metadata), ...(metadata.author ?? [])].flatMap(
    (of) => of.identifier ?? [],
  );
  const inText = texts().flatMap((text) => text.match(ID_IN_TEXT) ?? []);
  return [...identifiers.map(({ type, id = "" }) => `${type}:${id}`), ...inText];
}

/** Literal, by whole words, whatever the case, the Unicode form and the shape of apostrophes and dashes. */
export const literalComparisons: Comparison[] = [
  { parameter: "name_variants", clues: (_, texts) => texts(), fold: plain, test: hasWholeWords },
  {
    parameter: "domains",
    clues: (metadata, texts) => [...authorIds(metadata, "email"), ...texts().flatMap(addressesIn)],
    fold: (text) => hostOf(plain(text)),
    test: isWithin,
  },
  {
    parameter: "postcodes",
    clues: (metadata, texts) => [
      ...authorAffiliations(metadata).flatMap(({ postcode }) => postcode ?? []),
      ...texts().flatMap(britishPostcodesIn),
    ],
    fold: compact,
  },
  { parameter: "postcodes", clues: (_, texts) => texts(), fold: plain, test: hasWholeWords },
  { parameter: "grants", clues: grantNumbers, fold: plain },
  {
    parameter: "orcids",
    clues: (metadata) => authorIds(metadata, "orcid"),
    fold: (text) => compact(text).replace(/^(https?:\/\/)?(www\.)?orcid\.org\/|\/$/g, ""),
  },
  {
    parameter: "emails",
    clues: (metadata, texts) => [...authorIds(metadata, "email"), ...texts().flatMap(emailsIn)],
    fold: plain,
  },
  {
    parameter: "org_ids",
    clues: orgIds,
    fold: (text) => canonicalOrgId(text.replace(/^ror\.org\//i, "ROR:")) ?? compact(text),
  },
];
