import { InputError } from "./errors.js";

export const SECOND = 1000;
export const DAY = 86_400 * SECOND;

/** The last instant that the APIs' four-digit years can write. */
export const END_OF_TIME = Date.UTC(9999, 11, 31, 23, 59, 59);

const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);

/** `YYYY-MM-DD` in UTC. Written out because `toISOString` is a large share of the cost of a feed page. */
export function formatDay(time: number): string {
  const date = new Date(time);
  const year = `${date.getUTCFullYear()}`.padStart(4, "0");
  return `${year}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}`;
}

/** `YYYY-MM-DDThh:mm:ssZ`. */
export function formatTime(time: number): string {
  const seconds = Math.floor((time - startOfDay(time)) / SECOND);
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  return `${formatDay(time)}T${twoDigits(hours)}:${twoDigits(minutes)}:${twoDigits(seconds % 60)}Z`;
}

export function startOfDay(time: number): number {
  return Math.floor(time / DAY) * DAY;
}

const ISO_DATE =
  /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:T((?:[01]\d|2[0-3]):\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?)?)?$/;

/** Reads an ISO 8601 year, month, day or time, in UTC unless it says otherwise. 30 February is not a date. */
export function parseTime(text: string): number | undefined {
  const [, year, month = "01", day = "01", clock = "00:00", zone = "Z"] = ISO_DATE.exec(text) ?? [];
  if (!year || year === "0000") return undefined;
  const date = `${year}-${month}-${day}`;
  // Date.parse refuses a 32nd day, but runs 30 February on into March.
  if (Number(day) > 28 && new Date(date).getUTCDate() !== Number(day)) return undefined;
  const time = Date.parse(`${date}T${clock}${zone}`);
  return time <= END_OF_TIME ? time : undefined;
}

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/** The number of an English month, by its first three letters; 0 if it is not one. */
export const monthNamed = (name = ""): number => MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1;

/** The same day of a later or earlier month, or that month's last day if it is shorter. */
export function addMonths(time: number, months: number): number {
  const date = new Date(time);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return Math.min(date.getTime(), END_OF_TIME);
}

const UNITS: Record<string, number> = { ms: 1, s: SECOND, m: 60 * SECOND, h: 3600 * SECOND, d: DAY };

/** Reads a duration such as `1s` or `91d`, in milliseconds. `name` says in an error whose value it was. */
export function parseDuration(text: string, name: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)(ms|s|m|h|d)$/.exec(text) ?? [];
  const factor = UNITS[unit];
  if (!factor) throw new InputError(`${name}: "${text}" is not a duration. Write it like 500ms, 1s, 20m, 12h or 91d.`);
  return Math.round(Number(amount) * factor);
}

/** Reads a time that a user gave. `name` says in an error whose value it was. */
export function readTime(value: string | Date, name: string): number {
  const time = parseTime(value instanceof Date ? (value.toJSON() ?? "") : value);
  if (time !== undefined && time >= 0) return time;
  throw new InputError(
    `${name}: "${value}" is not a time from 1970 on. Write it like 2026-03-05 or 2026-03-05T09:30:00Z.`,
  );
}
