import { type Finding, InputError } from "../model/errors.js";
import type { JatsArticle } from "../model/jats-article.js";
import type { Limits } from "../model/limits.js";
import { holdsMetadata, readArticle } from "./jats/article.js";
import { childrenOf } from "./xml/element.js";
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

/** How much of an XML file is looked at to find its root. */
export const HEAD_BYTES = 64 * 1024;

/** What a JATS or NLM file, of any version, says about its article. */
export function readJats(bytes: Uint8Array, name: string, limits: Limits): JatsArticle {
  const file = readXmlFile(bytes, name, limits);
  if (file.faults.length > 0) throw new InputError(file.faults);
  const article = articleIn(file, limits);
  if (article) return article;
  throw new InputError({
    message: `${name} is not JATS: its root is <${file.root}>. Send a file whose root is <article>.`,
    file: name,
  });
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
  const at = (line: number, cause: string): Finding => ({
    message: `${name}, line ${line}: ${cause}.`,
    file: name,
    line,
  });
  const space = facts.liberties.find(({ kind }) => kind === "space-before-declaration");
  if (space)
    file.issues.push(at(space.line, "strict XML parsers refuse white space before the declaration. Remove it"));

  // An unknown entity stays in the text as it is written, so the metadata shows whether it spoils anything.
  const mayBeRead = unknownEntities.some(({ within }) => within);
  const metadata = mayBeRead ? JSON.stringify(articleIn({ ...file }, limits)?.metadata ?? {}) : "";
  for (const { entity, line, within, cause } of unknownEntities) {
    const isRead = within && (within.name === "email" || metadata.includes(`&${entity};`));
    (isRead ? file.faults : file.issues).push(at(line, cause));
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
    article.doubts.push({ message, line: second.line });
  }
  file.article = { ...article, doubts: [...file.issues, ...article.doubts.map((doubt) => ({ ...doubt, file: name }))] };
  return file.article;
}
