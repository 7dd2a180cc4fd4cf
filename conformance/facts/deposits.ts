import type { Listing } from "../feed.js";
import type { Answer } from "../http/answer.js";
import type { Client } from "../http/client.js";
import { json, type Payload } from "../http/payloads.js";
import { at, type JsonObject, listAt } from "../json.js";
import { defaultTarget, type Flag } from "../options.js";
import { type Article, makeArticle, packageOf, withCoauthor, withExtras, withFormat } from "./articles.js";
import type { Context, Fact } from "./fact.js";
import { optional } from "./fact.js";
import { type Look, lookAt } from "./look.js";
import { openings } from "./openings.js";

export interface Deposit {
  article: Article;
  /** The JSON that went with it, unless that only named the package's format. */
  sent?: JsonObject;
  answer: Answer;
  /** Absent if the server gave none. */
  id?: string;
}

export interface ListDeposit {
  answer: Answer;
  goodIds: unknown[];
  badIds: unknown[];
  /** The good items. */
  items: Deposit[];
}

/** Every deposit that a run makes. They go out together, so that there is only one wait for routing. */
export interface Deposits {
  /** Both ends of each feed before the first deposit. */
  before: Listing[];
  /** Routable, but sent only to the validation endpoints. */
  validated: Article;
  /** A package with full metadata that matches nobody. */
  unmatched: Deposit;
  /** What each caller got for it straight away. */
  firstLook?: Look;
  /** A package for other repositories, if an affiliation of theirs is known. */
  elsewhere?: Deposit;
  metadataOnly: Deposit;
  barePackage: Deposit;
  /** v1 only: DeepGreen in service routes nothing but packages, so this is how JSON metadata gets there and back. */
  fullPackage?: Deposit;
  /** Not on v1. `good` holds a routable item, then on v4 a repeat of its DOI with one more author. */
  lists?: { good: ListDeposit; badLast: ListDeposit; badFirst: ListDeposit };
}

export const depositFlags = (): Flag[] => ["publisherKey", "write"];

export const deposits: Fact<Deposits> = {
  flags: depositFlags,
  async load(context) {
    const { api } = context;
    const routable = (): Promise<Article> => makeRoutable(api);
    const send = async (article: Article, payload: Payload, sent?: JsonObject): Promise<Deposit> => {
      const answer = await api.post("/notification", "publisher", payload);
      return { article, sent, answer, id: idIn(answer, at(answer.json, "id")) };
    };

    const before = await readEnds(context);
    // What must never be routed goes first. Once the rest has been, the router has had its chance with these.
    const validated = await routable();
    await api.post("/validate", "publisher", validated.asMetadata);
    await api.post("/validate", "publisher", validated.asPackage);
    if (api.has("lists"))
      await api.post("/validate/list", "publisher", json([{ id: 1, notification: validated.metadata }]));
    const stray = await makeArticle(api);
    const unmatched = await send(stray, stray.asPackage, stray.metadata);
    const firstLook = unmatched.id === undefined ? undefined : await lookAt(api, unmatched.id);

    const { otherAffiliation } = api.settings;
    const foreign = otherAffiliation ? await makeArticle(api, { affiliation: otherAffiliation }) : undefined;
    const elsewhere = foreign && (await send(foreign, foreign.asBarePackage));
    const [first, second] = [await routable(), await routable()];
    const metadata = withExtras(api, first.metadata);
    const metadataOnly = await send(first, json(metadata), metadata);
    const barePackage = await send(second, second.asBarePackage);
    const common = { before, validated, unmatched, firstLook, elsewhere, metadataOnly, barePackage };
    if (api.has("lists")) return { ...common, lists: await sendLists(api) };

    const third = await routable();
    const full = withFormat(withExtras(api, third.metadata), api.dialect.filesAndJats);
    return { ...common, fullPackage: await send(third, packageOf(api, full, third.zip), full) };
  },
};

/** The deposits that were sent one at a time. */
export function singles({ unmatched, metadataOnly, barePackage, fullPackage }: Deposits): Deposit[] {
  return [unmatched, metadataOnly, barePackage, ...(fullPackage ? [fullPackage] : [])];
}

function makeRoutable(api: Client, doi?: string): Promise<Article> {
  return makeArticle(api, { affiliation: api.settings.affiliation || defaultTarget.affiliation, doi });
}

async function readEnds({ fact }: Context): Promise<Listing[]> {
  const ends: Listing[] = [];
  for (const { feed, since } of (await optional(fact(openings))) ?? []) {
    const listing = await optional(feed.list({ since, pageSize: 5 }, { head: 1, fresh: true }));
    if (listing) ends.push(listing);
  }
  return ends;
}

async function sendLists(api: Client): Promise<Deposits["lists"]> {
  const send = async (entries: [id: unknown, article?: Article][]): Promise<ListDeposit> => {
    const list = entries.map(([id, article]) => ({ id, notification: article?.metadata }));
    const answer = await api.post("/notification/list", "publisher", json(list));
    const created = listAt(answer.json, "created_ids");
    const idsOf = (good: boolean): unknown[] => entries.filter(([, article]) => !!article === good).map(([id]) => id);
    const items = entries
      .flatMap(([, article]) => article ?? [])
      .map((article, index) => ({ article, sent: article.metadata, answer, id: idIn(answer, created[index]) }));
    return { answer, goodIds: idsOf(true), badIds: idsOf(false), items };
  };
  const routable = await makeRoutable(api);
  const companion = api.has("duplicateMarks") ? await repeatOf(api, routable) : await makeArticle(api);
  return {
    good: await send([
      [41, routable],
      ["second", companion],
    ]),
    badLast: await send([["good", await makeArticle(api)], [42]]),
    badFirst: await send([["bad"], [43, await makeArticle(api)]]),
  };
}

/** A real router passes a repeat on only if it adds something. */
async function repeatOf(api: Client, original: Article): Promise<Article> {
  const repeat = await makeRoutable(api, original.doi);
  return { ...repeat, metadata: withCoauthor(api, repeat.metadata) };
}

/** Any success will do here. Whether it is the right one is for a rule to say. */
function idIn({ status }: Answer, id: unknown): string | undefined {
  return status >= 200 && status < 300 && (typeof id === "number" || (typeof id === "string" && id))
    ? `${id}`
    : undefined;
}
