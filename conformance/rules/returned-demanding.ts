import { Skip } from "../errors.js";
import { sharedSurnames } from "../facts/demanding.js";
import { type Context, optional } from "../facts/fact.js";
import { harvest, type RoutedDeposit } from "../facts/harvest.js";
import * as facts from "../facts/index.js";
import { jatsIn } from "../facts/packages.js";
import { Item } from "../item.js";
import { listAt, show, withValue } from "../json.js";
import { expectAuthors, expectKept } from "../kept.js";
import { rule } from "../rule.js";

export const returnedDemanding = [
  rule({
    id: "returned.authors-from-jats",
    level: "must",
    says: "It comes back with every author in its JATS, in order, and with its journal's name.",
    source: "minimalDeposit",
    needs: ["demanding", "routing"],
    after: ["deposit.accepts-any-files", "returned.metadata-from-jats", "routing.matches-any-author"],
    async check(context) {
      const { item } = await harvest(context, context.demanding.shared, "deposit.accepts-any-files");
      const authors = listAt(item.json, "metadata.author");
      if (sharedSurnames.some((surname, index) => !show(authors[index]).normalize().includes(surname)))
        item.fail(`the authors ${show(sharedSurnames)}`, `has ${show(authors)}`);
      const [, journal = ""] = /<journal-title>(.*?)</.exec(jatsIn(context.demanding.shared.article.files)) ?? [];
      if (!show(item.at("metadata")).includes(journal)) item.fail(`the journal ${show(journal)}`, "does not have it");
    },
  }),
  rule({
    id: "returned.long-text",
    level: "must",
    says: "Long text comes back whole, in any script and with any punctuation, and so does every optional field.",
    source: "model",
    needs: ["demanding"],
    after: ["deposit.accepts-long-text", "returned.title", "returned.other-metadata", "returned.embargo-dates"],
    async check(context) {
      const long = await viewOfLong(context);
      const sent = withValue(long.sent, "metadata.author", undefined);
      expectKept([{ ...long, sent }], "event", "metadata", "embargo");
    },
  }),
  rule({
    id: "returned.many-authors",
    level: "must",
    says: "So do hundreds of authors, in order.",
    source: "model",
    needs: ["demanding"],
    after: ["deposit.accepts-long-text", "returned.authors"],
    check: async (context) => expectAuthors(await viewOfLong(context)),
  }),
];

/** As repositories see it or, on a router that does not route it, as its sender did. */
async function viewOfLong(context: Context): Promise<RoutedDeposit> {
  const { long } = await context.fact(facts.demanding);
  const routed = await optional(harvest(context, long, "routing.matches-any-author"));
  if (routed) return routed;
  if (long.glimpse?.status !== 200)
    throw new Skip("The deposit with long text was neither routed nor shown to its sender.");
  return { ...long, item: Item.from(long.glimpse, context.api.dialect) };
}
