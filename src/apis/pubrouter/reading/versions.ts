import { quote } from "../../../model/violations.js";
import type { XmlElement } from "../../../packages/xml/element.js";
import { along, type Fault, first, ownText } from "./markup.js";

/** The short names, by the long ones. */
const VERSIONS = new Map([
  ["authors original", "AO"],
  ["submitted manuscript under review", "SMUR"],
  ["accepted manuscript", "AM"],
  ["proof", "P"],
  ["version of record", "VOR"],
  ["corrected version of record", "CVOR"],
  ["enhanced version of record", "EVOR"],
  ["corrected or enhanced version of record", "C/EVOR"],
]);

/** These are recognised, but leave the article without a version. */
export const isDraft = (version: string): boolean => version === "AO" || version === "SMUR";

const byShortName = (text: string): string | undefined =>
  [...VERSIONS.values()].find((name) => name === text.toUpperCase());

const byLongName = (text: string): string | undefined => VERSIONS.get(text.toLowerCase().replaceAll("-", " "));

export const byAnyName = (text: string): string | undefined =>
  text.toUpperCase() === "AAM" ? "AM" : (byShortName(text) ?? byLongName(text));

const VOCABULARIES = new Map([
  ["JAV", { read: byShortName, example: 'a short name, such as "AM" or "VoR"' }],
  ["NISO-RP-8-2008", { read: byLongName, example: 'a long name, such as "Version of Record"' }],
]);

function versionIn(element: XmlElement, faults: Fault[]): string | undefined {
  const { vocab, "article-version-type": type } = element.written;
  if (!type) return byAnyName(ownText(element));
  if (!vocab) return byShortName(type);
  const vocabulary = VOCABULARIES.get(vocab);
  const version = vocabulary?.read(type);
  if (vocabulary && !version) {
    const why = `the article-version-type ${quote(type)} is not known under vocab="${vocab}". Use ${vocabulary.example}`;
    faults.push({ topic: "markup", kind: "unknown-version", at: element, why });
  }
  return version;
}

/** The version that the file itself states. */
export function readVersion(article: XmlElement, meta: XmlElement | undefined, faults: Fault[]): string | undefined {
  const plain = first(meta, "article-version");
  let version: string | undefined;
  for (const element of plain ? [plain] : along(meta, "article-version-alternatives/article-version")) {
    version ??= versionIn(element, faults);
  }
  version ??= byAnyName(article.written["specific-use"] ?? "");
  return version && !isDraft(version) ? version : undefined;
}
