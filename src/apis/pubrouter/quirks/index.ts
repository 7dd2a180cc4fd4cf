import type { Quirk } from "../../quirk.js";
import {
  embargoEndNotDerived,
  emptyAnswersTypedHtml,
  html401,
  keyInOtherPlaces,
  partTypesChecked,
} from "../../shared-quirks.js";
import { accessQuirks } from "./access.js";
import { configQuirks } from "./config.js";
import { contentQuirks } from "./content.js";
import { feedQuirks } from "./feed.js";
import { jatsQuirks } from "./jats.js";
import { listQuirks } from "./lists.js";
import { outputQuirks } from "./output.js";
import { requestQuirks } from "./requests.js";
import { routingQuirks } from "./routing.js";
import { validationQuirks } from "./validation.js";

export const pubrouterQuirks: Quirk[] = [
  ...configQuirks,
  ...feedQuirks,
  partTypesChecked,
  ...requestQuirks,
  ...jatsQuirks,
  ...validationQuirks,
  ...listQuirks,
  embargoEndNotDerived,
  ...routingQuirks,
  ...outputQuirks,
  ...contentQuirks,
  ...accessQuirks,
  html401,
  emptyAnswersTypedHtml,
  keyInOtherPlaces,
];
