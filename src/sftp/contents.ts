import { InputError } from "../model/errors.js";
import { LimitError, type Limits } from "../model/limits.js";
import { decodeLeniently } from "../packages/xml/decode.js";
import { readProlog } from "../packages/xml/prolog.js";
import { readDirectory } from "../packages/zip/directory.js";
import type { PackedFile } from "../packages/zip/format.js";
import { baseName, folderOf, foldersOf, isLitter, isXml, isZip } from "../packages/zip/names.js";
import { unpack } from "../packages/zip/unpack.js";

/** What the intake needs to know of an XML file. */
export interface XmlFacts {
  root?: string;
  /** The format that the real intake takes it for. */
  declares?: "JATS" | "RSC";
  /** The names that it links to, in lower case. */
  links: string[];
}

/** A file of an upload, under its path there. */
export interface Entry extends PackedFile {
  xml?: XmlFacts;
  /** What it holds, if it is a zip with an article in it. */
  inner?: Entry[];
}

const DEEPEST_ZIP = 3;

export const isArticle = ({ xml }: Entry): boolean => xml?.root === "article";

export const holdsArticle = (entry: Entry): boolean => isArticle(entry) || entry.inner !== undefined;

function factsOf(bytes: Uint8Array): XmlFacts {
  const text = decodeLeniently(bytes);
  const { root, end } = readProlog(text);
  const [doctype = ""] = /<!DOCTYPE[^>[]*/.exec(text.slice(0, end)) ?? [];
  const isJats = /NLM|JATS/.test(doctype) || text.includes("jats.nlm.nih.gov");
  const links = Array.from(text.matchAll(/href\s*=\s*["']([^"'<>]{1,300})["']/g), ([, href = ""]) => baseName(href));
  // Slices of the text would keep all of it in memory.
  return structuredClone({
    root,
    declares: isJats ? "JATS" : doctype.includes("RSC") ? "RSC" : undefined,
    links: links.map((name) => name.toLowerCase()),
  });
}

/** Looks into an upload's XML files and zips. The limits hold for all of its zips together. */
export function examine(files: PackedFile[], name: string, limits: Limits): Promise<Entry[]> {
  let [count, size] = [0, 0];
  async function inside(zip: PackedFile, depth: number, isSupplement: boolean): Promise<Entry[] | undefined> {
    try {
      const entries = await look(readDirectory(await unpack(zip, name), zip.name, limits), depth + 1);
      return entries.some(holdsArticle) ? entries : undefined;
    } catch (error) {
      // The router does not open a supplement, so it may be anything.
      if (error instanceof InputError && (isSupplement || !(error instanceof LimitError))) return undefined;
      throw error;
    }
  }
  async function look(some: PackedFile[], depth: number): Promise<Entry[]> {
    count += some.length;
    size += some.reduce((sum, file) => sum + file.size, 0);
    if (count > limits.zip_entries) throw new LimitError(`${name} has too many files`, "zip_entries", limits);
    if (size > limits.inflated_bytes) throw new LimitError(`${name} is too large unpacked`, "inflated_bytes", limits);
    const entries: Entry[] = some.map((file) => ({ ...file }));
    const withXml = new Set(some.filter((file) => isXml(file.name)).map((file) => folderOf(file.name)));
    for (const entry of entries.filter((one) => !isLitter(one.name))) {
      if (isXml(entry.name)) {
        entry.xml = entry.size > limits.xml_bytes ? { links: [] } : factsOf(await unpack(entry, name));
      } else if (isZip(entry.name) && depth < DEEPEST_ZIP && entry.size <= limits.package_bytes) {
        entry.inner = await inside(
          entry,
          depth,
          foldersOf(entry.name).some((folder) => withXml.has(folder)),
        );
      }
    }
    return entries;
  }
  return look(files, 0);
}
