import { article } from "./articles.js";
import { config } from "./config.js";
import { deposits } from "./deposits.js";
import type { Fact } from "./fact.js";
import { allAnswers, allItems, allPages } from "./gathered.js";
import { sample } from "./notifications.js";
import { openings } from "./openings.js";
import { downloads, packaged } from "./packages.js";
import { described, routing } from "./routing.js";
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
  config,
  allPages,
  allItems,
  allAnswers,
};

export type FactName = keyof typeof facts;

export type Facts = { [Name in FactName]: (typeof facts)[Name] extends Fact<infer Value> ? Value : never };
