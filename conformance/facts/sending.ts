import type { Answer } from "../http/answer.js";
import type { Account } from "../http/callers.js";
import type { Client } from "../http/client.js";
import { json, type Payload } from "../http/payloads.js";
import { at, type JsonObject, listAt } from "../json.js";
import type { Flag } from "../options.js";
import type { Article, PackedArticle } from "./articles.js";

export interface Deposit<Sent extends Article = Article> {
  article: Sent;
  /** The JSON that went with it, unless that only named the package's format. */
  sent?: JsonObject;
  answer: Answer;
  /** Absent if the server gave none. */
  id?: string;
  /** What its sender got for it straight away. */
  glimpse?: Answer;
}

export interface ListDeposit {
  answer: Answer;
  goodIds: unknown[];
  badIds: unknown[];
  /** The good items. */
  items: Deposit[];
}

export const depositFlags = (): Flag[] => ["publisherKey", "write"];

export async function send<Sent extends Article>(
  api: Client,
  article: Sent,
  payload: Payload,
  sent?: JsonObject,
  as: Account = "publisher",
): Promise<Deposit<Sent>> {
  const answer = await api.post("/notification", as, payload);
  const id = idIn(answer, at(answer.json, "id"));
  const glimpse = id === undefined ? undefined : await api.notification(id, as, { fresh: true });
  return { article, sent, answer, id, glimpse };
}

export const sendPackage = (api: Client, article: PackedArticle, as?: Account): Promise<Deposit<PackedArticle>> =>
  send(api, article, article.asPackage, article.plain, as);

/** An entry without an article is a bad item. */
export async function sendList(api: Client, entries: [id: unknown, article?: Article][]): Promise<ListDeposit> {
  const list = entries.map(([id, article]) => ({ id, notification: article?.metadata }));
  const answer = await api.post("/notification/list", "publisher", json(list));
  const created = listAt(answer.json, "created_ids");
  const idsOf = (good: boolean): unknown[] => entries.filter(([, article]) => !!article === good).map(([id]) => id);
  const items = entries
    .flatMap(([, article]) => article ?? [])
    .map((article, index) => ({ article, sent: article.metadata, answer, id: idIn(answer, created[index]) }));
  return { answer, goodIds: idsOf(true), badIds: idsOf(false), items };
}

/** Any success will do here. Whether it is the right one is for a rule to say. */
function idIn({ isSuccess }: Answer, id: unknown): string | undefined {
  return isSuccess && (typeof id === "number" || (typeof id === "string" && id)) ? `${id}` : undefined;
}

export function expectAccepted(api: Client, { answer, id }: Deposit): void {
  answer.expectStatus(api.dialect.depositStatus);
  if (id === undefined) answer.reject("JSON with an `id`", answer.gist);
}

export function expectNewIds(deposits: Deposit[]): void {
  for (const deposit of deposits.filter(({ id }) => id !== undefined)) {
    const first = deposits.find(({ id }) => id === deposit.id) as Deposit;
    if (first !== deposit) deposit.answer.fail("a new id", `${deposit.id} again`, first.answer);
  }
}
