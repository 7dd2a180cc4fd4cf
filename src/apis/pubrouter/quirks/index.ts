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
import { feedQuirks } from "./feed.js";
import { identifierQuirks } from "./identifiers.js";
import { jatsQuirks } from "./jats.js";
import { listQuirks } from "./lists.js";
import { outputQuirks } from "./output.js";
import { requestQuirks } from "./requests.js";
import { routingQuirks } from "./routing.js";
import { validationQuirks } from "./validation.js";

export const pubrouterQuirks: Quirk[] = [
  ...about("config", configQuirks),
  ...about("feeds", feedQuirks),
  partTypesChecked,
  ...about("requests", requestQuirks),
  ...about("packages", jatsQuirks),
  ...about("validation", validationQuirks),
  ...about("requests", listQuirks),
  embargoEndNotDerived,
  ...about("routing", routingQuirks),
  ...about("output", outputQuirks),
  ...about("routing", identifierQuirks),
  ...about("content", contentQuirks),
  ...about("access", accessQuirks),
  jsonIsAscii,
  html401,
  emptyAnswersTypedHtml,
  keyInOtherPlaces,
];
