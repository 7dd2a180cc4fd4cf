import { formatTime, monthNamed, parseTime } from "../../model/time.js";

/** Of two times the second counts, which is what an offset becomes when its plus is not encoded in a query. */
const TIME =
  /[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?: (\d\d):(\d\d)| ?(?:Z|UTC|GMT|[A-Z]{1,2}S?T)? ?(?:[+-]\d\d(?::?\d\d)?| \d{4})?)$|(?<=\d)T(\d\d)(\d\d)?(\d\d)?Z?$/i;
const WEEKDAY = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?,? /i;
const MONTHS = "january february march april may june july august september october november december".split(" ");

/** The number of an English month that is written out or cut to three letters; 0 if it is not one. */
export const monthInWords = (word = ""): number =>
  [...MONTHS, "sept"].includes(word.toLowerCase()) || word.length === 3 ? monthNamed(word) : 0;

type Parts = [year?: string, month?: string | number, day?: string | number];

/** A month alone takes today's day, or its own last. */
const onToday = (year: Parts[0], month: Parts[1], today: number): Parts[] =>
  [today, 30, 29, 28].map((day) => [year, month, day]);

/** Each spelling, with its possible readings in order of preference. */
const SPELLINGS: [RegExp, (groups: (string | undefined)[], today: number) => Parts[]][] = [
  [/^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/, ([year, month, day]) => [[year, month, day]]],
  [/^(\d{4})(\d\d)(\d\d)$/, ([year, month, day]) => [[year, month, day]]],
  [
    /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})$/,
    ([a, b, year]) => [
      [year, b, a],
      [year, a, b],
    ],
  ],
  [
    /^(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]+)[.,]?[ -](\d{4})$/i,
    ([day, month, year]) => [[year, monthInWords(month), day]],
  ],
  [/^([a-z]+)\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/i, ([month, day, year]) => [[year, monthInWords(month), day]]],
  [/^(\d{4})[ -]([a-z]+)[ -](\d\d?)$/i, ([year, month, day]) => [[year, monthInWords(month), day]]],
  [/^([a-z]+)\.? (\d{4})$/i, ([month, year], today) => onToday(year, monthInWords(month), today)],
  [/^(\d{4})-(\d\d?)$/, ([year, month], today) => onToday(year, month, today)],
  [/^(\d{4})$/, ([year]) => [[year, 1, 1]]],
];

export const padded = (part: string | number = 0): string => `${part}`.padStart(2, "0");

/** A date as the real DeepGreen reads it: day first, with any offset dropped. Undefined if it cannot. */
export function readLooseDate(text: string, now: number): string | undefined {
  const written = text.trim().replace(/\s+/g, " ").replace(WEEKDAY, "");
  const [suffix = "", ...times] = TIME.exec(written) ?? [];
  const [hours, minutes, seconds] = times[3] ? times.slice(3, 5) : times[0] ? times : times.slice(5);
  const date = written.slice(0, written.length - suffix.length);
  for (const [pattern, readings] of SPELLINGS) {
    const groups = pattern.exec(date)?.slice(1);
    for (const [year = "", month, day] of groups ? readings(groups, new Date(now).getUTCDate()) : []) {
      const clock = [hours, minutes, seconds].map(padded).join(":");
      const time = parseTime(`${year.replace(/^00/, "20")}-${padded(month)}-${padded(day)}T${clock}Z`);
      if (time !== undefined) return formatTime(time);
    }
  }
  return undefined;
}
