import { type Finding, InputError } from "../model/errors.js";
import type { JatsArticle } from "../model/jats-article.js";
import { LimitError, type Limits } from "../model/limits.js";
import { holdsMetadata, readArticle } from "./jats/article.js";
import { childrenOf } from "./xml/element.js";
import { parseXml, type XmlDocument } from "./xml/parse.js";

export interface XmlFile {
  name: string;
  /** The local name of the root element. */
  root?: string;
  /** The namespace of the root element. */
  namespace?: string;
  /** Why the file is not well-formed, or cannot be decoded. */
  faults: Finding[];
  /** The first few entities that are used, but neither built into XML nor declared in the file. */
  namedEntities: XmlDocument["namedEntities"];
  /** Present if the file holds an article. If there are faults, it is what could be recovered. */
  article?: JatsArticle;
}

/** What a JATS or NLM file, of any version, says about its article. */
export function readJats(bytes: Uint8Array, name: string, limits: Limits): JatsArticle {
  const { root, faults, article } = readXmlFile(bytes, name, limits);
  if (faults.length > 0) throw new InputError(faults);
  if (article) return article;
  throw new InputError({
    message: `${name} is not JATS: its root is <${root}>. Send a file whose root is <article>.`,
    file: name,
  });
}

/** PubMed Central wraps its downloads in a set, even of one article. */
export function isArticleRoot(root: string | undefined): boolean {
  return root === "article" || root === "pmc-articleset";
}

/** Like `readJats`, but it throws only when a limit is passed. */
export function readXmlFile(bytes: Uint8Array, name: string, limits: Limits): XmlFile {
  const { tree, faults, ...facts } = parseXml(bytes, name, limits, holdsMetadata);
  const inFile = (finding: Finding): Finding => ({ ...finding, file: name });
  const file: XmlFile = { name, ...facts, faults: faults.map(inFile) };
  if (!tree || !isArticleRoot(tree.name)) return file;
  const [first, second] = tree.name === "article" ? [tree] : childrenOf(tree, "article");
  if (!first) return file;
  const article = readArticle(first);
  if (affiliationCharacters(article) > limits.json_bytes) {
    throw new LimitError(`${name} is too large once each person has their affiliations`, "json_bytes", limits);
  }
  if (second) {
    const message = `${name} holds several articles, and only the first was read. Send each in a deposit of its own.`;
    article.doubts.push({ message, line: second.line });
  }
  return { ...file, article: { ...article, doubts: article.doubts.map(inFile) } };
}

/** JATS states an affiliation once, but a notification repeats it for everyone who has it. */
function affiliationCharacters({ metadata: { author = [], contributor = [] } }: JatsArticle): number {
  const all = [...author, ...contributor].flatMap(({ affiliations = [] }) => affiliations);
  return all.reduce((sum, { raw = "" }) => sum + raw.length, 0);
}
