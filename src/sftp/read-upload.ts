import type { Call } from "../apis/behaviour.js";
import { assemble as assembleDeposit } from "../apis/deposit.js";
import { EarlyReply } from "../apis/refusal.js";
import { causeOf } from "../apis/reply.js";
import { beginsAsZip, endsAsZip } from "../client/whole-zip.js";
import { InputError } from "../model/errors.js";
import { LimitError, type Limits } from "../model/limits.js";
import { filesAndJats } from "../model/services.js";
import { assemble, stored } from "../packages/zip/assemble.js";
import { readDirectory } from "../packages/zip/directory.js";
import { type PackedFile, STORED } from "../packages/zip/format.js";
import { baseName, isPdf, isXml, isZip } from "../packages/zip/names.js";
import type { Deposit } from "../router/state.js";
import { type Entry, examine, holdsArticle, isArticle } from "./contents.js";
import type { ArticleRecord, Findings } from "./records.js";
import { type Bundle, type Has, split } from "./split.js";
import { readTar } from "./tar.js";

/** A file, or a folder with its files by their paths in it. */
export type Source = { name: string; bytes: Uint8Array } | { name: string; files: Map<string, Uint8Array> };

export interface Reading extends Findings {
  articles: (ArticleRecord & { deposit?: Deposit })[];
}

const FILES_AND_RSC = "https://datahub.deepgreen.org/FilesAndRSC";
const MOST_FORECASTS = 10;
const SMALLEST_PIECE = 16_384;

const unknownFormat = ({ name }: Entry): string =>
  `${name} is refused with all its files: it has no NLM or JATS DOCTYPE, so the format is unknown (sftp-needs-doctype). Add one to the article, and keep other XML out of its folder and those above.`;

function messagesOf(error: unknown): string[] {
  if (error instanceof EarlyReply) return [causeOf(error.reply) ?? error.message];
  if (error instanceof InputError) return error.findings.map(({ message }) => message);
  throw error;
}

function filesOf(source: Source, has: Has, limits: Limits): PackedFile[] {
  // Uploads are mostly PDFs and pictures, which do not repay compression.
  const all = (files: Map<string, Uint8Array>): PackedFile[] => [...files].map(([name, bytes]) => stored(name, bytes));
  if ("files" in source) return all(source.files);
  const { name, bytes } = source;
  if (isXml(name)) return [stored(baseName(name), bytes)];
  if (!isZip(name)) {
    throw new InputError(`${name} is neither a zip nor XML. Send each article as a *.zip, or in a folder of its own.`);
  }
  const tar = has("sftp-unpacks-tar") ? readTar(bytes, name, limits) : undefined;
  return tar ? all(tar) : readDirectory(bytes, name, limits);
}

/** A client that is interrupted still closes the file, having written a piece or more. Only the content can show it. */
function looksCutShort({ data, method }: Entry): boolean {
  if (method !== STORED || data.length < SMALLEST_PIECE) return false;
  const text = (bytes: Uint8Array): string => String.fromCharCode(...bytes);
  if (text(data.subarray(0, 4)) === "%PDF") return !text(data.subarray(-1024)).includes("%%EOF");
  return beginsAsZip(data) && !endsAsZip(data);
}

/** The articles in a bundle that its deposit is not about. A copy of that one is no loss. */
function passengers({ files }: Bundle, read: Entry): Findings["lost"] {
  const differs = (entry: Entry): boolean =>
    entry.inner ? entry.inner.some(differs) : isArticle(entry) && entry.crc !== read.crc;
  return [...files.values()].filter(differs).map(({ name, inner }) => ({
    file: name,
    reason: inner
      ? `${name} holds another article, but stays unopened in the package of ${read.name}. Upload it by itself.`
      : `${name} is another article, but becomes only a file in the package of ${read.name} (sftp-one-article-per-folder). Give each its own zip.`,
  }));
}

/** What the real intake would lose, for a router that does not imitate all of it. */
function forecast(entries: Entry[], known: string[], limits: Limits): string[] {
  const { bundles, dropped } = split(entries, () => true, limits);
  const fates = [
    ...bundles.flatMap((bundle) => {
      if (!bundle.leader.xml?.declares) return unknownFormat(bundle.leader);
      const last = [...bundle.files.values()].findLast(isArticle) ?? bundle.leader;
      return passengers(bundle, last).map(({ reason }) => reason);
    }),
    ...dropped.map(({ reason }) => reason),
  ];
  const said = new Set(known);
  const fresh = fates.filter((fate) => !said.has(fate)).slice(0, MOST_FORECASTS);
  return fresh.map((fate) => `At the real DeepGreen, ${fate}`);
}

async function readBundle(bundle: Bundle, original: Uint8Array | undefined, name: string, has: Has, call: Call) {
  const { leader, files, shared } = bundle;
  const { sending } = call.behaviour;
  const article: Reading["articles"][number] = { file: leader.name, files: [...files.keys()], errors: [], issues: [] };
  try {
    if (has("sftp-needs-doctype") && !leader.xml?.declares) throw new InputError(unknownFormat(leader));
    const bytes = original ?? assemble([...files].map(([path, file]) => ({ ...file, name: path })));
    const { limits } = call.state;
    if (bytes.length > limits.package_bytes) throw new LimitError("The package is too large", "package_bytes", limits);
    const zip = { name, bytes };
    const format = leader.xml?.declares === "RSC" ? FILES_AND_RSC : filesAndJats.deepgreen;
    const opened = await sending.openPackage(zip, format, call);
    const deposit = { ...assembleDeposit({ content: { packaging_format: format }, metadata: {} }, opened, call), zip };
    const { errors, issues } = sending.assess(deposit, call);
    const losses = await sending.losses(deposit, call);
    const read = files.get(opened.articleFile ?? "") ?? leader;
    article.file = read.name;
    article.issues = [
      ...(article.files.some(isPdf) ? [] : ["It has no PDF, so repositories get no full text."]),
      ...[...files.values()]
        .filter(looksCutShort)
        .map(({ name }) => `${name} has no proper end, so its upload may have been interrupted. If so, send it again.`),
      ...shared.map((file) => `Nothing says which article ${file} is for, so each has a copy.`),
      ...[...errors, ...issues].map(({ message }) => message),
      ...losses.map(({ effect, cause, remedy }) => `${effect} ${cause} ${remedy}`),
    ];
    article.deposit = { received: deposit.received, zip: bytes, route: "ftp" };
    return { article, lost: passengers(bundle, read) };
  } catch (error) {
    return { article: { ...article, errors: messagesOf(error) }, lost: [] };
  }
}

/** Finds the articles in an upload, and reads each as DeepGreen's API would from `call.caller`. It stores nothing. */
export async function readUpload(source: Source, has: Has, call: Call): Promise<Reading> {
  const { name } = source;
  const { limits } = call.state;
  try {
    const entries = await examine(filesOf(source, has, limits), name, limits);
    const { bundles, dropped } = split(entries, has, limits);
    const reading: Reading = { errors: [], issues: [], lost: [], articles: [] };
    for (const { entry, reason } of dropped) {
      if (entry.xml && !holdsArticle(entry)) reading.issues.push(reason);
      else reading.lost.push({ file: entry.name, reason });
    }
    if (bundles.length === 0) reading.errors.push(`${name} holds no article. It needs a JATS file, named *.xml.`);

    const isSentAsZip = "bytes" in source && isZip(name) && source.bytes[0] === 0x50 && source.bytes[1] === 0x4b;
    for (const bundle of bundles) {
      const isWhole =
        bundle.files.size === entries.length &&
        entries.every(({ name, data }) => bundle.files.get(name)?.data === data);
      const original = isSentAsZip && isWhole ? source.bytes : undefined;
      const { article, lost } = await readBundle(bundle, original, name, has, call);
      reading.articles.push(article);
      reading.lost.push(...lost);
    }
    const said = [
      reading.issues,
      reading.lost.map(({ reason }) => reason),
      reading.articles.map(({ errors }) => errors),
    ];
    reading.issues.push(...forecast(entries, said.flat(2), limits));
    return reading;
  } catch (error) {
    return { errors: messagesOf(error), issues: [], lost: [], articles: [] };
  }
}
