const months = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const month = `(?<month>${months.join("|")})`;
const time = String.raw`(?<time>\d\d:\d\d:\d\d)`;

/** The three forms of RFC 9110, section 5.6.7. `Date.parse` would read the last as local time, and "1.5" as a date. */
const dateForms = [
  String.raw`[A-Z][a-z]{2}, (?<day>\d\d?) ${month} (?<year>\d{4}) ${time} GMT`,
  String.raw`[A-Z][a-z]+day, (?<day>\d\d)-${month}-(?<year>\d\d) ${time} GMT`,
  String.raw`[A-Z][a-z]{2} ${month} +(?<day>\d\d?) ${time} (?<year>\d{4})`,
].map((form) => new RegExp(`^${form}$`));

function httpDate(text: string | null, now: number): number | undefined {
  const parts = dateForms.map((form) => form.exec(text ?? "")?.groups).find(Boolean);
  if (!parts) return undefined;
  const { day = "", month = "", year = "", time = "" } = parts;
  const [hours = 0, minutes = 0, seconds = 0] = time.split(":").map(Number);
  // Two digits name the latest such year that is no more than 50 years ahead.
  const latest = new Date(now).getUTCFullYear() + 50;
  const fullYear = year.length === 2 ? latest - ((latest - Number(year)) % 100) : Number(year);
  const midnight = new Date(Date.UTC(fullYear, months.indexOf(month), Number(day)));
  if (midnight.getUTCDate() !== Number(day) || hours > 23 || minutes > 59 || seconds > 60) return undefined;
  return midnight.getTime() + ((hours * 60 + minutes) * 60 + seconds) * 1000;
}

/** The wait that an answer asks for, or nothing if it asks for none that can be read. */
export function retryAfterMs(headers: Headers): number | undefined {
  const value = headers.get("retry-after");
  if (/^\d+$/.test(value ?? "")) return Number(value) * 1000;
  // A date is by the server's clock, which may not agree with ours.
  const now = httpDate(headers.get("date"), Date.now()) ?? Date.now();
  const until = httpDate(value, now);
  return until === undefined ? undefined : Math.max(until - now, 0);
}
