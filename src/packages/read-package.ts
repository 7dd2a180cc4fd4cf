import { type Finding, InputError } from "../model/errors.js";
import type { JatsArticle } from "../model/jats-article.js";
import { LimitError, type Limits } from "../model/limits.js";
import { pause } from "../model/pause.js";
import { listed } from "../text/phrases.js";
import {
  articleIn,
  HEAD_BYTES,
  isArticleRoot,
  otherFormatOf,
  readXmlFile,
  refuseFaults,
  type XmlFile,
} from "./read-jats.js";
import { decodeLeniently, recodedFrom } from "./xml/decode.js";
import { readProlog } from "./xml/prolog.js";
import { readDirectory } from "./zip/directory.js";
import type { PackedFile } from "./zip/format.js";
import { isLitter, isXml } from "./zip/names.js";
import { unpack, verify } from "./zip/unpack.js";

export type { XmlFile };

export interface PackageContents {
  /** Every file's name, in archive order. */
  entries: string[];
  /** Without the files that macOS and Windows add unasked. */
  files: { name: string; size: number }[];
  /** Every *.xml and *.nxml file, in archive order. Only the first article has been read, and some are not parsed. */
  xml: XmlFile[];
  issues: Finding[];
  /**
   * A member of `xml`, parsed if it has not been. Past `xml_bytes` for the whole package, it has a fault instead.
   * With `asDeclared`, UTF-8 under another label is read in that encoding, into a file of its own.
   */
  parse(file: XmlFile, options?: { asDeclared?: boolean }): Promise<XmlFile>;
}

/** How much XML, apart from the article, is checked for faults in one package. Of the rest only the roots are read. */
const OTHER_XML_BYTES = 2 * 1024 * 1024;
/** After this many XML files, a root is sought only in the first `SHORT_HEAD_BYTES`. */
const LONG_HEADS = 200;
const SHORT_HEAD_BYTES = 1024;
/** About a twentieth of a second's inflating. */
const BYTES_BETWEEN_PAUSES = 16 * 1024 * 1024;
/** What looking at an entry costs, however small it is. */
const ENTRY_BYTES = 16 * 1024;
/** How many times longer parsing takes than inflating. */
const PARSING_COST = 20;

/** Verifies every entry of a zip and reads its first article. It throws only if the zip itself is unusable. */
export async function readPackage(bytes: Uint8Array, name: string, limits: Limits): Promise<PackageContents> {
  const entries = readDirectory(bytes, name, limits);
  const xml: XmlFile[] = [];
  const unparsed = new Map<XmlFile, PackedFile>();
  let budget = limits.xml_bytes + OTHER_XML_BYTES;

  let sincePause = 0;
  async function pauseIfDue(): Promise<void> {
    if (sincePause < BYTES_BETWEEN_PAUSES) return;
    sincePause = 0;
    await pause();
  }

  async function parse(file: XmlFile, content?: Uint8Array): Promise<XmlFile> {
    const entry = unparsed.get(file);
    if (!entry) return file;
    unparsed.delete(file);
    try {
      if (entry.size > Math.min(budget, limits.xml_bytes)) {
        const what = entry.size > limits.xml_bytes ? `${file.name} is too large` : `${name} holds too much XML`;
        throw new LimitError(what, "xml_bytes", limits);
      }
      budget -= entry.size;
      Object.assign(file, readXmlFile(content ?? (await unpack(entry, name)), file.name, limits));
      sincePause += entry.size * PARSING_COST;
      await pauseIfDue();
      return file;
    } catch (error) {
      return withLimitFault(file, error);
    }
  }

  let allowance = OTHER_XML_BYTES;
  let hasArticle = false;
  for (const entry of entries) {
    await pauseIfDue();
    sincePause += entry.size + ENTRY_BYTES;
    if (isLitter(entry.name) || !isXml(entry.name)) {
      await verify(entry, name);
      continue;
    }
    const { file, content, mayComeLater } = await glimpse(
      entry,
      name,
      xml.length < LONG_HEADS ? HEAD_BYTES : SHORT_HEAD_BYTES,
    );
    xml.push(file);
    unparsed.set(file, entry);
    if (!hasArticle && (isArticleRoot(file.root) || mayComeLater)) {
      await parse(file, content);
      try {
        articleIn(file, limits);
      } catch (error) {
        withLimitFault(file, error);
      }
      hasArticle = isArticle(file);
    } else if (entry.size <= allowance) {
      allowance -= entry.size;
      await parse(file, content);
    }
  }
  const files = entries.filter((entry) => !isLitter(entry.name)).map(({ name, size }) => ({ name, size }));
  const names = entries.map((entry) => entry.name);
  return {
    ...{ entries: names, files, xml, issues: issuesOf(names, xml, name) },
    async parse(file, { asDeclared = false } = {}) {
      const { liberties } = await parse(file);
      const label = liberties.find(({ kind }) => kind === "legacy-read-otherwise")?.what;
      if (!asDeclared || !label) return file;
      const content = await unpack(entries[names.indexOf(file.name)] as PackedFile, name);
      return { ...readXmlFile(recodedFrom(label, content), file.name, limits), head: file.head };
    },
  };
}

/** A limit counts against a file that is, or may be, an article. Other XML may be as large and deep as it likes. */
function withLimitFault(file: XmlFile, error: unknown): XmlFile {
  if (!(error instanceof LimitError)) throw error;
  if (!file.root || isArticleRoot(file.root)) file.faults.push({ ...(error.findings[0] as Finding), file: file.name });
  return file;
}

/** The package's first article. Throws if there is none, or if it has faults. */
export function articleOf({ files, xml }: PackageContents, name: string): XmlFile & { article: JatsArticle } {
  const file = xml.find(isArticle) ?? xml.find(otherFormatOf);
  if (file) refuseFaults(file);
  if (file?.article) return { ...file, article: file.article };
  const roots = new Map(xml.map(({ name, root }) => [name, root]));
  const found = files.map(({ name }) => (roots.get(name) ? `${name} (root <${roots.get(name)}>)` : name));
  const message = `${name}: no JATS file. ${found.length > 0 ? `Found ${listOf(found)}` : "The zip holds no files"}; FilesAndJATS needs an *.xml file whose root is <article>.`;
  const unreadable = xml.filter(({ root }) => !root).flatMap(({ faults }) => faults);
  throw new InputError([{ kind: "no-jats", message }, ...unreadable.slice(0, 10)]);
}

/** An article that passed a limit has a root and a fault, but nothing read from it. */
function isArticle(file: XmlFile): boolean {
  const { article, root, faults } = file;
  return (article !== undefined || (isArticleRoot(root) && faults.length > 0)) && !otherFormatOf(file);
}

/** Verifies an entry and finds its root. `content` is given if it came in one piece, and so need not be inflated again. */
async function glimpse(entry: PackedFile, zipName: string, headBytes: number) {
  const head = new Uint8Array(Math.min(entry.size, headBytes));
  let content: Uint8Array | undefined;
  await verify(entry, zipName, (chunk, offset) => {
    if (chunk.length === entry.size) content = chunk;
    if (offset < head.length) head.set(chunk.subarray(0, head.length - offset), offset);
  });
  // Nearly always the root's tag ends within the first lines, and the rest need not be decoded.
  const start = decodeLeniently(head.subarray(0, 2 * SHORT_HEAD_BYTES));
  const early = readProlog(start);
  const text = early.root && start.includes(">", early.end) ? start : decodeLeniently(head);
  const { root, namespace, doctype, end } = text === start ? early : readProlog(text);
  const empty = { faults: [], issues: [], namedEntities: [], liberties: [] };
  const file: XmlFile = { name: entry.name, root, namespace, doctype, head, ...empty };
  const mayComeLater = !root && entry.size > head.length && /^(<[!?]|<?$)/.test(text.slice(end, end + 2));
  return { file, content, mayComeLater };
}

function issuesOf(names: string[], xml: XmlFile[], name: string): Finding[] {
  const litter = names.filter(isLitter);
  const folders = new Set(
    names.filter((path) => path.includes("/") && !isLitter(path)).map((path) => path.slice(0, path.indexOf("/") + 1)),
  );
  const article = xml.find(isArticle);
  const others = xml.filter((file) => file !== article && isArticleRoot(file.root) && !otherFormatOf(file));
  const issues: Finding[] = [];
  if (folders.size > 0) {
    issues.push({
      kind: "files-in-folders",
      message: `${name} has files in folders (${listOf([...folders])}). A package should be flat: zip the files, not their folder.`,
    });
  }
  if (litter.length > 0) {
    issues.push({
      kind: "system-files",
      message: `${name} holds system files, which were ignored: ${listOf(litter)}. They can be left out of the zip.`,
    });
  }
  if (article && others.length > 0) {
    const message = `${name} holds several articles: ${article.name} was read, and not ${listOf(others.map((other) => other.name))}. Send each in a deposit of its own.`;
    issues.push({ kind: "several-articles", message, file: article.name });
  }
  for (const file of xml) {
    const [fault] = [...file.faults, ...file.issues];
    if (fault && article && file !== article)
      issues.push({ ...fault, message: `${fault.message} This file is not the article that was read.` });
  }
  return issues;
}

function listOf(names: string[]): string {
  return listed(names.length > 6 ? [...names.slice(0, 5), `${names.length - 5} more`] : names);
}
