import { literalComparisons } from "../../../matching/literal-comparisons.js";
import { findReasons } from "../../../matching/match.js";
import type { Account } from "../../../model/config.js";
import { groupBy } from "../../../model/group.js";
import type { Loss } from "../../../model/loss.js";
import type { Reason } from "../../../model/notification.js";
import { quote } from "../../../model/violations.js";
import { leadingText, type XmlElement } from "../../../packages/xml/element.js";
import type { Call, ReadDeposit } from "../../behaviour.js";
import { strip } from "../../python.js";
import { because } from "../causes.js";
import { realComparisons } from "../comparisons.js";
import type { Reading } from "../reader/reading.js";
import { wholeText } from "../reader/search.js";
import { lettersOf } from "./authors.js";
import { targetsWith } from "./routing.js";

type Explanation = Pick<Loss, "kind" | "cause" | "remedy" | "line">;

/** A repository may be met by hundreds of its settings, and one that can be mended is enough. */
const MOST_REASONS = 5;

/** Finds the line of the first of some elements that holds a text. */
function locator(elements: XmlElement[]): (text: string) => number | undefined {
  let texts: string[] | undefined;
  return (text) => {
    const wanted = lettersOf(text);
    texts ??= elements.map((element) => lettersOf(wholeText(element)));
    return elements[texts.findIndex((letters) => letters.includes(wanted))]?.line;
  };
}

/** Says why DeepGreen misses a match that the documents promise. A link that it does not follow is a loss of its own. */
function explainer({ sources: { jats }, people }: Reading): (reason: Reason) => Explanation | undefined {
  const pooled = new Set<XmlElement>();
  for (const { places } of people.contributors) for (const { aff } of places) pooled.add(aff);
  const inAffiliation = locator([...pooled]);
  const inByline = locator(["contrib", "aff", "author-notes"].flatMap((name) => jats.all(name)));
  const inFunding = locator(["award-id", "funding-group"].flatMap((name) => jats.all(name)));

  return ({ parameter, value, found }) => {
    if (parameter === "orcids") return { ...because("orcid-spelling", quote(value)), line: inByline(found) };
    if (parameter === "grants") return { ...because("funding-not-read", quote(found)), line: inFunding(found) };
    if (parameter === "domains" || parameter === "emails") {
      const address = found.includes("@") ? found : `an address at ${found}`;
      return { ...because("address-not-in-email", address), line: inByline(found) };
    }
    const id = parameter === "org_ids" ? /^(?:ror|ringgold):(\w+)$/i.exec(value)?.[1] : undefined;
    const sought = parameter === "name_variants" ? value : id;
    const line = sought && inAffiliation(sought);
    if (!line) return undefined;
    if (id) return { ...because("institution-id-not-read"), line };
    const endsInLetter = /[\p{L}\p{N}]$/u.test(strip(value).normalize("NFD"));
    return { ...because(endsInLetter ? "name-not-exact" : "name-ends-badly", quote(value)), line };
  };
}

const lost = ({ id, organisation = id }: Account, why: Explanation, file: string): Loss => ({
  what: "recipient",
  repository: id,
  ...why,
  effect: `${organisation} will not receive this.`,
  file,
});

/** The repositories that the file names in a way that DeepGreen does not recognise, and that a licence entitles. */
export function unmatchedLosses(reading: Reading, deposit: ReadDeposit, call: Call): Loss[] {
  const { good, file } = reading.sources;
  const { submission, packageFacts } = deposit.received;
  const repositories = call.state.accounts.activeRepositories();
  const missed = groupBy(findReasons(good.metadata, repositories, literalComparisons), ({ repository }) => repository);
  const seen = { author: packageFacts?.people, funding: submission.metadata.funding };
  for (const { repository } of findReasons(seen, repositories, realComparisons)) missed.delete(repository);

  const asIfMatched = repositories.flatMap((repository): Account[] => {
    const roles = repository.deepgreen?.roles ?? [];
    const isMissed = missed.has(repository.id) && !roles.includes("match_all");
    return isMissed ? [{ ...repository, deepgreen: { roles: [...roles, "match_all"] } }] : [];
  });
  if (asIfMatched.length === 0) return [];
  const explain = explainer(reading);
  return targetsWith({}, deposit, call, asIfMatched).flatMap((repository) => {
    const why = missed.get(repository.id)?.slice(0, MOST_REASONS).map(explain).find(Boolean);
    return why ? lost(repository, why, file.name) : [];
  });
}

/** The repositories whose licence is missed only for the white space around an ISSN. */
export function unlicensedLosses({ sources: { jats, file } }: Reading, deposit: ReadDeposit, call: Call): Loss[] {
  const padded = jats.inJournal("issn").find((issn) => leadingText(issn) !== strip(leadingText(issn)));
  if (!padded) return [];
  const reached = new Set(targetsWith({}, deposit, call));
  return targetsWith({ issns: deposit.received.packageFacts?.issns.map(strip) }, deposit, call)
    .filter((repository) => !reached.has(repository))
    .map((repository) => lost(repository, { ...because("issn-padded"), line: padded.line }, file.name));
}
