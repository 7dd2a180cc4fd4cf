// What a rule can name in `needs`.
export { article } from "./articles.js";
export { config, configEndpoint } from "./config.js";
export { demanding } from "./demanding.js";
export { deposits } from "./deposits.js";
export { flawed, rejected } from "./flawed.js";
export { allAnswers, allItems, allPages, lastListings } from "./gathered.js";
export { described } from "./harvest.js";
export { sample } from "./notifications.js";
export { openings } from "./openings.js";
export { downloads, packaged } from "./packages.js";
export { repeated } from "./repeated.js";
export { routing } from "./routing.js";
export { filledSurveys, surveys } from "./surveys.js";
export { unrouted } from "./unrouted.js";
export { viewer } from "./viewer.js";
