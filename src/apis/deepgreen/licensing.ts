import type { Account, JournalLicence } from "../../model/config.js";
import type { PackageFacts, Received } from "../../model/notification.js";
import { type RoutingContext, type Selection, withhold } from "../../model/policy.js";

interface Cover {
  licence: JournalLicence;
  embargoMonths?: number;
}

function coversOf({ issns }: PackageFacts, year: number, licences: JournalLicence[]): Cover[] {
  return licences.flatMap((licence) => {
    const journal = licence.journals.find(
      ({ issns: listed, from = year, to = year }) =>
        from <= year && year <= to && listed.some((issn) => issns.includes(issn)),
    );
    return journal && licence.active !== false ? [{ licence, embargoMonths: journal.embargo_months }] : [];
  });
}

function entitles({ type, participants }: JournalLicence, repository: Account, isGold: boolean): boolean {
  if (type === "open") return false;
  if (type === "gold" || (type === "hybrid" && isGold))
    return !repository.deepgreen?.roles?.includes("subject_repository");
  return participants?.includes(repository.id) ?? false;
}

function nobody(selection: Selection, why: string): Selection {
  const { notes, ...rest } = withhold(selection, () => "it needs a licence");
  return { ...rest, notes: [why, ...notes] };
}

/** The selection without the repositories that no licence entitles to the article. */
export function underLicence(
  selection: Selection,
  { packageFacts: facts }: Received,
  context: RoutingContext,
): Selection {
  if (!facts?.year || facts.issns.length === 0) {
    return nobody(
      selection,
      "DeepGreen routes only a package whose JATS has an ISSN and a publication date that it can read.",
    );
  }
  const covers = coversOf(facts, facts.year, context.licences);
  if (covers.length === 0)
    return nobody(selection, `No licence covers ISSN ${facts.issns.join(" or ")} in ${facts.year}.`);

  const goldList = context.publisher.deepgreen?.gold_licences ?? [];
  const isGold = goldList.some((entry) => entry === facts.licence?.url || entry === facts.licence?.type);
  const coverFor = (repository: Account): Cover | undefined => {
    const excluded = repository.match?.excluded_licences ?? [];
    if (repository.deepgreen?.roles?.includes("passive")) return undefined;
    return covers.findLast(({ licence }) => !excluded.includes(licence.id) && entitles(licence, repository, isGold));
  };
  // The last eligible repository sets the embargo for all, whether or not it matches.
  const last = context.repositories.map(coverFor).findLast(Boolean);
  const ids = covers.map(({ licence }) => `"${licence.id}"`).join(" or ");
  return {
    ...withhold(selection, (repository) =>
      coverFor(repository) ? undefined : `the licence ${ids} does not entitle it`,
    ),
    licensedEmbargo: last && `${last.embargoMonths ?? ""}`,
  };
}
