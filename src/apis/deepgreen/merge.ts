import type { Funding, Identifier, Metadata, Person } from "../../model/metadata.js";
import { unlessEmpty } from "../../model/prune.js";

const keyOf = ({ type, id }: Identifier): string => `${type}\0${id}`;

/** The first's members, even empty texts, and the second's where it has none. */
function filled<T extends object>(first: T | undefined, second: T | undefined): T {
  const all = { ...second } as T;
  for (const key in first) if (first[key] !== undefined) all[key] = first[key];
  return all;
}

interface Kind<T> {
  nameOf(entry: T): string | undefined;
  combine(entry: T, addition: T): T;
}

export const people: Kind<Person> = {
  nameOf: ({ name }) => name?.fullname,
  combine: (entry, addition) => ({ ...filled(entry, addition), name: filled(entry.name, addition.name) }),
};

const projects: Kind<Funding> = { nameOf: ({ name }) => name, combine: filled };

/**
 * Merges each addition into the first entry that fits, or appends it, whereupon it is an entry too. If both have
 * identifiers one of them must be equal, and otherwise the name. `positions` says where each addition went.
 */
export function mergeEntries<T extends { identifier?: Identifier[] }>(
  sent: T[],
  additions: T[],
  { nameOf, combine }: Kind<T>,
): { entries: T[]; positions: number[] } {
  if (sent.length === 0) return { entries: additions, positions: additions.map((_, index) => index) };
  // Thousands of authors must not each search the list, so the first entry with each name and identifier is kept.
  const entries: T[] = [];
  const ownIds: Set<string>[] = [];
  const firstWithId = new Map<string, number>();
  const named = new Map<string | undefined, { first: number; bare: number[]; passed: number }>();

  function merge(position: number, addition: T): number {
    const before = entries[position];
    const known = ownIds[position] ?? new Set<string>();
    const identifier = before?.identifier ?? [];
    const isFirstList = identifier.length === 0;
    for (const one of addition.identifier ?? []) {
      const key = keyOf(one);
      if (isFirstList || !known.has(key)) identifier.push(one);
      known.add(key);
      firstWithId.set(key, Math.min(position, firstWithId.get(key) ?? position));
    }
    const entry = { ...(before ? combine(before, addition) : addition), identifier: unlessEmpty(identifier) };
    [entries[position], ownIds[position]] = [entry, known];
    const name = nameOf(entry);
    if (name !== undefined) {
      const namesakes = named.get(name) ?? { first: position, bare: [], passed: 0 };
      namesakes.first = Math.min(namesakes.first, position);
      if (!before && !entry.identifier) namesakes.bare.push(position);
      named.set(name, namesakes);
    }
    return position;
  }

  function positionFor(addition: T): number {
    const namesakes = named.get(nameOf(addition));
    if (!addition.identifier) return namesakes?.first ?? entries.length;
    while (namesakes && entries[namesakes.bare[namesakes.passed] ?? -1]?.identifier) namesakes.passed++;
    const byName = namesakes?.bare[namesakes.passed] ?? entries.length;
    return addition.identifier.reduce((first, one) => Math.min(first, firstWithId.get(keyOf(one)) ?? first), byName);
  }

  for (const entry of sent) merge(entries.length, entry);
  return { positions: additions.map((addition) => merge(positionFor(addition), addition)), entries };
}

/** The JSON's metadata, with the XML's added as the real DeepGreen adds it. */
export function mergeAsDeployed(json: Metadata, xml: Metadata): Metadata {
  const [sent = {}, read = {}] = [json.article, xml.article];
  const readIds = new Set(read.identifier?.map(keyOf));
  const sentSubjects = new Set(sent.subject);
  return {
    ...filled(json, xml),
    journal: filled(json.journal, xml.journal),
    article: {
      ...filled(sent, read),
      identifier: unlessEmpty([
        ...(sent.identifier ?? []).filter((one) => !readIds.has(keyOf(one))),
        ...(read.identifier ?? []),
      ]),
      subject: unlessEmpty([
        ...(sent.subject ?? []),
        ...[...new Set(read.subject)].filter((one) => !sentSubjects.has(one)),
      ]),
    },
    author: unlessEmpty(mergeEntries(json.author ?? [], xml.author ?? [], people).entries),
    funding: unlessEmpty(mergeEntries(json.funding ?? [], xml.funding ?? [], projects).entries),
  };
}
