import { Skip } from "../errors.js";
import type { Answer } from "../http/answer.js";
import type { Client, Freshness } from "../http/client.js";
import { json, type Payload } from "../http/payloads.js";
import { at, isObject, listAt, show } from "../json.js";
import { checkedBy, type Fact } from "./fact.js";

export const csvHeadings = {
  name_variants: "Name Variants",
  domains: "Domains",
  postcodes: "Postcodes",
  grants: "Grant Numbers",
  orcids: "ORCIDs",
  emails: "Author Emails",
  org_ids: "Organisation Identifiers",
};

export type Parameters = Record<string, unknown[]>;

export async function readConfig(api: Client, freshness?: Freshness): Promise<Answer> {
  const answer = (await api.config("repository", freshness)).expectStatus(200);
  return isObject(answer.json) ? answer : answer.reject("a JSON object", answer.gist);
}

/** The answer that shows the router to have no `/config`, which its main documents never mention. */
export async function absenceOfConfig(api: Client): Promise<Answer | undefined> {
  const isAbsent = ({ status }: Answer): boolean => [404, 405, 501].includes(status);
  const answers: Answer[] = [];
  for (const as of api.callers("anonymous", "publisher", "repository")) answers.unshift(await api.config(as));
  // A router may look at the key before the path.
  const isMute = (answer: Answer): boolean =>
    isAbsent(answer) || (answer.call.as === "anonymous" && answer.status === 401);
  return answers.every(isMute) ? answers.find(isAbsent) : undefined;
}

export const configEndpoint: Fact<void> = {
  async load({ api }) {
    if (await absenceOfConfig(api)) throw new Skip("The router has no /config: see config.exists.");
  },
};

/** The repository's matching parameters before the suite wrote any. */
export const config: Fact<Answer> = {
  flags: () => ["repositoryKey"],
  async load({ api, fact }) {
    await fact(configEndpoint);
    return checkedBy("config.is-served", () => readConfig(api));
  },
};

/** The lists in a configuration, without its id and dates. */
export function parametersIn({ json }: Answer): Parameters {
  const names = Object.keys(csvHeadings).filter((name) => Array.isArray(at(json, name)));
  return Object.fromEntries(names.map((name) => [name, listAt(json, name)]));
}

/**
 * Posts something that holds the repository's present parameters and no others, so that a run that is killed leaves
 * nothing behind. If the server changes them all the same, they are put back and the rule fails.
 */
export async function rewrite(api: Client, before: Answer, payload: Payload): Promise<Answer> {
  const answer = await api.post("/config", "repository", payload);
  const after = await readConfig(api, { fresh: true });
  const sorted = (config: Answer, name: string): string => show(listAt(config.json, name).toSorted());
  const changed = Object.keys(csvHeadings).find((name) => sorted(before, name) !== sorted(after, name));
  if (!changed) return answer;
  const repair = await api.post("/config", "repository", json(parametersIn(before)));
  const actual = `${sorted(after, changed)}. The suite posted the earlier parameters back, and got status ${repair.status}`;
  return answer.fail(`\`${changed}\` to stay ${sorted(before, changed)}`, actual, repair);
}
