import type { ApiName } from "../dialect.js";
import { Blocked, Mismatch } from "../errors.js";
import type { Page } from "../feed.js";
import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import type { Client } from "../http/client.js";
import type { Item } from "../item.js";
import type { Flag } from "../options.js";
import type { Spec } from "../spec.js";
import type { Article } from "./articles.js";
import type { Deposits } from "./deposits.js";
import type { Opening, Survey } from "./feeds.js";
import type { Download, Packaged } from "./packages.js";
import type { RoutedDeposit, Routing } from "./routing.js";
import type { Unrouted } from "./unrouted.js";

/** What rules can ask to be given. Each is found out once, when it is first needed. */
export interface Facts {
  /** The first page of each feed that answers. */
  openings: Opening[];
  /** A bounded stretch of each feed that answers. */
  surveys: Survey[];
  /** The same, for the feeds that have something in them. */
  filledSurveys: Survey[];
  /** The least privileged caller to whom the server shows notifications. */
  viewer: Caller;
  /** A few listed notifications of different kinds. */
  sample: Item[];
  /** A test article that no repository should match, so that it is harmless if wrongly accepted. */
  article: Article;
  deposits: Deposits;
  /** What became of the deposits, if any was routed. */
  routing: Routing;
  /** The routed deposits that were sent with full metadata. */
  described: RoutedDeposit[];
  unrouted: Unrouted;
  /** A few routed notifications whose packages should still be held. */
  packaged: Packaged[];
  downloads: Download[];
  /** The repository's matching parameters before the suite wrote any. */
  config: Answer;
  allPages: Page[];
  /** Each distinct form in which a notification was seen, in a feed or alone. */
  allItems: Item[];
  allAnswers: readonly Answer[];
}

export type FactName = keyof Facts;

export interface Context {
  api: Client;
  spec: Spec;
  fact<Name extends FactName>(name: Name): Promise<Facts[Name]>;
}

export interface Fact<Value> {
  flags?(api: ApiName): Flag[];
  /** It collects what the rest of the run has seen, so the rules that need it go last. */
  gathersAll?: boolean;
  load(context: Context): Promise<Value>;
}

/** A fault met on the way to a fact belongs to the rule that checks that step, and holds the others back. */
export async function checkedBy<T>(ruleId: string, step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    throw error instanceof Mismatch ? new Blocked(ruleId) : error;
  }
}
