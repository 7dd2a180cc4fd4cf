import type { Account, MatchParameters } from "../../model/config.js";
import { InputError } from "../../model/errors.js";
import { checkMatchLists } from "../../model/limits.js";
import { formatTime } from "../../model/time.js";
import { callerOf } from "../answer.js";
import type { Call, Handler } from "../behaviour.js";
import type { Body } from "../body.js";
import { requirePart, wrongType } from "../envelope.js";
import { readCsvLists } from "../match-csv.js";
import { Refusal } from "../refusal.js";
import type { Reply } from "../reply.js";
import { listForHeading, listNames, type Redundancy, tidyLists } from "./match-lists.js";

export function repositoryOf(call: Call): Account {
  const caller = callerOf(call);
  if (caller.role !== "repository") throw new Refusal("not-a-repository");
  return caller;
}

function activeRepository(call: Call): Account {
  const repository = repositoryOf(call);
  if (!repository.enabled) throw new Refusal("switched-off");
  return repository;
}

export const getConfig: Handler = (call) => {
  const { id, match } = activeRepository(call);
  const { first, last } = call.state.accounts.savedAt(id);
  const shown = listNames.filter((name) => name !== "org_ids" || call.version.extendedModel);
  const lists = Object.fromEntries(shown.map((name) => [name, match?.[name] ?? []]));
  return {
    status: 200,
    json: { id, repository: id, created_date: formatTime(first), last_updated: formatTime(last), ...lists },
  };
};

/** The lists that a request has, as JSON or as CSV. */
export async function readLists(body: Body): Promise<MatchParameters> {
  if (body.parts) return readCsvLists(requirePart(body, "file", "the CSV file"), listForHeading, "refuse");
  if (body.mediaType !== "application/json") {
    throw wrongType(body, 'application/json, or multipart/form-data with a CSV file in the part "file"');
  }
  const json = body.json();
  const findings = body.violations("Config", json);
  if (findings.length > 0) throw new InputError(findings);
  return pickLists(json as MatchParameters);
}

export function pickLists(json: Record<string, unknown> | MatchParameters): MatchParameters {
  const entries = listNames.map((name) => [name, json[name]]).filter(([, list]) => Array.isArray(list));
  if (entries.length === 0)
    throw new InputError(`There is nothing to save. Send any of the lists ${listNames.join(", ")}.`);
  return Object.fromEntries(entries);
}

/** Replaces the lists that `lists` has, on the account as it is now. */
export function saveLists(id: string, lists: MatchParameters, { state }: Call, needless?: Redundancy): Reply {
  checkMatchLists(lists, state.limits);
  const current = state.accounts.get(id)?.match;
  // Ids of other schemes can come from v1 or the configuration, and are no reason to refuse this request.
  const tidy = tidyLists({ ...current, org_ids: undefined, ...lists }, needless);
  state.setMatch(id, { ...tidy, org_ids: tidy.org_ids ?? current?.org_ids });
  return { status: 204 };
}

export const setConfig: Handler = async (call) => {
  const { id } = activeRepository(call);
  const cleared = call.version.configReplacesAll ? Object.fromEntries(listNames.map((name) => [name, []])) : {};
  return saveLists(id, { ...cleared, ...(await readLists(await call.body())) }, call);
};
