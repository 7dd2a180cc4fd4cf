import { checkAffiliations, type Limits } from "../../../model/limits.js";
import type { XmlElement } from "../../../packages/xml/element.js";
import { once } from "../../once.js";
import { terminologyCode } from "../language.js";
import { Search, wholeText } from "../reader/search.js";
import { below, dateText, mediumOf, partsOf } from "./values.js";

export interface Conversion {
  /** Whether there is a personal name anywhere in the file. */
  namesAnyone: boolean;
  jats: Source;
  /** The package's entries, without its XML. */
  files: { name: string; md5?: string }[];
  time?: number;
  limits: Limits;
}

/** Writes each `aff` once, however many share it, and bounds how much is repeated. */
export function affiliationWriter(limits: Limits, write: (aff: XmlElement) => string): (aff: XmlElement) => string {
  const markupOf = once(write);
  let [pairs, characters] = [0, 0];
  return (aff) => {
    characters += markupOf(aff).length;
    checkAffiliations(++pairs, characters, "The article", limits);
    return markupOf(aff);
  };
}

export const isMarkedPublished = ({ written }: XmlElement): boolean =>
  /[ep]pub/.test(written["pub-type"] ?? "") || /pub/.test(written["date-type"] ?? "");

/** The one date of ESciDoc and DSpace, which know only `pub-type`. */
export function issuedDateOf(jats: Search): XmlElement | undefined {
  const typed = (type: string): XmlElement | undefined =>
    jats.inArticle("pub-date").find(({ written }) => written["pub-type"]?.includes(type));
  return typed("epub") ?? typed("ppub");
}

/** Where the four records find things. DeepGreen's converters are style sheets, which read the JATS afresh. */
export class Source extends Search {
  readonly title: XmlElement | undefined = this.inArticle("title-group/article-title")[0];
  readonly subtitles = this.inArticle("title-group/subtitle").filter(
    ({ written }) => !written["content-type"]?.includes("running"),
  );
  readonly journalTitles = below(this.all("journal-meta"), "journal-title");
  readonly contributors = this.inArticle("contrib-group/contrib");
  readonly pageCount = this.inArticle("counts/page-count")[0]?.written.count;
  readonly publicationDates = this.inArticle("pub-date").filter(
    (date) => isMarkedPublished(date) || Object.keys(date.written).length === 0,
  );

  /** The whole text of the first element at a path in `article-meta`. */
  text(path: string): string {
    return wholeText(this.inArticle(path)[0]);
  }

  translations(name: string): XmlElement[] {
    return below(this.inArticle("title-group"), name);
  }

  /** The `xml:lang` of an element, or of the group that it is in. */
  ownLanguage(element: XmlElement): string | undefined {
    return element.written["xml:lang"] ?? this.parentOf(element)?.written["xml:lang"];
  }

  /** The language of an element, or else the article's, in three letters. */
  language(element?: XmlElement): string {
    const tag = (element && this.ownLanguage(element)) ?? this.root.written["xml:lang"] ?? "en";
    return terminologyCode(tag.split("-")[0] as string) ?? "eng";
  }

  /** The ISSNs that are marked as printed or electronic, in that order. */
  get typedIssns(): { kind: string; issn: string }[] {
    return ["p", "e"].flatMap((medium) =>
      this.inJournal("issn")
        .filter((issn) => mediumOf(issn) === medium)
        .map((issn) => ({ kind: `${medium}ISSN`, issn: wholeText(issn) })),
    );
  }

  /** A date with only a `date-type` is noticed but not read, which leaves just the default month. */
  get issued(): string {
    if (!this.inArticle("pub-date").some(isMarkedPublished)) return "1111-11-11";
    const parts = partsOf(issuedDateOf(this));
    return dateText({ ...parts, month: parts.month ?? "12" });
  }
}
