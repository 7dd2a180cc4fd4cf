import { authorAffiliations } from "../../../matching/clues.js";
import { literalComparisons } from "../../../matching/literal-comparisons.js";
import { findReasons } from "../../../matching/match.js";
import type { Loss } from "../../../model/loss.js";
import { affiliationText, type Metadata } from "../../../model/metadata.js";
import type { Reason } from "../../../model/notification.js";
import type { XmlFile } from "../../../packages/read-jats.js";
import type { XmlElement } from "../../../packages/xml/element.js";
import type { Call, ReadDeposit } from "../../behaviour.js";
import { sourceOf } from "../../compare-readings.js";
import { below, first } from "../reading/markup.js";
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
function holderOf(root: XmlElement | undefined, text: string): XmlElement | undefined {
  const holds = (one: unknown): boolean => typeof one === "string" && one.toLowerCase().includes(text);
  return (
    root &&
    [root, ...below(root)].find(
      ({ children, attributes }) => children.some(holds) || Object.values(attributes).some(holds),
    )
  );
}

function lineOf({ parameter, found }: Reason, { article: good, tree }: XmlFile): number | undefined {
  if (!good) return undefined;
  const affiliation = [...new Set(authorAffiliations(good.metadata))].find(
    (one) => one.raw === found || affiliationText({ ...one, raw: undefined }) === found,
  );
  const text = parameter === "org_ids" ? found.slice(found.indexOf(":") + 1) : found;
  return (sourceOf(good, affiliation) ?? holderOf(first(tree, "front"), text.toLowerCase()))?.line;
}

/** Past this many, the search for a line costs more than it is worth. */
const MOST_LOCATED = 20;

/** The repositories that the deposit should reach and will not, for a reason that none of `others` gives. */
export function recipientLosses({ opened, received }: ReadDeposit, others: Loss[], { state, behaviour }: Call): Loss[] {
  const repositories = state.accounts.activeRepositories();
  const reasonsIn = (metadata: Metadata, comparisons = literalComparisons): Reason[] =>
    findReasons(metadata, repositories, comparisons);
  const { metadata } = received.submission;
  const xml = opened?.xml;
  const unmatched = reasonsIn(metadata);
  const unread = xml?.article ? reasonsIn(xml.article.metadata) : [];
  if (unmatched.length + unread.length === 0) return [];

  const unseen = { author: others.flatMap((loss) => loss.unseen?.author ?? []) };
  const settled = new Set(
    [...reasonsIn(metadata, behaviour.routing.comparisons), ...reasonsIn(unseen)].map(({ repository }) => repository),
  );
  const losses: Loss[] = [];
  for (const [index, reason] of [...unmatched, ...unread].entries()) {
    const { repository, parameter, value } = reason;
    const cause = CAUSES[parameter]?.[index < unmatched.length ? 1 : 0];
    if (!cause || settled.has(repository)) continue;
    settled.add(repository);
    const name = state.accounts.get(repository)?.organisation ?? repository;
    const inFile =
      losses.length < MOST_LOCATED && unread.find((one) => one.repository === repository && one.value === value);
    const place = inFile && xml && { file: xml.name, line: lineOf(inFile, xml) };
    const effect = `${name} will not receive this, though it looks for "${value}".`;
    losses.push(lossBy(cause, { what: "recipient", repository, effect, ...place }));
  }
  return losses;
}
