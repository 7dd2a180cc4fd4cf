import { type Finding, InputError } from "../model/errors.js";
import type { JatsArticle } from "../model/jats-article.js";
import type { Limits } from "../model/limits.js";
import { faultAt } from "../text/decode.js";
import { holdsMetadata, readArticle } from "./jats/article.js";
import { childOf, childrenOf } from "./xml/element.js";
import { parseXml, type XmlDocument } from "./xml/parse.js";

export interface XmlFile extends Omit<XmlDocument, "unknownEntities"> {
  name: string;
  /** The first bytes. */
  head: Uint8Array;
  /** What is wrong with the file, but costs nothing that we read. */
  issues: Finding[];
  /** Set by `articleIn`. If there are faults, it is what could be recovered. */
  article?: JatsArticle;
}

/** How much of a file is looked at to tell its kind, and to find its root. */
export const HEAD_BYTES = 64 * 1024;

/** What a JATS or NLM file, of any version, says about its article. */
export function readJats(bytes: Uint8Array, name: string, limits: Limits): JatsArticle {
  const file = readXmlFile(bytes, name, limits);
  refuseFaults(file);
  const article = articleIn(file, limits);
  if (article) return article;
  throw new InputError({
    kind: "not-jats",
    message: `${name} is not JATS: its root is <${file.root}>. Send a file whose root is <article>.`,
    file: name,
  });
}

/** Other formats whose root is `article`, with what shows each in a namespace, a DOCTYPE or a child of the root. */
const OTHER_FORMATS = {
  "Elsevier's own format": /elsevier\.com|\/\/ES\/\/|<item-info>|<ce:/,
  "the Royal Society of Chemistry's own format": /rsc\.org|\bRSC|<art-(admin|front|body)>/,
  DocBook: /docbook/i,
};

/** The one thing to be said of an `article` that is in some other format than JATS. */
export function otherFormatOf({ name, tree, doctype = "" }: XmlFile): Finding | undefined {
  if (tree?.name !== "article" || childOf(tree, "front")) return undefined;
  const signs = [doctype, ...Object.values(tree.written), ...childrenOf(tree).map(({ tag }) => `<${tag}>`)].join(" ");
  const format = Object.entries(OTHER_FORMATS).find(([, sign]) => sign.test(signs))?.[0];
  const message = `${name} is not JATS: its root is <article>, but it is in ${format}. Send the article as JATS, with <front> and <article-meta>.`;
  return format ? { kind: "not-jats", message, file: name, line: tree.line } : undefined;
}

export function refuseFaults(file: XmlFile): void {
  const fault = otherFormatOf(file);
  if (fault || file.faults.length > 0) throw new InputError(fault ?? file.faults);
}

/** PubMed Central wraps its downloads in a set, even of one article. */
export function isArticleRoot(root: string | undefined): boolean {
  return root === "article" || root === "pmc-articleset";
}

/** Parses a file for all its readers. It throws only when a limit is passed. */
export function readXmlFile(bytes: Uint8Array, name: string, limits: Limits): XmlFile {
  const { faults, unknownEntities, ...facts } = parseXml(bytes, name, limits, holdsMetadata);
  const file: XmlFile = {
    ...facts,
    name,
    head: bytes.subarray(0, HEAD_BYTES),
    faults: faults.map((fault) => ({ ...fault, file: name })),
    issues: [],
  };
  const at = (kind: string, line: number, cause: string): Finding => ({
    ...faultAt(kind, name, line, cause),
    file: name,
  });
  const space = facts.liberties.find(({ kind }) => kind === "space-before-declaration");
  if (space)
    file.issues.push(
      at("malformed-xml", space.line, "strict XML parsers refuse white space before the declaration. Remove it"),
    );

  // An unknown entity stays in the text as it is written, so the metadata shows whether it spoils anything.
  const mayBeRead = unknownEntities.some(({ within }) => within);
  const metadata = mayBeRead ? JSON.stringify(articleIn({ ...file }, limits)?.metadata ?? {}) : "";
  for (const { entity, line, within, cause } of unknownEntities) {
    const isRead = within && (within.name === "email" || metadata.includes(`&${entity};`));
    (isRead ? file.faults : file.issues).push(at("unknown-entity", line, cause));
  }
  return file;
}

/** The article in a parsed file, which is read once. It throws only when a limit is passed. */
export function articleIn(file: XmlFile, limits: Limits): JatsArticle | undefined {
  const { name, tree } = file;
  if (file.article || !tree || !isArticleRoot(tree.name)) return file.article;
  const [first, second] = tree.name === "article" ? [tree] : childrenOf(tree, "article");
  if (!first) return undefined;
  const article = readArticle(first, name, limits);
  if (second) {
    const message = `${name} holds several articles, and only the first was read. Send each in a deposit of its own.`;
    article.doubts.push({ kind: "several-articles", message, line: second.line });
  }
  file.article = { ...article, doubts: [...file.issues, ...article.doubts.map((doubt) => ({ ...doubt, file: name }))] };
  return file.article;
}
