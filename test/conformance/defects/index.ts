import { accessDefects } from "./access.js";
import { contentDefects } from "./content.js";
import { demandingDefects } from "./demanding.js";
import { feedDefects } from "./feeds.js";
import { historyDefects } from "./history.js";
import { notificationDefects } from "./notifications.js";
import { sendingDefects } from "./sending.js";

const table = {
  ...feedDefects,
  ...notificationDefects,
  ...sendingDefects,
  ...contentDefects,
  ...demandingDefects,
  ...historyDefects,
  ...accessDefects,
};

/**
 * An entry is a layer, a list of entries, or `{defects}` with the `apis`, `router` or `options` that they need, and in
 * `seenThrough` any costly rule that makes the deposit in which they show.
 */
function flatten(entry, setting = {}) {
  if (typeof entry === "function") return [{ ...setting, layer: entry }];
  if (Array.isArray(entry)) return entry.flatMap((one) => flatten(one, setting));
  const { defects, ...more } = entry;
  return flatten(defects, { ...setting, ...more });
}

/** Every defect, with the rule that must catch it. */
export const defects = Object.entries(table).flatMap(([ruleId, entry]) =>
  flatten(entry).map((defect, index) => ({ ...defect, ruleId, number: index + 1 })),
);
