import type { Finding } from "./errors.js";
import type { Affiliation, Licence, Metadata } from "./metadata.js";

/** What a JATS file says. The members beside `metadata` are details on which the real servers' behaviour turns. */
export interface JatsArticle {
  metadata: Metadata;
  /** The `kwd` values alone; `metadata.article.subject` has the article's categories and then these. */
  keywords: string[];
  /** Every address in the front matter, including those that belong to no one person. */
  emails: string[];
  /** Bare ORCID to the spelling in the file, where they differ. */
  orcidSpellings?: Map<string, string>;
  /** The affiliations in `metadata` that had no text, not even a comma, outside their tagged parts. */
  fullyTagged?: Set<Affiliation>;
  /** The `specific-use` of each licence in `metadata` that has one. */
  licenceUses?: Map<Licence, string>;
  /** The element from which each person, affiliation, date, funder and licence in `metadata` was read. */
  sources?: Map<object, { line: number }>;
  /** Values that were left out because they make no sense, such as 30 February. */
  doubts: Finding[];
}
