import type { Finding } from "../../../model/errors.js";
import { withhold } from "../../../model/policy.js";
import { addMonths, parseTime } from "../../../model/time.js";
import { fieldFault } from "../../../validation/remark.js";
import { withMetadata } from "../../deposit.js";
import { type Quirk, quirk } from "../../quirk.js";
import { realComparisons } from "../comparisons.js";
import { hasEmbargo, withDefaults } from "../defaults.js";
import { levelOf } from "../duplicates.js";
import { realDoiOf } from "../half-identifiers.js";

const aboutLicence = (kind: string, fault: string): Finding =>
  fieldFault("metadata.license_ref", `is missing, ${fault}.`, kind);
const UNLICENSED = aboutLicence(
  "embargo-without-licence",
  "and an embargo needs one. Add the licence that applies once it ends",
);
const DEFAULTED = aboutLicence("default-licence", "so the account's default was applied");

export const routingQuirks: Quirk[] = [
  quirk({
    id: "pubrouter-matching",
    documented: "Names, domains, postcodes, grants and ids are matched; nothing says how.",
    deployed:
      "Names and grants are case-sensitive, and a name matches a longer last word. An ORCID or ROR written as a URL does not match.",
    wraps: ["jats-read-narrowly"],
    routing: () => ({ comparisons: realComparisons }),
    sending: (base) => ({
      async losses(deposit, call) {
        const others = await base.losses(deposit, call);
        const { recipientLosses } = await import("../losses/recipients.js");
        return [...recipientLosses(deposit, others, call), ...others];
      },
    }),
  }),
  quirk({
    id: "repository-filters",
    documented: "A repository receives whatever matches it.",
    deployed:
      "Not if it has excluded the publisher, if the article is past its maximum age, or if only the publisher is a test account.",
    unobserved: true,
    routing: (base) => ({
      select(received, context, behaviour) {
        const { publisher, now } = context;
        const { date, year } = received.submission.metadata.publication_date ?? {};
        const published = parseTime(date ?? year ?? "") ?? now;
        return withhold(base.select(received, context, behaviour), ({ pubrouter: settings = {} }) => {
          const { max_age_years: years, excluded_publishers, test_account } = settings;
          if (excluded_publishers?.includes(publisher.id)) return "it has excluded this publisher";
          if (publisher.pubrouter?.test_account && !test_account)
            return "it is live and the publisher is a test account";
          return years && published < addMonths(now, -12 * years)
            ? `the article is over ${years} years old`
            : undefined;
        });
      },
    }),
  }),
  quirk({
    id: "duplicates-dropped",
    documented: "Nothing says that a repeated DOI may go undelivered.",
    deployed:
      "A repository that has had the DOI gets a repeat only if it adds enough. By default, the same metadata again is accepted and then vanishes.",
    routing: (base) => ({
      select(received, context, behaviour) {
        const selection = base.select(received, context, behaviour);
        const { lineage } = selection;
        if (!lineage) return selection;
        if (!realDoiOf(received.submission.metadata)) return { ...selection, lineage: undefined };
        const level = levelOf(lineage);
        return withhold(selection, ({ id, pubrouter }) =>
          lineage.holders.includes(id) && level > (pubrouter?.duplicate_level ?? 6)
            ? `it has had this DOI, and the repeat adds too little (level ${level})`
            : undefined,
        );
      },
    }),
  }),
  quirk({
    id: "licence-and-embargo-defaults",
    documented: "The licence and embargo are what the publisher sent.",
    deployed:
      "An open licence's `start` becomes the embargo's `end`. An embargo without a licence gets a placeholder, and fails validation. With neither, the account's defaults apply.",
    wraps: ["validation-demands-more"],
    routing: (base) => ({
      finish: (received, selection, context) =>
        withDefaults(base.finish(received, selection, context), context.publisher, context.now),
    }),
    sending: (base) => ({
      assess(deposit, call) {
        const { submission } = deposit.received;
        const now = call.state.clock.now();
        const metadata = withDefaults(submission.metadata, deposit.arrival.publisher, now);
        const verdict = base.assess({ ...deposit, received: withMetadata(deposit.received, metadata) }, call);
        if (submission.metadata.license_ref || !metadata.license_ref) return verdict;
        return hasEmbargo(submission.metadata, now)
          ? { ...verdict, errors: [UNLICENSED, ...verdict.errors] }
          : { ...verdict, issues: [DEFAULTED, ...verdict.issues] };
      },
    }),
  }),
];
