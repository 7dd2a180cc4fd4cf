import { Blocked, Skip } from "../errors.js";
import type { Deposit } from "../facts/deposits.js";
import { facts } from "../facts/index.js";
import { distinct } from "../facts/notifications.js";
import { evidenceOfMatch, findIn, NotRouted, Overdue, outOfTime, type Routing } from "../facts/routing.js";
import type { Listing } from "../feed.js";
import type { Item } from "../item.js";
import { at, listAt, show } from "../json.js";
import { defaultTarget } from "../options.js";
import { rule } from "../rule.js";
import { second } from "../time.js";

const uniqueIds = "deposit.ids-are-unique";
const longerWait = "If this router takes longer over some deposits than others, give a longer --wait.";

const checkTheAim = "Check that the repository matches --affiliation and may receive --issn, or give a longer --wait.";

export const routing = [
  rule({
    id: "routing.meets-the-deadline",
    level: "must",
    says: "Deposits that the repository is known to match are routed by the deadline that `--wait` sets.",
    source: "deposit",
    needs: ["deposits"],
    advice: checkTheAim,
    async check({ api, fact, deposits }) {
      try {
        await fact(facts.routing);
      } catch (error) {
        if (!(error instanceof Overdue)) throw error;
        const expected = `a deposit to be routed within ${api.settings.waitMs / second}s`;
        deposits.barePackage.answer.fail(expected, `none, although ${error.evidence}`);
      }
    },
  }),
  rule({
    id: "routing.happens",
    level: "should",
    says: "Deposits with the affiliation given are routed within the wait. The documents set no time.",
    source: "deposit",
    needs: ["deposits"],
    advice: checkTheAim,
    async check({ api, fact, deposits }) {
      try {
        await fact(facts.routing);
      } catch (error) {
        const { affiliation, waitMs } = api.settings;
        if (!(error instanceof NotRouted)) throw error;
        if (!affiliation && !(waitMs > 0 && (await evidenceOfMatch({ api, fact })))) throw error;
        deposits.barePackage.answer.fail("a deposit to be routed", "none within the wait");
      }
    },
  }),
  rule({
    id: "routing.routes-metadata",
    level: "must",
    says: "A metadata-only notification is routed by its authors' affiliations.",
    source: "metadata",
    needs: ["deposits", "routing"],
    after: ["deposit.accepts-metadata", uniqueIds],
    advice: longerWait,
    check: ({ deposits, routing }) => expectRouted(routing, deposits.metadataOnly),
  }),
  rule({
    id: "routing.routes-packages",
    level: "must",
    says: "A package is routed by the affiliations in its JATS.",
    source: "minimalDeposit",
    needs: ["deposits", "routing"],
    after: ["deposit.accepts-bare-package", uniqueIds],
    advice: longerWait,
    check({ deposits: { barePackage, fullPackage }, routing }) {
      for (const deposit of [barePackage, fullPackage]) expectRouted(routing, deposit);
    },
  }),
  rule({
    id: "routing.routes-list-items",
    when: "lists",
    level: "must",
    says: "An item of a list is routed like any other notification.",
    source: "deposit",
    needs: ["deposits", "routing"],
    after: ["list.counts-add-up", "routing.routes-metadata"],
    advice: longerWait,
    check({ deposits: { lists }, routing }) {
      // `created_ids` need not be in the order of the list.
      const items = lists?.good.items ?? [];
      if (!items.some((item) => routing.routed.has(item) || copiesOf(routing, item).length > 0))
        expectRouted(routing, items[0]);
    },
  }),
  rule({
    id: "routing.lists-in-whole-feed",
    when: "wholeFeed",
    level: "must",
    says: "A routed deposit appears in `/routed` under the id that its sender was given.",
    source: "wholeFeed",
    needs: ["routing"],
    after: ["feed.lists-all-routed", "paging.is-the-same-at-any-size"],
    check: ({ routing }) =>
      expectListed(
        routing,
        routing.recent.find(({ first }) => !first.feed.repositoryId),
      ),
  }),
  rule({
    id: "routing.lists-in-repository-feed",
    level: "must",
    says: "A routed deposit appears in the feed of the repository that it matches.",
    source: "repositoryFeed",
    needs: ["repositoryId", "routing", "openings"],
    after: ["feed.lists-for-a-repository", "paging.is-the-same-at-any-size"],
    advice: "Check that --affiliation is one that the repository of --repository-id matches.",
    check({ api: { settings }, routing }) {
      const listing = routing.recent.find(({ first }) => first.feed.repositoryId);
      const aimed = settings.affiliation || settings.repositoryId === defaultTarget.repositoryId;
      if (!aimed && ![...routing.routed].some((deposit) => listing && findIn(listing, deposit))) {
        throw new Skip("The deposits went to another repository. Needs an --affiliation that this one matches.");
      }
      expectListed(routing, listing);
    },
  }),
  rule({
    id: "routing.keeps-to-matching-repositories",
    level: "must",
    says: "A deposit from another institution is not in this repository's feed.",
    source: "repositoryFeed",
    needs: ["repositoryId", "otherAffiliation", "deposits", "routing", "openings"],
    after: ["feed.lists-for-a-repository", "routing.passes-over-unmatched"],
    advice: "Check that the repository of --repository-id does not match --other-affiliation.",
    check({ deposits: { elsewhere }, routing }) {
      const own = routing.recent.filter(({ first }) => first.feed.repositoryId);
      const [stray] = elsewhere ? copiesOf({ ...routing, recent: own }, elsewhere) : [];
      stray?.fail("only what matches the repository", `is from ${elsewhere?.article.affiliation}`);
    },
  }),
  rule({
    id: "routing.routes-once",
    level: "must",
    says: "One deposit makes one notification.",
    source: "deposit",
    needs: ["deposits", "routing", "openings"],
    after: ["paging.has-no-repeats"],
    check({ deposits: { metadataOnly, barePackage }, routing }) {
      for (const deposit of [metadataOnly, barePackage]) {
        const stranger = copiesOf(routing, deposit).find(({ id }) => deposit.id !== undefined && id !== deposit.id);
        stranger?.fail(`${deposit.article.doi} only as notification ${deposit.id}`, "has that DOI too");
      }
    },
  }),
  rule({
    id: "routing.passes-over-unmatched",
    level: "must",
    says: "A notification that matches no repository is in no feed.",
    source: "wholeFeed",
    needs: ["deposits", "routing", "openings"],
    advice: "A repository that asks for every notification would cause this too.",
    check({ deposits: { unmatched }, routing }) {
      copiesOf(routing, unmatched)[0]?.fail(
        `no trace of ${unmatched.article.doi}, which matches nobody`,
        "has that DOI",
      );
    },
  }),
  rule({
    id: "routing.ignores-validated",
    level: "must",
    says: "What is sent to the validation endpoints is not stored or routed.",
    source: "validation",
    needs: ["deposits", "routing", "openings"],
    after: ["validate.accepts-metadata"],
    check({ deposits: { validated }, routing }) {
      copiesOf(routing, { article: validated })[0]?.fail(
        `no trace of ${validated.doi}, which was only validated`,
        "has that DOI",
      );
    },
  }),
  rule({
    id: "routing.marks-repeated-dois",
    when: "duplicateMarks",
    level: "must",
    says: "A notification that repeats a DOI has `dup_diffs`, which count what it adds. The first with a DOI has none.",
    source: "duplicates",
    needs: ["deposits", "routing", "openings"],
    after: ["routing.routes-list-items", "routing.lists-in-repository-feed"],
    check({ deposits: { lists, metadataOnly }, routing }) {
      const [original, repeat] = lists?.good.items[0] ? copiesOf(routing, lists.good.items[0]) : [];
      for (const first of [original, ...copiesOf(routing, metadataOnly)]) {
        if (first && listAt(first.json, "dup_diffs").length > 0)
          first.fail("no `dup_diffs` on a new DOI", show(first.json.dup_diffs));
      }
      if (!original || !repeat) throw new Skip("The repository's settings kept the repeated DOI from it.");
      const added = listAt(repeat.json, "metadata.author").length - listAt(original.json, "metadata.author").length;
      const [differences] = listAt(repeat.json, "dup_diffs");
      if (at(differences, "n_auth") !== added)
        repeat.fail(`\`dup_diffs\` with an \`n_auth\` of ${added}`, show(repeat.json.dup_diffs));
    },
  }),
];

function expectRouted({ routed, late }: Routing, deposit: Deposit | undefined): void {
  if (!deposit || routed.has(deposit)) return;
  if (late) throw outOfTime();
  deposit.answer.fail(`notification ${deposit.id} to be routed`, "only other deposits with the same affiliation");
}

function expectListed({ routed }: Routing, listing: Listing | undefined): void {
  if (!listing) throw new Blocked("paging.serves-pages-of-100");
  const missing = [...routed].find((deposit) => !findIn(listing, deposit));
  if (!missing) return;
  if (!listing.complete) throw new Skip("So much else was routed that the deposits were not in the pages read.");
  listing.first.answer.fail(`notification ${missing.id}, which has been routed`, "a feed without it");
}

/** The listed notifications that have an article's DOI. */
function copiesOf({ recent }: Routing, { article }: Pick<Deposit, "article">): Item[] {
  return distinct(recent.flatMap(({ items }) => items.filter(({ identifiers }) => identifiers.includes(article.doi))));
}
