// Commander's readers for the values of flags.
import { InvalidArgumentError } from "commander";

/** Reads a flag that may be repeated. */
export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** Reads a flag that may be repeated, and may hold several values with commas between them. */
export const commaList = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(",").map((one) => one.trim()),
];

export const wholeNumber =
  (most = Number.MAX_SAFE_INTEGER) =>
  (text: string): number => {
    if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
    if (Number(text) > most) throw new InvalidArgumentError(`It can be at most ${most}.`);
    return Number(text);
  };

export function positive(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}
