import type { Account, MatchParameters } from "../model/config.js";
import type { Metadata } from "../model/metadata.js";
import type { Reason } from "../model/notification.js";
import { affiliationTexts } from "./clues.js";
import { lengthOf, PhraseFinder, type Test, tooCostly } from "./phrase-finder.js";

/** One way in which a notification can meet one of a repository's lists. */
export interface Comparison {
  parameter: keyof MatchParameters;
  /** The texts in the notification to look at. `texts` gives its `affiliationTexts`, which are worked out once. */
  clues(metadata: Metadata, texts: () => string[]): string[];
  /** Brings a clue or a setting to the form in which they are compared. */
  fold(text: string): string;
  /** Equality, unless given. It is asked only about a setting that is part of the clue. */
  test?: Test;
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
  finder?: PhraseFinder;
}

/** The most reasons that are kept for one list of one repository. */
const MOST_REASONS = 20;
/** The most of a notification's text that a reason quotes. */
const LONGEST_QUOTE = 300;
/** The most characters of clues that are sought inside settings. */
const MOST_SOUGHT = 1_000_000;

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
      // One repository's many spellings of a setting would all be looked at for every notification.
      if (sharing.at(-MOST_REASONS)?.rank !== rank) sharing.push({ repository: id, rank, value });
      settings.set(key, sharing);
    }
  });
  const index = { settings, keys: [...settings.keys()] };
  indexes.set(repositories, known.set(comparison, index));
  return index;
}

/** Visits the folded settings that the notification meets, each with the first text in it that does so. */
function meet(
  clues: string[],
  comparison: Comparison,
  index: Index,
  visit: (key: string, found: string) => void,
): void {
  const { fold, test, eitherWay, wildcard } = comparison;
  const written = new Map<string, string>();
  for (const clue of new Set(clues)) written.set(fold(clue), clue);
  written.delete("");
  if (!test) {
    for (const [key, clue] of written) if (index.settings.has(key)) visit(key, excerpt(clue, 0));
    return;
  }
  const folded = [...written.keys()];
  const met = new Set<string>();
  const found = (clue: string, key: string, end: number): void => {
    met.add(key);
    const text = written.get(clue) as string;
    visit(key, excerpt(text, ((end - key.length / 2) * text.length) / clue.length));
  };
  if (wildcard && folded[0]) found(folded[0], wildcard, 0);
  index.finder ??= new PhraseFinder(index.keys);
  index.finder.search(folded, { test, isWanted: (_, key) => !met.has(key), found });
  if (!eitherWay) return;
  if (lengthOf(folded) > MOST_SOUGHT) throw tooCostly();
  new PhraseFinder(folded).search(index.keys, {
    test: (key, clue) => test(clue, key),
    isWanted: (key) => !met.has(key),
    found: (key, clue) => found(clue, key, 0),
  });
}

function excerpt(text: string, middle: number): string {
  if (text.length <= LONGEST_QUOTE) return text;
  const start = Math.max(0, Math.min(Math.round(middle) - LONGEST_QUOTE / 2, text.length - LONGEST_QUOTE));
  const quoted = text.slice(start, start + LONGEST_QUOTE).replace(/^\p{Cs}|\p{Cs}$/gu, "");
  return `${start > 0 ? "..." : ""}${quoted}${start + LONGEST_QUOTE < text.length ? "..." : ""}`;
}

/** The settings of every repository that the notification meets: all, or the first of them if they are many. */
export function findReasons(metadata: Metadata, repositories: Account[], comparisons: Comparison[]): Reason[] {
  const hits: { rank: number; reason: Reason }[] = [];
  let known: string[] | undefined;
  const texts = (): string[] => {
    known ??= affiliationTexts(metadata);
    return known;
  };
  const given = new Map<string, Set<string>>();
  for (const comparison of comparisons) {
    const { parameter } = comparison;
    const index = indexOf(repositories, comparison);
    if (index.keys.length === 0) continue;
    meet(comparison.clues(metadata, texts), comparison, index, (key, found) => {
      for (const { repository, rank, value } of index.settings.get(key) ?? []) {
        const list = `${rank} ${parameter}`;
        const values = given.get(list) ?? new Set<string>();
        if (values.has(value) || values.size >= MOST_REASONS) continue;
        given.set(list, values.add(value));
        hits.push({ rank, reason: { repository, parameter, value: excerpt(value, 0), found } });
      }
    });
  }
  return hits.sort((a, b) => a.rank - b.rank).map(({ reason }) => reason);
}
