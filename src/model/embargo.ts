import type { Embargo } from "./metadata.js";
import { addMonths, formatDay, parseTime } from "./time.js";

/** The embargo with its `end` worked out, if that is absent and `start` and `duration` are not. */
export function withDerivedEnd(embargo: Embargo): Embargo {
  if (embargo.end || !embargo.start || !/^\s*\d+\s*$/.test(embargo.duration ?? "")) return embargo;
  const start = parseTime(embargo.start);
  return start === undefined ? embargo : { ...embargo, end: formatDay(addMonths(start, Number(embargo.duration))) };
}
