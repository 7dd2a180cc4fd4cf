import type { Loss } from "../../../model/loss.js";
import type { Call, ReadDeposit } from "../../behaviour.js";
import type { Reading } from "../reader/reading.js";
import { affiliationLosses } from "./affiliations.js";
import { authorLosses } from "./authors.js";
import { historyLosses, publicationDateLosses } from "./dates.js";
import { unlicensedLosses, unmatchedLosses } from "./recipients.js";
import { brokenFeedLosses, dspaceLosses, stallLosses } from "./routing.js";

/** Each is reported by the quirk that causes it. */
export const finders = {
  fields: (reading, { arrival: { submission } }) => [
    ...authorLosses(reading, submission.metadata),
    ...affiliationLosses(reading),
    ...historyLosses(reading, submission.metadata),
  ],
  publicationDate: (reading, { arrival }) => publicationDateLosses(reading, arrival.submission.metadata),
  unmatched: unmatchedLosses,
  unlicensed: unlicensedLosses,
  stalls: stallLosses,
  brokenFeeds: brokenFeedLosses,
  dspace: dspaceLosses,
} satisfies Record<string, (reading: Reading, deposit: ReadDeposit, call: Call) => Loss[]>;
