// What the four records have in common. DeepGreen's converters are style sheets, which read the JATS afresh.
import { checkAffiliations, type Limits } from "../../../model/limits.js";
import { monthNamed } from "../../../model/time.js";
import { findAll, type XmlElement, type XmlNode } from "../../../packages/xml/element.js";
import { terminologyCode } from "../language.js";
import { at, having, type Search, wholeText } from "../reader/search.js";

export interface RecordedFile {
  name: string;
  md5?: string;
}

export interface Conversion {
  /** Whether there is a personal name anywhere in the file. */
  namesAnyone: boolean;
  jats: Search;
  /** The package's entries, without its XML. */
  files: RecordedFile[];
  time?: number;
  limits: Limits;
}

/** Writes each `aff` once, however many share it, and bounds how much is repeated. */
export function affiliationWriter(
  { limits }: Conversion,
  write: (aff: XmlElement) => string,
): (affs: XmlElement[]) => string[] {
  const known = new Map<XmlElement, string>();
  let [pairs, characters] = [0, 0];
  return (affs) =>
    affs.map((aff) => {
      const markup = known.get(aff) ?? write(aff);
      known.set(aff, markup);
      characters += markup.length;
      checkAffiliations(++pairs, characters, "The article", limits);
      return markup;
    });
}

export const inArticle = (jats: Search, path: string): XmlElement[] => jats.find(`article-meta/${path}`);
export const inJournal = (jats: Search, path: string): XmlElement[] => jats.find(`journal-meta/${path}`);

/** The outermost elements of a name, at any depth below any of `parents`. */
export const below = (parents: XmlElement[], name: string): XmlElement[] =>
  parents.flatMap((parent) => findAll(parent, [name]));

export const tidy = (text: string): string => text.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, "");

/** The whole text on one line; undefined if there is no element. */
export const lineOf = (element: XmlElement | undefined): string | undefined => element && tidy(wholeText(element));

/** The runs of an element's own text, between its child elements. */
export function ownTexts(element: XmlElement | undefined): string[] {
  const runs = [""];
  for (const child of element?.children ?? []) {
    if (typeof child === "string") runs[runs.length - 1] += child;
    else runs.push("");
  }
  return runs.filter(Boolean);
}

export const firstText = (element: XmlElement | undefined): string => ownTexts(element)[0] ?? "";

export const contributorsOf = (jats: Search): XmlElement[] => inArticle(jats, "contrib-group/contrib");
export const journalTitlesOf = (jats: Search): XmlElement[] => below(jats.all("journal-meta"), "journal-title");
export const titleOf = (jats: Search): XmlElement | undefined => inArticle(jats, "title-group/article-title")[0];
export const articleIds = (jats: Search, type: string): XmlElement[] =>
  having(inArticle(jats, "article-id"), "pub-id-type", type);
export const pageCountOf = (jats: Search): string | undefined => inArticle(jats, "counts/page-count")[0]?.written.count;

export const isEditor = ({ written }: XmlElement): boolean =>
  ["editor", "guest-editor"].includes(written["contrib-type"] ?? "");

export const orcidsOf = (contrib: XmlElement): XmlElement[] =>
  having(at(contrib, "contrib-id"), "contrib-id-type", "orcid");

export const subtitlesOf = (jats: Search): XmlElement[] =>
  inArticle(jats, "title-group/subtitle").filter(({ written }) => !written["content-type"]?.includes("running"));

export const translationsOf = (jats: Search, name: string): XmlElement[] => below(inArticle(jats, "title-group"), name);

/** The `xml:lang` of an element, or of the group that it is in. */
export const ownLanguage = (jats: Search, element: XmlElement): string | undefined =>
  element.written["xml:lang"] ?? jats.parentOf(element)?.written["xml:lang"];

/** The language of an element, or else the article's, in three letters. */
export function languageOf(jats: Search, element?: XmlElement): string {
  const tag = (element && ownLanguage(jats, element)) ?? jats.root.written["xml:lang"] ?? "en";
  return terminologyCode(tag.split("-")[0] as string) ?? "eng";
}

export function mediumOf({ written }: XmlElement): "p" | "e" | undefined {
  if (written["pub-type"] === "epub" || written["publication-format"] === "electronic") return "e";
  return written["pub-type"] === "ppub" || written["publication-format"] === "print" ? "p" : undefined;
}

/** The ISSNs that are marked as printed or electronic, in that order. */
export const typedIssns = (jats: Search): { kind: string; issn: string }[] =>
  ["p", "e"].flatMap((medium) =>
    inJournal(jats, "issn")
      .filter((issn) => mediumOf(issn) === medium)
      .map((issn) => ({ kind: `${medium}ISSN`, issn: wholeText(issn) })),
  );

export function partsOf(date: XmlElement | undefined): { year?: string; month?: string; day?: string } {
  const [year, month, day] = ["year", "month", "day"].map((name) => lineOf(at(date, name)[0]) || undefined);
  return { year, month: month && `${monthNamed(month) || month}`.padStart(2, "0"), day: day?.padStart(2, "0") };
}

export const dateText = ({ year = "", month, day }: ReturnType<typeof partsOf>): string =>
  [year, ...(month ? [month, ...(day ? [day] : [])] : [])].join("-");

export const isMarkedPublished = ({ written }: XmlElement): boolean =>
  /[ep]pub/.test(written["pub-type"] ?? "") || /pub/.test(written["date-type"] ?? "");

export const publicationDatesOf = (jats: Search): XmlElement[] =>
  inArticle(jats, "pub-date").filter((date) => isMarkedPublished(date) || Object.keys(date.written).length === 0);

/** The one date of ESciDoc and DSpace, which know only `pub-type`. */
export function issuedDateOf(jats: Search): XmlElement | undefined {
  const typed = (type: string): XmlElement | undefined =>
    inArticle(jats, "pub-date").find(({ written }) => written["pub-type"]?.includes(type));
  return typed("epub") ?? typed("ppub");
}

/** A date with only a `date-type` is noticed but not read, which leaves just the default month. */
export function issuedText(jats: Search): string {
  if (!inArticle(jats, "pub-date").some(isMarkedPublished)) return "1111-11-11";
  const parts = partsOf(issuedDateOf(jats));
  return dateText({ ...parts, month: parts.month ?? "12" });
}

/** An abstract as OPUS and MODS have it. */
export function spacedAbstract(abstract: XmlElement): string {
  if (below([abstract], "sub").length > 0) return wholeText(abstract);
  const piecesOf = (parent: XmlElement): string =>
    parent.children.reduce<string>((text, child) => text + piece(child, parent), "");
  const piece = (child: XmlNode, parent: XmlElement): string => {
    if (typeof child === "string") return tidy(child) && `${tidy(child)} `;
    if (child.name === "tex-math") return "";
    if (child.name !== "math" && child.name !== "title") return piecesOf(child);
    const line = tidy(wholeText(child));
    if (child.name === "math") return line;
    if (line === "Abstract") return "";
    return parent === abstract ? line : `\n${line}\n`;
  };
  return piecesOf(abstract);
}
