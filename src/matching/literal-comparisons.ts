import type { Metadata } from "../model/metadata.js";
import { normalise } from "../model/normalise.js";
import {
  addressesIn,
  affiliationTexts,
  authorAffiliations,
  authorIds,
  britishPostcodesIn,
  emailsIn,
  grantNumbers,
} from "./clues.js";
import type { Comparison } from "./match.js";
import { canonicalOrgId } from "./org-id.js";
import { collapseSpaces, hasWholeWords, hostOf } from "./words.js";

const plain = (text: string): string => collapseSpaces(normalise(text, "NFKC").toLowerCase());
const compact = (text: string): string => plain(text).replaceAll(" ", "");

// v3 and v1 have no field for an institution's id, so there it can only be in the text.
const ID_IN_TEXT = /\bror\.org\/\w+|\b(?:ROR|GRID|Ringgold|Crossref): ?[\w./:]*\w|\bISNI: ?(?:[\dX]{4} ?){4}/gi;

function orgIds(metadata: Metadata): string[] {
  const identifiers = [...authorAffiliations(metadata), ...(metadata.author ?? [])].flatMap(
    (of) => of.identifier ?? [],
  );
  const inText = affiliationTexts(metadata).flatMap((text) => text.match(ID_IN_TEXT) ?? []);
  return [...identifiers.map(({ type, id = "" }) => `${type}:${id}`), ...inText];
}

/** Literal, by whole words, whatever the case and Unicode form. */
export const literalComparisons: Comparison[] = [
  { parameter: "name_variants", clues: affiliationTexts, fold: plain, test: hasWholeWords },
  {
    parameter: "domains",
    clues: (metadata) => [...authorIds(metadata, "email"), ...affiliationTexts(metadata).flatMap(addressesIn)],
    fold: (text) => hostOf(plain(text)),
    test: (host, domain) => host === domain || host.endsWith(`.${domain}`),
  },
  {
    parameter: "postcodes",
    clues: (metadata) => [
      ...authorAffiliations(metadata).flatMap(({ postcode }) => postcode ?? []),
      ...affiliationTexts(metadata).flatMap(britishPostcodesIn),
    ],
    fold: compact,
  },
  { parameter: "postcodes", clues: affiliationTexts, fold: plain, test: hasWholeWords },
  { parameter: "grants", clues: grantNumbers, fold: plain },
  {
    parameter: "orcids",
    clues: (metadata) => authorIds(metadata, "orcid"),
    fold: (text) => compact(text).replace(/^(https?:\/\/)?(www\.)?orcid\.org\/|\/$/g, ""),
  },
  {
    parameter: "emails",
    clues: (metadata) => [...authorIds(metadata, "email"), ...affiliationTexts(metadata).flatMap(emailsIn)],
    fold: plain,
  },
  {
    parameter: "org_ids",
    clues: orgIds,
    fold: (text) => canonicalOrgId(text.replace(/^ror\.org\//i, "ROR:")) ?? compact(text),
  },
];
