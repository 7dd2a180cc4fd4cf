import type { Account, MatchParameters } from "../model/config.js";
import type { Metadata } from "../model/metadata.js";
import type { Reason } from "../model/notification.js";
import { forEachContainment } from "./containments.js";

/** One way in which a notification can meet one of a repository's lists. */
export interface Comparison {
  parameter: keyof MatchParameters;
  /** The texts in the notification to look at. */
  clues(metadata: Metadata): string[];
  /** Brings a clue or a setting to the form in which they are compared. */
  fold(text: string): string;
  /** Equality, unless given. It is asked only about a setting that is part of the clue. */
  test?(clue: string, setting: string): boolean;
  /** Asks `test` about a clue that is part of the setting too. */
  eitherWay?: true;
  /** A setting that any clue meets. */
  wildcard?: string;
}

interface Setting {
  repository: string;
  /** The repository's place in the list, by which reasons are ordered. */
  rank: number;
  value: string;
}

/** All the repositories' settings for one comparison, by their folded form. */
interface Index {
  settings: Map<string, Setting[]>;
  keys: string[];
}

// A list of repositories is replaced, never changed, so its indexes can be kept for as long as it lives.
const indexes = new WeakMap<Account[], Map<Comparison, Index>>();

function indexOf(repositories: Account[], comparison: Comparison): Index {
  const known = indexes.get(repositories) ?? new Map<Comparison, Index>();
  const made = known.get(comparison);
  if (made) return made;
  const settings = new Map<string, Setting[]>();
  repositories.forEach(({ id, match }, rank) => {
    for (const value of match?.[comparison.parameter] ?? []) {
      const key = comparison.fold(value);
      const sharing = settings.get(key) ?? [];
      sharing.push({ repository: id, rank, value });
      settings.set(key, sharing);
    }
  });
  const index = { settings, keys: [...settings.keys()] };
  indexes.set(repositories, known.set(comparison, index));
  return index;
}

/** The folded settings that the notification meets, each with the first text in it that does so. */
function meetings(metadata: Metadata, comparison: Comparison, keys: string[]): Map<string, string> {
  const { clues, fold, test, eitherWay, wildcard } = comparison;
  const written = new Map(clues(metadata).map((clue) => [fold(clue), clue]));
  written.delete("");
  if (!test) return written;
  const folded = [...written.keys()];
  const met = new Map<string, string>();
  const meet = (clue: string, key: string): void => {
    if (!met.has(key) && (key === wildcard || test(clue, key))) met.set(key, written.get(clue) as string);
  };
  if (wildcard && folded[0]) meet(folded[0], wildcard);
  forEachContainment(folded, keys, meet);
  if (eitherWay) forEachContainment(keys, folded, (key, clue) => meet(clue, key));
  return met;
}

/** Every setting of every repository that the notification meets. */
export function findReasons(metadata: Metadata, repositories: Account[], comparisons: Comparison[]): Reason[] {
  const hits = new Map<string, { rank: number; reason: Reason }>();
  for (const comparison of comparisons) {
    const { parameter } = comparison;
    const { settings, keys } = indexOf(repositories, comparison);
    if (keys.length === 0) continue;
    for (const [key, found] of meetings(metadata, comparison, keys)) {
      for (const { repository, rank, value } of settings.get(key) ?? []) {
        const hit = `${rank} ${parameter} ${value}`;
        if (!hits.has(hit)) hits.set(hit, { rank, reason: { repository, parameter, value, found } });
      }
    }
  }
  return [...hits.values()].sort((a, b) => a.rank - b.rank).map(({ reason }) => reason);
}
