import type { MatchParameters } from "../../model/config.js";
import { InputError } from "../../model/errors.js";
import type { Identifier } from "../../model/metadata.js";
import { prune } from "../../model/prune.js";
import { formatTime } from "../../model/time.js";
import { quote } from "../../model/violations.js";
import { fieldFault } from "../../validation/remark.js";
import type { Call } from "../behaviour.js";
import type { Body } from "../body.js";
import { requirePart } from "../envelope.js";
import { readCsvLists } from "../match-csv.js";
import { isObject, type JsonObject } from "../structure.js";

// The documents have no /config for v1, so only a quirk serves these.

const STRING_LISTS = ["domains", "excluded_domains", "name_variants", "excluded_name_variants", "grants"] as const;
const READ_ONLY = ["id", "created_date", "last_updated", "repo"];

export function configView(id: string, { state }: Call): JsonObject {
  const { role, match } = state.accounts.get(id) ?? {};
  if (!match || role !== "repository") return { repo: id };
  const { first, last } = state.accounts.savedAt(id);
  const { orcids = [], emails = [], org_ids = [] } = match;
  const typed = [...orcids.map((one) => `orcid:${one}`), ...emails.map((one) => `email:${one}`), ...org_ids];
  const author_ids = typed.map((text) => {
    const [type = "", ...rest] = text.split(":");
    return { id: rest.join(":"), type: type.toLowerCase() };
  });
  const { domains, excluded_domains, name_variants, excluded_name_variants, grants } = match;
  const lists = { domains, excluded_domains, name_variants, excluded_name_variants, author_ids, grants };
  const dates = { created_date: formatTime(first), last_updated: formatTime(last) };
  return { id, ...dates, repo: id, ...prune({ ...lists, excluded_license: match.excluded_licences }) };
}

const numberAsText = (value: unknown): unknown => (typeof value === "number" ? String(value) : value);

function stringsAt(json: JsonObject, field: string): string[] | undefined {
  if (json[field] === undefined) return undefined;
  const list = [json[field]].flat().map(numberAsText);
  if (list.every((item) => typeof item === "string")) return list;
  throw new InputError(fieldFault(field, "must be a list of strings."));
}

function identifiersAt(json: JsonObject, field: string): Required<Identifier>[] {
  const list: unknown[] = [json[field] ?? []]
    .flat()
    .map((item) => (isObject(item) ? { ...item, id: numberAsText(item.id) } : item));
  const isIdentifier = (item: unknown): item is Required<Identifier> =>
    isObject(item) && typeof item.type === "string" && typeof item.id === "string";
  if (list.every(isIdentifier)) return list;
  throw new InputError(fieldFault(field, 'must be a list of {"type": ..., "id": ...}.'));
}

/** The account's parameters once v1's six lists have been replaced by those in `json`. */
export function replaceLists(current: MatchParameters | undefined, json: JsonObject): MatchParameters {
  const known: string[] = [...STRING_LISTS, "author_ids", "excluded_license", ...READ_ONLY];
  const unknown = Object.keys(json).find((key) => !known.includes(key));
  if (unknown) throw new InputError(`${quote(unknown)} is not a known list. The real server would corrupt the record.`);
  const ids = identifiersAt(json, "author_ids");
  const ofType = (wanted: string): string[] => ids.filter(({ type }) => type === wanted).map(({ id }) => id);
  return {
    ...current,
    ...Object.fromEntries(STRING_LISTS.map((field) => [field, stringsAt(json, field) ?? []])),
    orcids: ofType("orcid"),
    emails: ofType("email"),
    org_ids: ids
      .filter(({ type }) => type !== "orcid" && type !== "email")
      .map(({ type, id }) => `${type.toUpperCase()}:${id}`),
    excluded_licences: stringsAt(json, "excluded_license") ?? current?.excluded_licences,
  };
}

const COLUMNS = new Map([
  ["namevariant", "name_variants"],
  ["domain", "domains"],
  ["grant", "grants"],
  ["ror", "ror"],
  ["ringgold", "ringgold"],
  ["excludednamevariant", "excluded_name_variants"],
  ["excludeddomain", "excluded_domains"],
]);

/** A CSV upload, as the JSON that says the same. */
export async function readCsv(body: Body): Promise<JsonObject> {
  const file = body.parts ? requirePart(body, "file", "the CSV file") : body;
  const columnFor = (heading: string): string | undefined =>
    COLUMNS.get(heading.toLowerCase().replace(/\s/g, "").replace(/s$/, "").replace("number", ""));
  const columns = Object.entries(await readCsvLists(file, columnFor, "ignore"));
  const kept = columns.map(([name, cells]) => [name, cells.filter((cell) => cell.length > 1)] as const);
  const { ror = [], ringgold = [], ...lists } = Object.fromEntries(kept);
  const author_ids = [...ror.map((id) => ({ type: "ror", id })), ...ringgold.map((id) => ({ type: "ringgold", id }))];
  return { ...lists, author_ids };
}
