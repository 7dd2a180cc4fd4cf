// JavaScript would write 6.0 as 6 and round a 64-bit id, which clients in other languages can tell. Such a number is
// held as a marked string, so that it can be copied and stored like any JSON, and is unmarked as it is written.

/** No text starts with half of a surrogate pair. */
const MARK = "\ud800number ";
const WRITTEN_MARK = /"\\ud800number ([\d.eE+-]+)"/g;

/** Valid JSON, with a mark on each number that would not be written again as it is spelled. */
export function markNumbers(json: string): string {
  let isInString = false;
  return json.replace(/\\.|"|(-?\d[\d.eE+-]*)/g, (token, number?: string) => {
    if (token === '"') isInString = !isInString;
    return number && !isInString && `${Number(number)}` !== number ? JSON.stringify(MARK + number) : token;
  });
}

export const unmarkNumbers = (json: string): string => json.replace(WRITTEN_MARK, "$1");

/** How a number is spelled, whether it is marked or not. Nothing for any other value. */
export function spellingOf(value: unknown): string | undefined {
  if (typeof value === "number") return `${value}`;
  return typeof value === "string" && value.startsWith(MARK) ? value.slice(MARK.length) : undefined;
}
