import { printable, spelledOut } from "../../conformance/reporters/printable.js";

/** One line of a user's text, in a form that cannot steer a terminal. Applied to a line of JSON, it keeps the value. */
export function plain(text: string): string {
  return printable(text).replace(/[\n\t]/g, spelledOut);
}
