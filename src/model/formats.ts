import { parseTime } from "./time.js";

interface Format {
  validate: (text: string) => boolean;
  /** Completes "It must be ...". */
  wanted: string;
}

const blank = (text: string): boolean => text.trim() === "";

/** The `format` keywords of our schemas. A blank value counts as absent, so it passes where absence would. */
export const formats: Record<string, Format> = {
  "date-time": {
    validate: (text) => text.includes("T") && parseTime(text) !== undefined,
    wanted: "a time such as 2026-03-05T09:30:00Z",
  },
  "calendar-date": {
    validate: (text) => blank(text) || parseTime(text) !== undefined,
    wanted: "a real date, written as YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ",
  },
  "web-address": {
    validate: (text) => blank(text) || (/^https?:\/\//i.test(text) && URL.canParse(text)),
    wanted: "a URL that starts with http:// or https://",
  },
  months: { validate: (text) => /^\s*(\d{1,4}\s*)?$/.test(text), wanted: "a whole number of months" },
  text: { validate: (text) => !blank(text), wanted: "some text" },
  "account-id": {
    validate: (text) => /^\w[\w.@-]*$/.test(text),
    wanted: "made of letters, digits, dots, hyphens, underscores and @",
  },
  "typed-id": {
    validate: (text) => /^\s*\w+\s*:\s*\S/.test(text),
    wanted: "written as TYPE:value, like ROR:0abcde123",
  },
};
