import { type Finding, InputError } from "../model/errors.js";
import type { JatsArticle } from "../model/jats-article.js";
import { LimitError, type Limits } from "../model/limits.js";
import { isArticleRoot, readXmlFile, type XmlFile } from "./read-jats.js";
import { decodeLeniently } from "./xml/decode.js";
import { readProlog } from "./xml/prolog.js";
import { readDirectory } from "./zip/directory.js";
import type { PackedFile } from "./zip/format.js";
import { isLitter } from "./zip/names.js";
import { unpack, verify } from "./zip/unpack.js";

export type { XmlFile };

export interface PackageContents {
  /** Without the files that macOS and Windows add unasked. */
  files: { name: string; size: number }[];
  /** Every *.xml and *.nxml file, in archive order. */
  xml: XmlFile[];
  issues: Finding[];
}

/** How much of an XML file is looked at to find its root. */
const HEAD_BYTES = 64 * 1024;
/** How much XML, apart from articles, is checked for faults in one package. Of the rest only the roots are read. */
const OTHER_XML_BYTES = 2 * 1024 * 1024;

/** Verifies every entry of a zip and reads its XML. It throws only if the zip itself is unusable. */
export async function readPackage(bytes: Uint8Array, name: string, limits: Limits): Promise<PackageContents> {
  const entries = readDirectory(bytes, name, limits);
  const xml: XmlFile[] = [];
  let allowance = OTHER_XML_BYTES;
  for (const entry of entries) {
    if (isLitter(entry.name) || !/\.n?xml$/i.test(entry.name)) {
      await verify(entry, name);
      continue;
    }
    const { root, namespace, mayComeLater } = await peekAtRoot(entry, name);
    const glimpse: XmlFile = { name: entry.name, root, namespace, faults: [], namedEntities: [] };
    const mayBeArticle = isArticleRoot(root) || mayComeLater;
    if (!mayBeArticle && entry.size > allowance) {
      xml.push(glimpse);
      continue;
    }
    if (!mayBeArticle) allowance -= entry.size;
    try {
      if (entry.size > limits.xml_bytes) throw new LimitError(`${entry.name} is too large`, "xml_bytes", limits);
      xml.push(readXmlFile(await unpack(entry, name), entry.name, limits));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      xml.push(mayBeArticle ? { ...glimpse, faults: [{ message: error.message, file: entry.name }] } : glimpse);
    }
  }
  const files = entries.filter((entry) => !isLitter(entry.name)).map(({ name, size }) => ({ name, size }));
  return { files, xml, issues: issuesOf(entries, xml, name) };
}

/** The package's first article. Throws if there is none, or if it has faults. */
export function articleOf({ files, xml }: PackageContents, name: string): XmlFile & { article: JatsArticle } {
  const file = xml.find(isArticle);
  if (file?.faults.length) throw new InputError(file.faults);
  if (file?.article) return { ...file, article: file.article };
  const roots = new Map(xml.map(({ name, root }) => [name, root]));
  const found = files.map(({ name }) => (roots.get(name) ? `${name} (root <${roots.get(name)}>)` : name));
  const message = `${name}: no JATS file. ${found.length > 0 ? `Found ${listOf(found)}` : "The zip holds no files"}; FilesAndJATS needs an *.xml file whose root is <article>.`;
  const unreadable = xml.filter(({ root }) => !root).flatMap(({ faults }) => faults);
  throw new InputError([{ message }, ...unreadable.slice(0, 10)]);
}

/** An article that passed a limit has a root and a fault, but nothing read from it. */
function isArticle({ article, root, faults }: XmlFile): boolean {
  return article !== undefined || (isArticleRoot(root) && faults.length > 0);
}

/** Verifies an entry, keeping only its first bytes. */
async function peekAtRoot(entry: PackedFile, zipName: string) {
  const head = new Uint8Array(Math.min(entry.size, HEAD_BYTES));
  await verify(entry, zipName, (chunk, offset) => {
    if (offset < head.length) head.set(chunk.subarray(0, head.length - offset), offset);
  });
  const text = decodeLeniently(head);
  const { root, namespace, end } = readProlog(text);
  return {
    root,
    namespace,
    mayComeLater: !root && entry.size > head.length && /^(<[!?]|<?$)/.test(text.slice(end, end + 2)),
  };
}

function issuesOf(entries: PackedFile[], xml: XmlFile[], name: string): Finding[] {
  const names = entries.map((entry) => entry.name);
  const litter = names.filter(isLitter);
  const folders = new Set(
    names.filter((path) => path.includes("/") && !isLitter(path)).map((path) => path.slice(0, path.indexOf("/") + 1)),
  );
  const [article, ...others] = xml.filter(isArticle);
  const issues: Finding[] = [];
  if (folders.size > 0) {
    issues.push({
      message: `${name} has files in folders (${listOf([...folders])}). A package should be flat: zip the files, not their folder.`,
    });
  }
  if (litter.length > 0) {
    issues.push({
      message: `${name} holds system files, which were ignored: ${listOf(litter)}. They can be left out of the zip.`,
    });
  }
  if (article && others.length > 0) {
    const message = `${name} holds several articles: ${article.name} was read, and not ${listOf(others.map((other) => other.name))}. Send each in a deposit of its own.`;
    issues.push({ message, file: article.name });
  }
  for (const file of xml) {
    const [fault] = file.faults;
    if (fault && article && file !== article)
      issues.push({ ...fault, message: `${fault.message} This file is not the article that was read.` });
  }
  return issues;
}

function listOf(names: string[]): string {
  const shown = names.length > 6 ? [...names.slice(0, 5), `${names.length - 5} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}
