import type { Limits } from "../../../model/limits.js";
import type { Loss } from "../../../model/loss.js";
import { displayName } from "../../../model/metadata.js";
import { childrenOf, type XmlElement } from "../../../packages/xml/element.js";
import type { ReadDeposit } from "../../behaviour.js";
import { authorsOf } from "../../compare-readings.js";
import { readAsDeployed } from "../reading/article.js";
import { AffiliationLosses } from "./affiliations.js";
import { authorLoss, type Parents } from "./authors.js";
import { lossBy } from "./causes.js";
import { dateLosses } from "./dates.js";

function parentsIn(element: XmlElement | undefined, parents: Parents = new Map()): Parents {
  for (const child of childrenOf(element)) parentsIn(child, parents.set(child, element as XmlElement));
  return parents;
}

/** What the good reader finds in a deposit's JATS and the real server does not, in the order of the file. */
export function readingLosses({ opened, arrival, received }: ReadDeposit, limits: Limits): Loss[] {
  const { xml, contents } = opened ?? {};
  const good = xml?.article;
  if (!xml || !good) return [];
  const { entries, meta } = readAsDeployed(xml, limits);
  const json = arrival.submission.metadata;
  const losses = dateLosses(good, received.submission.metadata, json);

  const original = contents?.xml.find(({ name }) => name === xml.name)?.article;
  if (
    original &&
    original !== good &&
    JSON.stringify(original.metadata.author) !== JSON.stringify(good.metadata.author)
  ) {
    const effect = "Letters beyond A to Z will be garbled, in names and affiliations too.";
    losses.push(
      lossBy("encoding-mislabelled", { what: "author", effect, line: 1, unseen: { author: original.metadata.author } }),
    );
  }

  const parents = parentsIn(meta);
  const affiliations = new AffiliationLosses(entries, parents);
  const byContrib = new Map(entries.map((entry) => [entry.contrib, entry]));
  const inJson = new Map(json.author?.map((person) => [displayName(person), person]));
  for (const author of authorsOf(good)) {
    const entry = byContrib.get(author.contrib);
    const sent = inJson.get(displayName(author.person));
    const loss = !sent && authorLoss(author, entry, parents);
    if (loss) losses.push(loss);
    if (entry?.list === "author" && !sent?.affiliations) affiliations.compare(author, entry);
  }
  return [...losses, ...affiliations.losses()]
    .map((loss) => ({ ...loss, file: xml.name }))
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}
