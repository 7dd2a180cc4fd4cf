import { formatTime, monthNamed, parseTime } from "../../model/time.js";

const TIME = /[T ](\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?(?:Z|UTC|[+ -]\d\d:?\d\d)?$/i;

type Parts = [year?: string, month?: string | number, day?: string | number];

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
  [/^(\d\d?) ([a-z]+),? (\d{4})$/i, ([day, month, year]) => [[year, monthNamed(month), day]]],
  [/^([a-z]+) (\d\d?),? (\d{4})$/i, ([month, day, year]) => [[year, monthNamed(month), day]]],
  [/^(\d{4})-(\d\d?)$/, ([year, month], today) => [today, 30, 29, 28].map((day) => [year, month, day])],
  [/^(\d{4})$/, ([year]) => [[year, 1, 1]]],
];

const padded = (part: string | number = 0): string => `${part}`.padStart(2, "0");

/** A date as the real DeepGreen reads it: day first, with any offset dropped. Undefined if it cannot. */
export function readLooseDate(text: string, now: number): string | undefined {
  const [suffix = "", hours, minutes, seconds] = TIME.exec(text.trim()) ?? [];
  const date = text.trim().slice(0, suffix ? -suffix.length : undefined);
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
