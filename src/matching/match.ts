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

// Settings are replaced, never changed, so their folded forms can be kept for as long as the list lives.
const foldedSettings = new WeakMap<string[], Map<Comparison["fold"], string[]>>();

function foldAll(settings: string[], fold: Comparison["fold"]): string[] {
  let byFold = foldedSettings.get(settings);
  if (!byFold) {
    byFold = new Map();
    foldedSettings.set(settings, byFold);
  }
  const folded = byFold.get(fold) ?? settings.map(fold);
  byFold.set(fold, folded);
  return folded;
}

/** For a list of folded settings, a way to look up the text in the notification that each one meets. */
type Search = (settings: string[]) => (setting: string) => string | undefined;

function prepare(metadata: Metadata, { clues, fold, test, eitherWay, wildcard }: Comparison): Search {
  const written = new Map(clues(metadata).map((clue) => [fold(clue), clue]));
  written.delete("");
  const equal = (setting: string): string | undefined => written.get(setting);
  if (!test || written.size === 0) return () => equal;
  const folded = [...written.keys()];
  return (settings) => {
    let met: Map<string, string> | undefined;
    const meet = (clue: string, setting: string): void => {
      if (!met?.has(setting) && test(clue, setting)) met = (met ?? new Map()).set(setting, clue);
    };
    forEachContainment(folded, settings, meet);
    if (eitherWay) forEachContainment(settings, folded, (setting, clue) => meet(clue, setting));
    return (setting) => equal((setting === wildcard ? folded[0] : met?.get(setting)) ?? "");
  };
}

/** Every setting of every repository that the notification meets. */
export function findReasons(metadata: Metadata, repositories: Account[], comparisons: Comparison[]): Reason[] {
  const searches: Search[] = [];
  const reasons: Reason[] = [];
  for (const { id, match } of repositories) {
    let given: Set<string> | undefined;
    comparisons.forEach((comparison, position) => {
      const { parameter, fold } = comparison;
      const values = match?.[parameter];
      if (!values?.length) return;
      const settings = foldAll(values, fold);
      searches[position] ??= prepare(metadata, comparison);
      const find = searches[position](settings);
      values.forEach((value, index) => {
        const found = find(settings[index] as string);
        if (!found || given?.has(`${parameter} ${value}`)) return;
        given = (given ?? new Set<string>()).add(`${parameter} ${value}`);
        reasons.push({ repository: id, parameter, value, found });
      });
    });
  }
  return reasons;
}
