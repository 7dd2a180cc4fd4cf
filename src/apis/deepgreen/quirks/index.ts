import { about, type Quirk } from "../../quirk.js";
import {
  embargoEndNotDerived,
  emptyAnswersTypedHtml,
  html401,
  jsonIsAscii,
  keyInOtherPlaces,
  partTypesChecked,
} from "../../shared-quirks.js";
import { accessQuirks } from "./access.js";
import { configQuirks } from "./config.js";
import { contentQuirks } from "./content.js";
import { failureQuirks } from "./failures.js";
import { feedQuirks } from "./feed.js";
import { outputQuirks } from "./output.js";
import { packageQuirks } from "./packages.js";
import { readingQuirks } from "./reading.js";
import { requestQuirks } from "./requests.js";
import { routingQuirks } from "./routing.js";
import { valueQuirks } from "./values.js";

export const deepgreenQuirks: Quirk[] = [
  ...about("feeds", feedQuirks),
  partTypesChecked,
  ...about("requests", requestQuirks),
  ...about("requests", valueQuirks),
  ...about("packages", readingQuirks),
  ...about("packages", packageQuirks),
  embargoEndNotDerived,
  ...about("routing", routingQuirks),
  ...about("routing", failureQuirks),
  ...about("output", outputQuirks),
  ...about("content", contentQuirks),
  ...about("config", configQuirks),
  ...about("access", accessQuirks),
  html401,
  emptyAnswersTypedHtml,
  keyInOtherPlaces,
  jsonIsAscii,
];
