import type { Account, MatchParameters } from "../model/config.js";
import type { Metadata } from "../model/metadata.js";
import type { Reason } from "../model/notification.js";

/** One way in which a notification can meet one of a repository's lists. */
export interface Comparison {
  parameter: keyof MatchParameters;
  /** The texts in the notification to look at. */
  clues(metadata: Metadata): string[];
  /** Brings a clue or a setting to the form in which they are compared. */
  fold(text: string): string;
  /** Equality, unless given. */
  test?(clue: string, setting: string): boolean;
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

function prepare(metadata: Metadata, { clues, fold, test }: Comparison): (setting: string) => string | undefined {
  const written = new Map(clues(metadata).map((clue) => [fold(clue), clue]));
  if (!test) return (setting) => written.get(setting);
  const folded = [...written.keys()].filter(Boolean);
  return (setting) => {
    const found = folded.find((clue) => test(clue, setting));
    return found && written.get(found);
  };
}

/** Every setting of every repository that the notification meets. */
export function findReasons(metadata: Metadata, repositories: Account[], comparisons: Comparison[]): Reason[] {
  const searches = comparisons.map((comparison) => ({ ...comparison, find: prepare(metadata, comparison) }));
  const reasons: Reason[] = [];
  for (const { id, match } of repositories) {
    const first = reasons.length;
    for (const { parameter, fold, find } of searches) {
      const settings = match?.[parameter];
      if (!settings) continue;
      for (const [index, setting] of foldAll(settings, fold).entries()) {
        const found = setting && find(setting);
        if (!found) continue;
        const value = settings[index] as string;
        const known = reasons.slice(first).some((reason) => reason.parameter === parameter && reason.value === value);
        if (!known) reasons.push({ repository: id, parameter, value, found });
      }
    }
  }
  return reasons;
}
