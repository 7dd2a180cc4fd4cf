import { InputError } from "./errors.js";

const MB = 1024 * 1024;

/** The bounds on input and on memory. Each can be changed under `limits` in the configuration. */
export const defaultLimits = {
  package_bytes: 256 * MB,
  json_bytes: 32 * MB,
  json_depth: 32,
  json_values: 1_200_000,
  json_members: 50_000,
  csv_bytes: MB,
  list_length: 12_000,
  multipart_parts: 16,
  zip_entries: 20_000,
  inflated_bytes: 1024 * MB,
  xml_bytes: 16 * MB,
  xml_depth: 256,
  xml_nodes: 250_000,
  xml_characters: 4_000_000,
  affiliation_links: 100_000,
  entity_characters: 1_000_000,
  journal_entries: 10_000,
  cache_bytes: 32 * MB,
  memory_bytes: 2048 * MB,
  upload_idle_seconds: 30,
  push_seconds: 30,
  push_answer_bytes: MB,
};

export type Limits = typeof defaultLimits;

/** Input past one of the limits. `what` starts the sentence, as in "article.zip has too many entries". */
export class LimitError extends InputError {
  constructor(what: string, limit: keyof Limits, limits: Limits) {
    super({
      kind: "past-a-limit",
      message: `${what}: the limit ${limit} is ${limits[limit]}. It can be raised under "limits" in the configuration.`,
    });
    this.name = "LimitError";
  }
}

export function checkMatchLists(lists: object, limits: Limits): void {
  const all = Object.values(lists).filter(Array.isArray);
  if (all.some((list) => list.length > limits.list_length))
    throw new LimitError("A list of matching parameters is too long", "list_length", limits);
  const characters = all.flat().reduce((sum: number, value) => sum + (typeof value === "string" ? value.length : 0), 0);
  if (characters > limits.csv_bytes)
    throw new LimitError("The matching parameters hold too much text", "csv_bytes", limits);
}

/** Longer affiliations count as several, so that a small file cannot make a huge notification. */
const CHARACTERS_IN_A_LINK = 100;

/**
 * JATS states an affiliation once, but a notification repeats it for everyone who has it. A reader calls this with its
 * running totals of pairs of person and affiliation, and of their text.
 */
export function checkAffiliations(pairs: number, characters: number, file: string, limits: Limits): void {
  if (Math.max(pairs, characters / CHARACTERS_IN_A_LINK) > limits.affiliation_links)
    throw new LimitError(`${file} gives its people too many affiliations in all`, "affiliation_links", limits);
  if (characters > limits.json_bytes)
    throw new LimitError(`${file} is too large once each person has their affiliations`, "json_bytes", limits);
}
