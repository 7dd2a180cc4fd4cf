import { append, groupBy } from "../model/group.js";
import { LimitError, type Limits } from "../model/limits.js";
import { baseName, folderOf, foldersOf, isLitter, isPdf } from "../packages/zip/names.js";
import { type Entry, holdsArticle, isArticle } from "./contents.js";
import { ownerFinder } from "./owners.js";
import type { SftpQuirk } from "./quirks.js";

export type Has = (quirk: SftpQuirk) => boolean;

/** The files that become one deposit. */
export interface Bundle {
  /** The XML file that decides its format. */
  leader: Entry;
  /** By their names in the package. */
  files: Map<string, Entry>;
  /** Those that others got too, since nothing says whose they are. */
  shared: string[];
}

export interface Dropped {
  entry: Entry;
  reason: string;
}

/** `why` completes a sentence that starts with the file's name. */
type Drop = (entry: Entry, why: string) => void;

/** The XML files around which deposits are made. */
function leadersOf(entries: Entry[], has: Has): Entry[] {
  const xml = entries.filter((entry) => entry.xml);
  if (has("sftp-one-article-per-folder")) {
    const first = new Map(xml.toReversed().map((entry) => [folderOf(entry.name), entry]));
    return xml.filter((entry) => foldersOf(entry.name).every((folder) => (first.get(folder) ?? entry) === entry));
  }
  const articles = entries.filter(holdsArticle);
  const own = new Set(articles.filter(isArticle).map(({ name }) => folderOf(name)));
  const above = new Set(articles.flatMap(({ name }) => foldersOf(name)));
  const withPdf = new Set(entries.filter(({ name }) => isPdf(name)).map(({ name }) => folderOf(name)));
  // A faulty article is to be refused, not taken for part of its neighbour.
  const wasMeant = ({ name, xml }: Entry): boolean =>
    !above.has(folderOf(name)) &&
    !foldersOf(name).some((folder) => own.has(folder)) &&
    (articles.length === 0 || !xml?.root || withPdf.has(folderOf(name)));
  return xml.filter((entry) => isArticle(entry) || wasMeant(entry));
}

/** Opens the zips that are articles. One that lies with an XML file is that file's supplement. */
function openInnerZips(entries: Entry[], has: Has, drop: Drop): Entry[] {
  if (!entries.some(({ inner }) => inner)) return entries;
  const leads = (entry: Entry): boolean => (has("sftp-one-article-per-folder") ? Boolean(entry.xml) : isArticle(entry));
  const taken = new Set(entries.filter(leads).map(({ name }) => folderOf(name)));
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  // The loop also meets the entries that it adds.
  for (const { name, inner } of byName.values()) {
    if (!inner || foldersOf(name).some((folder) => taken.has(folder))) continue;
    byName.delete(name);
    const folder = has("sftp-unpacks-one-inner-zip") ? folderOf(name) : `${name}/`;
    for (const file of inner) {
      const entry = { ...file, name: folder + file.name };
      const earlier = byName.get(entry.name);
      if (earlier) drop(earlier, `is overwritten by the one in ${name} (sftp-unpacks-one-inner-zip)`);
      byName.set(entry.name, entry);
      if (leads(entry)) taken.add(folderOf(entry.name));
    }
  }
  return [...byName.values()];
}

function gather(entries: Entry[], has: Has, drop: Drop, limits: Limits): Bundle[] {
  const leaders = leadersOf(entries, has);
  const members = new Map(leaders.map((leader) => [leader, { files: [] as Entry[], shared: [] as string[] }]));
  const directlyIn = groupBy(leaders, ({ name }) => folderOf(name));
  const below = new Map<string, Entry[]>();
  for (const leader of leaders) for (const folder of foldersOf(leader.name)) append(below, folder, leader);
  const finders = new Map([...directlyIn.values(), ...below.values()].map((some) => [some, ownerFinder(some)]));
  let [count, size] = [0, 0];
  for (const entry of leaders.length > 0 ? entries : []) {
    const nearest = (lists: Map<string, Entry[]>): Entry[] | undefined =>
      lists.get(foldersOf(entry.name).find((folder) => lists.has(folder)) ?? "");
    const neighbours = nearest(directlyIn);
    if (!neighbours && isLitter(entry.name)) continue;
    if (!neighbours && has("sftp-drops-files-outside-folder")) {
      drop(
        entry,
        "is dropped, because it is not in or below the folder of an XML file (sftp-drops-files-outside-folder)",
      );
      continue;
    }
    const known = members.has(entry) ? [entry] : finders.get(neighbours ?? nearest(below) ?? [])?.(entry.name);
    const owners = known ?? neighbours ?? [];
    if (owners.length === 0) drop(entry, "is left out, because nothing says which article it is for");
    count += owners.length;
    if (count > limits.zip_entries) throw new LimitError("Its articles have too many files", "zip_entries", limits);
    size += owners.length * entry.size;
    if (size > limits.inflated_bytes) throw new LimitError("Its articles are too large", "inflated_bytes", limits);
    for (const owner of owners) {
      members.get(owner)?.files.push(entry);
      if (!known && !isLitter(entry.name)) members.get(owner)?.shared.push(entry.name);
    }
  }
  return [...members].map(([leader, { files, shared }]) => {
    const top = foldersOf(leader.name).find((folder) => files.every(({ name }) => name.startsWith(folder))) ?? "";
    return { leader, shared, files: new Map(files.map((file) => [file.name.slice(top.length), file])) };
  });
}

function mergeSameNames(bundles: Bundle[], drop: Drop): Bundle[] {
  const byName = new Map<string, Bundle>();
  for (const bundle of bundles) {
    const first = byName.get(baseName(bundle.leader.name));
    if (!first) byName.set(baseName(bundle.leader.name), bundle);
    else {
      const why = `is lost, because its folder is merged with that of ${first.leader.name}, whose XML file has the same name (sftp-merges-same-names)`;
      for (const [name, file] of bundle.files) {
        if (first.files.has(name)) drop(file, why);
        else first.files.set(name, file);
      }
    }
  }
  return [...byName.values()];
}

/** Sorts an upload's files into deposits. */
export function split(uploaded: Entry[], has: Has, limits: Limits): { bundles: Bundle[]; dropped: Dropped[] } {
  const dropped: Dropped[] = [];
  const drop: Drop = (entry, why) => dropped.push({ entry, reason: `${entry.name} ${why}.` });
  function spared(entries: Entry[]): Entry[] {
    return entries.flatMap((entry) => {
      if (baseName(entry.name) !== "article_metadata.xml")
        return { ...entry, inner: entry.inner && spared(entry.inner) };
      drop(entry, "is deleted because of its name (sftp-deletes-article-metadata)");
      return [];
    });
  }
  const entries = has("sftp-deletes-article-metadata") ? spared(uploaded) : uploaded;
  const bundles = gather(openInnerZips(entries, has, drop), has, drop, limits);
  return { bundles: has("sftp-merges-same-names") ? mergeSameNames(bundles, drop) : bundles, dropped };
}
