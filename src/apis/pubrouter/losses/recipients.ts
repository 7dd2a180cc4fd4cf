import { authorAffiliations } from "../../../matching/clues.js";
import { literalComparisons } from "../../../matching/literal-comparisons.js";
import { findReasons } from "../../../matching/match.js";
import type { JatsArticle } from "../../../model/jats-article.js";
import type { Loss } from "../../../model/loss.js";
import { affiliationText, type Metadata } from "../../../model/metadata.js";
import type { Reason } from "../../../model/notification.js";
import { childrenOf, type XmlElement } from "../../../packages/xml/element.js";
import type { Call, ReadDeposit } from "../../behaviour.js";
import { sourceOf } from "../../compare-readings.js";
import { first } from "../reading/markup.js";
import { type Cause, lossBy } from "./causes.js";

/** By the kind of setting: why it is missed if the real server never reads the clue, and why if it does. */
const CAUSES: Partial<Record<Reason["parameter"], [unread: Cause, unmatched: Cause]>> = {
  name_variants: ["aff-text-garbled", "spelling-differs"],
  postcodes: ["aff-text-garbled", "postcode-unread"],
  domains: ["address-unread", "identifier-form"],
  emails: ["address-unread", "identifier-form"],
  orcids: ["orcid-unread", "identifier-form"],
  grants: ["grant-unread", "spelling-differs"],
  org_ids: ["org-id-unread", "org-id-unread"],
};

/** The first element whose own text or attributes hold a text, in lower case. */
function holderOf(element: XmlElement | undefined, text: string): XmlElement | undefined {
  const own = [...(element?.children ?? []), ...Object.values(element?.attributes ?? {})];
  if (own.some((one) => typeof one === "string" && one.toLowerCase().includes(text))) return element;
  for (const child of childrenOf(element)) {
    const holder = holderOf(child, text);
    if (holder) return holder;
  }
  return undefined;
}

function lineOf({ parameter, found }: Reason, good: JatsArticle, root: XmlElement | undefined): number | undefined {
  const affiliation = [...new Set(authorAffiliations(good.metadata))].find(
    (one) => one.raw === found || affiliationText({ ...one, raw: undefined }) === found,
  );
  const text = parameter === "org_ids" ? found.slice(found.indexOf(":") + 1) : found;
  return (sourceOf(good, affiliation) ?? holderOf(first(root, "front"), text.toLowerCase()))?.line;
}

/** Past this many, the search for a line costs more than it is worth. */
const MOST_LOCATED = 20;

/** The repositories that the deposit should reach and will not, for a reason that none of `others` gives. */
export function recipientLosses({ opened, received }: ReadDeposit, others: Loss[], { state, behaviour }: Call): Loss[] {
  const repositories = state.accounts.activeRepositories();
  const reasonsIn = (metadata: Metadata, comparisons = literalComparisons): Reason[] =>
    findReasons(metadata, repositories, comparisons);
  const { metadata } = received.submission;
  const good = opened?.xml?.article;
  const unmatched = reasonsIn(metadata);
  const unread = good ? reasonsIn(good.metadata) : [];
  if (unmatched.length + unread.length === 0) return [];

  const unseen = { author: others.flatMap((loss) => loss.unseen?.author ?? []) };
  const settled = new Set(
    [...reasonsIn(metadata, behaviour.routing.comparisons), ...reasonsIn(unseen)].map(({ repository }) => repository),
  );
  const losses: Loss[] = [];
  for (const [index, reason] of [...unmatched, ...unread].entries()) {
    const cause = CAUSES[reason.parameter]?.[index < unmatched.length ? 1 : 0];
    if (!cause || settled.has(reason.repository)) continue;
    settled.add(reason.repository);
    const name = state.accounts.get(reason.repository)?.organisation ?? reason.repository;
    const inFile =
      good &&
      losses.length < MOST_LOCATED &&
      unread.find(({ repository, value }) => repository === reason.repository && value === reason.value);
    const line = inFile ? lineOf(inFile, good, opened?.xml?.tree) : undefined;
    const effect = `${name} will not receive this, though it looks for "${reason.value}".`;
    losses.push(
      lossBy(cause, {
        what: "recipient",
        repository: reason.repository,
        effect,
        file: inFile ? opened?.xml?.name : undefined,
        line,
      }),
    );
  }
  return losses;
}
