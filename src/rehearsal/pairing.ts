import { groupBy } from "../model/group.js";
import { baseName, folderOf } from "../packages/zip/names.js";
import { type Recognised, stemOf } from "./recognise.js";

/** The files of one deposit. It has at least one. */
export interface Pairing<File> {
  json?: File;
  /** A zip, or a JATS file that is to be put in one. */
  content?: File;
  /** Why the two are together, or why one that seems to need a partner has none. */
  note?: string;
}

const only = <Item>(items: Item[]): Item | undefined => (items.length === 1 ? items[0] : undefined);

/**
 * Sorts files into deposits, in the order given. `together` says that the user chose these very files, not a folder.
 */
export function pairUp<File extends Recognised>(files: File[], together: boolean): Pairing<File>[] {
  const pairings = new Map<File, Pairing<File>>();

  /** Joins a group's only free JSON to its only free package. Bare JATS goes only with JSON that asks for a package. */
  function join(group: File[], mustNameFormat: boolean, because: string): void {
    const free = group.filter((file) => !pairings.has(file));
    const json = only(
      free.filter(({ kind, namesFormat }) => kind === "notification" && (namesFormat || !mustNameFormat)),
    );
    const zips = free.filter(({ kind }) => kind === "zip");
    const content = only(zips.length === 0 && json?.namesFormat ? free.filter(({ kind }) => kind === "xml") : zips);
    if (!json || !content) return;
    const note = `${baseName(json.name)} goes with ${baseName(content.name)}, because ${because}.`;
    const pairing = { json, content, note };
    pairings.set(json, pairing).set(content, pairing);
  }

  const asksForIt = "it names a packaging format and there is no other package for it";
  if (together && files.length === 2) join(files, false, "the two were given together");
  for (const group of groupBy(files, ({ name }) => stemOf(name)).values())
    join(group, false, "they have the same name");
  for (const group of groupBy(files, ({ name }) => folderOf(name)).values()) join(group, true, asksForIt);
  if (together) join(files, true, asksForIt);

  function alone(file: File): Pairing<File> {
    if (file.kind !== "notification" && file.kind !== "list") return { content: file };
    if (!file.namesFormat) return { json: file };
    const name = baseName(file.name);
    const note = `${name} names a packaging format, but no one package goes with it. Give just the two files together, or call the package ${stemOf(name)}.zip.`;
    return { json: file, note };
  }
  return [...new Set(files.map((file) => pairings.get(file) ?? alone(file)))];
}
