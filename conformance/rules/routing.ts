import { Blocked, Skip } from "../errors.js";
import { everyOne } from "../every-one.js";
import { optional } from "../facts/fact.js";
import { copiesOf, expectRouted, harvest, routedElsewhere } from "../facts/harvest.js";
import * as facts from "../facts/index.js";
import { beginning } from "../facts/openings.js";
import { evidenceOfMatch, findIn, NotRouted, Overdue, type Recent, type Routing } from "../facts/routing.js";
import { expectNoRepeats, type Listing } from "../feed.js";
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
    async check(context) {
      const { api, fact, deposits } = context;
      try {
        await fact(facts.routing);
      } catch (error) {
        const { affiliation, waitMs } = api.settings;
        if (!(error instanceof NotRouted)) throw error;
        if (!affiliation && !(waitMs > 0 && (await evidenceOfMatch(context)))) throw error;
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
    check: ({ deposits: { barePackage, fullPackage }, routing }) =>
      everyOne([barePackage, fullPackage], (deposit) => expectRouted(routing, deposit)),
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
      if (!items.some((item) => routing.routed.has(item) || copiesOf(item.article, routing.recent).length > 0))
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
        routing.recent.find(({ feed }) => !feed.repositoryId),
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
      const listing = routing.recent.find(({ feed }) => feed.repositoryId);
      const aimed = settings.affiliation || settings.repositoryId === defaultTarget.repositoryId;
      if (!aimed && ![...routing.routed].some((deposit) => listing && findIn(listing, deposit))) {
        throw new Skip("The deposits went to another repository. Needs an --affiliation that this one matches.", [
          "--affiliation",
        ]);
      }
      expectListed(routing, listing);
    },
  }),
  rule({
    id: "routing.routes-once",
    level: "must",
    says: "One deposit makes one notification, which a feed lists once however many repositories it went to.",
    source: "deposit",
    needs: ["deposits", "routing", "openings"],
    after: ["paging.has-no-repeats"],
    async check({ deposits: { lists }, routing }) {
      for (const listing of routing.recent) {
        const { feed, first } = listing;
        const again = (): Promise<Listing> => feed.list({ since: first.query.since }, {}, { fresh: true });
        await feed.lookingAgain(async (fresh) => expectNoRepeats(fresh ? await again() : listing));
      }
      // The list's items may share a DOI.
      for (const deposit of [...routing.routed].filter((one) => !lists?.good.items.includes(one))) {
        const stranger = copiesOf(deposit.article, routing.recent).find(({ id }) => id !== deposit.id);
        stranger?.fail(`${deposit.article.doi} only as notification ${deposit.id}`, "has that DOI too");
      }
    },
  }),
  rule({
    id: "routing.matches-any-author",
    level: "must",
    says: "A deposit is routed even if only the last of its authors matches, and only in part of an affiliation.",
    source: "metadata",
    needs: ["deposits", "demanding", "routing"],
    after: ["routing.routes-packages", "deposit.accepts-any-files", "deposit.takes-several-at-once"],
    advice: longerWait,
    check({ deposits: { metadataOnly }, demanding: { shared, long }, routing }) {
      // The router may route no metadata-only notification at all, which another rule says.
      const due = [shared, ...(routing.routed.has(metadataOnly) ? [long] : [])];
      return everyOne(
        due.filter(({ id }) => id !== undefined),
        (deposit) => expectRouted(routing, deposit),
      );
    },
  }),
  rule({
    id: "routing.reaches-every-match",
    level: "must",
    says: "A deposit from two institutions is in the feeds of both, and one from this repository's alone is not in the other's.",
    source: "repositoryFeed",
    needs: ["otherAffiliation", "otherRepositoryId", "deposits", "demanding", "routing", "openings"],
    after: ["routing.matches-any-author", "routing.lists-in-repository-feed"],
    advice: "Check that the repository of --other-repository-id matches --other-affiliation, and not --affiliation.",
    async check(context) {
      const { api, deposits, demanding, openings } = context;
      const feed = openings[0].feed.of(api.settings.otherRepositoryId);
      const own = await routedElsewhere(context);
      const isReadable = own && (await optional(feed.list({ since: beginning }, { head: 1 })));
      if (!isReadable) throw new Skip("The other repository's feed cannot be read, or nothing was routed to it.");
      if (!(await feed.lists(own)))
        throw new Skip("The repository of --other-repository-id does not match --other-affiliation.");
      const { item: shared } = await harvest(context, demanding.shared, "routing.matches-any-author");
      await feed.expectListed(shared, "matches this repository too");
      const { item: foreign } = await harvest(context, deposits.barePackage, "routing.routes-packages");
      if (await feed.lists(foreign))
        feed.lastAnswer.fail("only what matches the repository", `notification ${foreign.id} too`);
    },
  }),
];

function expectListed({ routed }: Routing, listing: Recent | undefined): void {
  if (!listing) throw new Blocked("paging.serves-pages-of-100");
  const missing = [...routed].find((deposit) => !findIn(listing, deposit));
  if (!missing) return;
  if (!listing.hasAllArrivals) throw new Skip("So much else was routed that the deposits were not in the pages read.");
  listing.first.answer.fail(`notification ${missing.id}, which has been routed`, "a feed without it");
}
