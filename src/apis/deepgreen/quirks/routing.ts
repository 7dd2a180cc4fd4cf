import { findReasons } from "../../../matching/match.js";
import type { Reason, Received } from "../../../model/notification.js";
import { withhold } from "../../../model/policy.js";
import { quote } from "../../../model/violations.js";
import { withMetadata } from "../../deposit.js";
import { type Quirk, quirk } from "../../quirk.js";
import { exclusions, realComparisons, seededComparisons } from "../comparisons.js";
import { underLicence } from "../licensing.js";
import { keepingFacts, losing } from "../real-reading.js";

/** The deposit with everyone in the JSON and the XML as its authors, so that they all count. */
function pooled(received: Received): Received {
  const { submission, packageFacts } = received;
  if (!packageFacts?.people.length) return received;
  const { people, hasJsonAuthors } = packageFacts;
  return withMetadata(received, {
    author: hasJsonAuthors ? people : [...(submission.metadata.author ?? []), ...people],
  });
}

export const routingQuirks: Quirk[] = [
  quirk({
    id: "deepgreen-matching",
    documented: "Affiliations, authors' identifiers and grants are matched; nothing says how.",
    deployed:
      "Editors and every address in the XML count too. An accent ends a word, domains match on any shared ending, postcodes play no part, and an ORCID URL is not the bare ORCID. One excluded name or domain cancels a repository.",
    sending: (base) => ({
      ...keepingFacts(base),
      ...losing(base, "unmatched"),
      assess: (deposit, call) => base.assess({ ...deposit, received: pooled(deposit.received) }, call),
    }),
    routing: (base) => ({
      comparisons: realComparisons,
      select(received, context, behaviour) {
        const everyone = pooled(received);
        const comparisons = received.packageFacts?.seeded ? seededComparisons : behaviour.routing.comparisons;
        const routing = { ...behaviour.routing, comparisons };
        const matched = base.select(everyone, context, { ...behaviour, routing });
        const greedy = context.repositories.filter(
          (repository) => repository.deepgreen?.roles?.includes("match_all") && !matched.targets.includes(repository),
        );
        const anything = greedy.map(
          ({ id }): Reason => ({ repository: id, parameter: "match_all", value: "", found: "" }),
        );
        const targets = [...matched.targets, ...greedy];
        const vetoes = findReasons(everyone.submission.metadata, context.repositories, exclusions);
        const selection = {
          targets,
          reasons: [...matched.reasons, ...anything],
          notes: targets.length > 0 ? [] : matched.notes,
        };
        return withhold(selection, ({ id }) => {
          const veto = vetoes.find(({ repository }) => repository === id);
          return veto && `it excludes ${quote(veto.value)}`;
        });
      },
    }),
  }),
  quirk({
    id: "licence-required",
    documented: "Whatever matches is routed, with or without a package, and the embargo is the publisher's.",
    deployed:
      "A licence must cover the ISSN and year, which are taken only from the JATS, so metadata alone is never routed. The licence sets `embargo.duration`.",
    wraps: ["deepgreen-matching"],
    sending: (base) => ({ ...keepingFacts(base), ...losing(base, "unlicensed") }),
    routing: (base) => ({
      select: (received, context, behaviour) =>
        underLicence(base.select(received, context, behaviour), received, context),
      finish(received, selection, context) {
        const metadata = base.finish(received, selection, context);
        const duration = selection.licensedEmbargo;
        return duration === undefined ? metadata : { ...metadata, embargo: { ...metadata.embargo, duration } };
      },
    }),
  }),
];
