import { isObject, objectsAt } from "../apis/structure.js";
import { HEAD_BYTES, isArticleRoot } from "../packages/read-jats.js";
import { decodeLeniently } from "../packages/xml/decode.js";
import { readProlog } from "../packages/xml/prolog.js";

export interface NamedFile {
  /** A path with forward slashes, or just a name. */
  name: string;
  bytes: Uint8Array;
}

export type FileKind = "zip" | "xml" | "notification" | "list" | "other";

/** What is known of a file without keeping its bytes. */
export interface Recognised {
  name: string;
  kind: FileKind;
  /** Whether it is JSON that has `content.packaging_format`, and so expects a package. */
  namesFormat?: boolean;
  /** What it seems to be, if it is hardly meant as a deposit. */
  stranger?: string;
}

/** Nearly always this much is enough, and it is much less to decode. */
const SHORT_HEAD_BYTES = 1024;

function fromHead(bytes: Uint8Array, find: (text: string) => string | undefined): string | undefined {
  const within = (length: number): string | undefined => find(decodeLeniently(bytes.subarray(0, length)));
  return within(SHORT_HEAD_BYTES) ?? within(HEAD_BYTES);
}

const KINDS_BY_ENDING: Record<string, FileKind> = { zip: "zip", xml: "xml", nxml: "xml", json: "notification" };
/** Formats that are zips inside. */
const DOCUMENT = /\.(docx|xlsx|xlsm|pptx|od[tsp]|epub|jar|npz|kmz|pages|numbers|key)$/i;
const NOTIFICATION_KEYS = ["metadata", "content", "links", "event", "provider", "embargo", "notification"];

/** The path without the ending of its last part. */
export const stemOf = (name: string): string => name.replace(/(?<=[^/])\.[^./]*$/, "");

function kindByEnding(name: string): FileKind | undefined {
  const ending = name.slice(stemOf(name).length + 1).toLowerCase();
  return Object.hasOwn(KINDS_BY_ENDING, ending) ? KINDS_BY_ENDING[ending] : undefined;
}

/** The content decides. The ending counts only for a damaged file, so that the right reader gets to explain it. */
export function kindOf({ name, bytes }: NamedFile): FileKind {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] ?? 0) < 8) return "zip";
  const opening = fromHead(bytes, (text) => /\S/.exec(text)?.[0]);
  if (opening === "<") return "xml";
  if (opening === "[") return "list";
  return opening === "{" ? "notification" : (kindByEnding(name) ?? "other");
}

/** The value in a JSON file, if it has one. Saying what is wrong with it is left to the router. */
export function peekAtJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decodeLeniently(bytes).trim());
  } catch {
    return undefined;
  }
}

function recogniseJson({ name, bytes }: NamedFile, kind: FileKind): Recognised {
  const value = peekAtJson(bytes);
  if (value === undefined) {
    const text = decodeLeniently(bytes);
    const isMeant = kindByEnding(name) !== undefined || /"(metadata|packaging_format)"/.test(text);
    return { name, kind, namesFormat: text.includes("packaging_format"), stranger: isMeant ? undefined : "not JSON" };
  }
  const hasKnownKey = (item: unknown): boolean => isObject(item) && NOTIFICATION_KEYS.some((key) => key in item);
  return {
    name,
    kind,
    namesFormat: objectsAt(value, "content").some((content) => content.packaging_format),
    stranger: [value].flat().some(hasKnownKey) ? undefined : "JSON, but no notification",
  };
}

/** Only for JSON does it need more of the file than the first `HEAD_BYTES`. */
export function recognise(file: NamedFile): Recognised {
  const { name, bytes } = file;
  const kind = kindOf(file);
  if (kind === "other") return { name, kind, stranger: "not a zip, XML or JSON" };
  if (kind === "zip") return { name, kind, stranger: DOCUMENT.test(name) ? "a document" : undefined };
  if (kind !== "xml") return recogniseJson(file, kind);
  // A name that the end of the head cuts short is not the root's.
  const root = fromHead(bytes, (text) => readProlog(text.replace(/<[^<>\s]*$/, "")).root);
  // A saved error page under the name article.zip is a fault to report, not a file to pass over.
  const ending = kindByEnding(name);
  const isMeant = isArticleRoot(root) || (ending !== undefined && (ending !== "xml" || !root || root === "html"));
  return { name, kind, stranger: isMeant ? undefined : "XML, but not JATS" };
}
