import { literalComparisons } from "../../../matching/literal-comparisons.js";
import { findReasons } from "../../../matching/match.js";
import type { Account } from "../../../model/config.js";
import type { Loss } from "../../../model/loss.js";
import type { Reason } from "../../../model/notification.js";
import type { Selection } from "../../../model/policy.js";
import { quote } from "../../../model/violations.js";
import type { Call, ReadDeposit } from "../../behaviour.js";
import { strip } from "../../python.js";
import { realComparisons } from "../comparisons.js";
import type { Reading } from "../reader/reading.js";
import { wholeText } from "../reader/search.js";
import { lettersOf } from "./authors.js";

const STALLED = "The deposit will be accepted, but never routed.";

/** Who would get the deposit, were nothing to stall it. */
function select({ received, arrival }: ReadDeposit, { behaviour, state }: Call, repositories: Account[]): Selection {
  const packageFacts = received.packageFacts && {
    ...received.packageFacts,
    stall: undefined,
    hasElectronicMonth: false,
  };
  const context = { repositories, publisher: arrival.publisher, licences: state.licences, now: state.clock.now() };
  return behaviour.routing.select({ ...received, packageFacts }, context, behaviour);
}

export const stallLosses = ({ stalls, sources }: Reading): Loss[] =>
  stalls.map((failure) => ({ what: "stall", ...failure, effect: STALLED, unseen: sources.good.metadata }));

export function brokenFeedLosses(reading: Reading, { arrival }: ReadDeposit): Loss[] {
  const effect =
    "Once routed, the notification will give 404, and every feed page that holds it 500, for all repositories.";
  return reading.badDates(arrival.submission.metadata).map((failure) => ({ what: "broken-feed", ...failure, effect }));
}

export function dspaceLosses({ dspaceMonth, sources }: Reading, deposit: ReadDeposit, call: Call): Loss[] {
  const wantsIt = ({ wants }: Account): boolean => wants?.includes("METSDSpaceSIP") ?? false;
  const repositories = call.state.accounts.activeRepositories();
  const culprit =
    dspaceMonth && repositories.some(wantsIt) && select(deposit, call, repositories).targets.find(wantsIt);
  if (!culprit) return [];
  return [
    {
      what: "stall",
      kind: "dspace-conversion",
      effect: `${STALLED} It matches ${culprit.organisation ?? culprit.id}, which wants METSDSpaceSIP.`,
      cause:
        "DeepGreen's conversion to METSDSpaceSIP fails if the pub-date whose pub-type is epub or ppub has a month.",
      remedy: 'Replace each such pub-type by date-type="pub" and a publication-format.',
      file: sources.file.name,
      line: dspaceMonth.line,
      unseen: sources.good.metadata,
    },
  ];
}

type Explanation = Pick<Loss, "kind" | "cause" | "remedy" | "line">;

/** Why DeepGreen misses a match that the documents promise. A link that it does not follow is a loss of its own. */
function explain({ parameter, value, found }: Reason, { sources: { jats }, people }: Reading): Explanation | undefined {
  const holding = (names: string[], text: string): number | undefined =>
    names.flatMap((name) => jats.all(name)).find((element) => lettersOf(wholeText(element)).includes(lettersOf(text)))
      ?.line;
  const isPooled = (line: number | undefined): boolean =>
    people.contributors.some(({ places }) => places.some(({ aff }) => aff.line === line));
  if (parameter === "name_variants" || parameter === "org_ids") {
    const line = holding(["aff"], parameter === "org_ids" ? (value.split(/[:/]/).at(-1) as string) : value);
    if (line === undefined || !isPooled(line)) return undefined;
    if (parameter === "org_ids") {
      const cause =
        "DeepGreen takes a ROR or Ringgold id only from an institution-wrap directly in the aff, and does not trim it.";
      return {
        kind: "institution-id-not-read",
        cause,
        remedy: "Put it in an institution-id there, with its institution-id-type and no white space.",
        line,
      };
    }
    if (!/^[\p{L}\p{N}]$/u.test(strip(value).normalize("NFD").slice(-1))) {
      const cause = "DeepGreen does not match a name that ends in an accent, a bracket or a full stop.";
      return {
        kind: "name-ends-badly",
        cause,
        remedy: `Ask the repository to add ${quote(value)} without its ending.`,
        line,
      };
    }
    const cause = "DeepGreen matches a name letter for letter, and puts a space wherever an aff has a tag.";
    return { kind: "name-not-exact", cause, remedy: `Write ${quote(value)} exactly so, with no tag inside it.`, line };
  }
  if (parameter === "orcids") {
    const cause =
      'DeepGreen compares ORCIDs as they are written, and only those whose contrib-id-type is exactly "orcid".';
    return {
      kind: "orcid-spelling",
      cause,
      remedy: `Write it as ${quote(value)}, with that type.`,
      line: holding(["contrib"], found),
    };
  }
  if (parameter === "domains" || parameter === "emails") {
    const cause = "DeepGreen sees an address only as the whole text of an <email>.";
    const remedy = `Put ${found.includes("@") ? found : `an address at ${found}`} in an <email> of its own.`;
    return { kind: "address-not-in-email", cause, remedy, line: holding(["contrib", "aff", "author-notes"], found) };
  }
  if (parameter !== "grants") return undefined;
  const remedy = `Send ${quote(found)} in the JSON, as the grant_number of a metadata.project.`;
  return {
    kind: "funding-not-read",
    cause: "DeepGreen does not read funding from JATS.",
    remedy,
    line: holding(["funding-group"], found),
  };
}

/** The repositories that the file names in a way that DeepGreen does not recognise, and that a licence entitles. */
export function recipientLosses(reading: Reading, deposit: ReadDeposit, call: Call): Loss[] {
  const { good, file } = reading.sources;
  const { submission, packageFacts } = deposit.received;
  const repositories = call.state.accounts.activeRepositories();
  const seen = { author: packageFacts?.people, funding: submission.metadata.funding };
  const matched = new Set(findReasons(seen, repositories, realComparisons).map(({ repository }) => repository));
  const missed = findReasons(good.metadata, repositories, literalComparisons).filter(
    ({ repository }) => !matched.has(repository),
  );
  const roles = (repository: Account) => repository.deepgreen?.roles ?? [];
  const asIfMatched = repositories
    .filter((one) => missed.some(({ repository }) => repository === one.id) && !roles(one).includes("match_all"))
    .map((one): Account => ({ ...one, deepgreen: { roles: [...roles(one), "match_all"] } }));
  if (asIfMatched.length === 0) return [];
  return select(deposit, call, asIfMatched).targets.flatMap(({ id, organisation = id }): Loss[] => {
    for (const reason of missed) {
      const why = reason.repository === id && explain(reason, reading);
      if (why)
        return [{ what: "recipient", ...why, effect: `${organisation} will not receive this.`, file: file.name }];
    }
    return [];
  });
}
