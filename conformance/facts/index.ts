import { article } from "./articles.js";
import { config, configEndpoint } from "./config.js";
import { demanding } from "./demanding.js";
import { deposits } from "./deposits.js";
import type { Fact } from "./fact.js";
import { allAnswers, allItems, allPages, lastListings } from "./gathered.js";
import { described } from "./harvest.js";
import { sample } from "./notifications.js";
import { openings } from "./openings.js";
import { downloads, packaged } from "./packages.js";
import { repeated } from "./repeated.js";
import { routing } from "./routing.js";
import { filledSurveys, surveys } from "./surveys.js";
import { unrouted } from "./unrouted.js";
import { viewer } from "./viewer.js";

/** What a rule can name in `needs`. */
export const facts = {
  openings,
  surveys,
  filledSurveys,
  viewer,
  sample,
  article,
  deposits,
  routing,
  described,
  unrouted,
  packaged,
  downloads,
  demanding,
  repeated,
  configEndpoint,
  config,
  lastListings,
  allPages,
  allItems,
  allAnswers,
};

export type FactName = keyof typeof facts;

export type Facts = { [Name in FactName]: (typeof facts)[Name] extends Fact<infer Value> ? Value : never };
