import { article } from "./articles.js";
import { config } from "./config.js";
import { deposits } from "./deposits.js";
import type { Fact, FactName, Facts } from "./fact.js";
import { filledSurveys, openings, surveys } from "./feeds.js";
import { allAnswers, allItems, allPages } from "./gathered.js";
import { sample, viewer } from "./notifications.js";
import { downloads, packaged } from "./packages.js";
import { described, routing } from "./routing.js";
import { unrouted } from "./unrouted.js";

export const facts: { [Name in FactName]: Fact<Facts[Name]> } = {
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
