import { Skip } from "../errors.js";
import { copiesOf } from "../facts/harvest.js";
import * as facts from "../facts/index.js";
import { expectIntact, ownPackage, usable } from "../facts/packages.js";
import { findIn } from "../facts/routing.js";
import { expectAccepted, expectNewIds } from "../facts/sending.js";
import { at, countAt, difference, listAt, show } from "../json.js";
import { rule } from "../rule.js";
import { timeOf } from "../time.js";

export const repeats = [
  rule({
    id: "repeat.is-a-new-notification",
    level: "must",
    says: "A deposit with a DOI that has been routed gets an id of its own and, if it is routed, keeps its own title and files.",
    source: "feed",
    needs: ["repeated"],
    after: ["deposit.ids-are-unique", "package.holds-what-was-sent", "package.formats-hold-the-same"],
    async check({ api, fact, repeated: { original, repeat, wasRouted } }) {
      expectAccepted(api, repeat);
      expectNewIds([original, repeat]);
      if (!wasRouted) return "The repeat was not routed, which a repository's settings may cause.";
      const item = await api.item(repeat.id ?? "", await fact(facts.viewer), { fresh: true });
      if (!item.title.includes(repeat.article.token))
        item.fail(`the title ${show(repeat.article.title)}`, show(item.title));
      const of = { item, links: usable(item.packageLinks), forRepository: false, article: repeat.article };
      await expectIntact(api, of, repeat.article.files);
    },
  }),
  rule({
    id: "repeat.leaves-the-first-alone",
    level: "must",
    says: "After that, the first notification is still listed, and its metadata and files are as they were.",
    source: "feed",
    needs: ["repeated", "routing", "viewer"],
    after: [
      "deposit.ids-are-unique",
      "notification.is-served",
      "package.holds-what-was-sent",
      "package.formats-hold-the-same",
    ],
    async check(context) {
      const { api, routing, viewer } = context;
      const { original } = context.repeated;
      const now = await api.item(original.item.id, viewer, { fresh: true });
      const apart = viewer === "publisher" ? api.dialect.senderFields : [];
      const fields = new Set([...api.spec.fields].filter((field) => !apart.includes(field)));
      const found = difference(original.item.json, now.json, fields);
      if (found) now.fail(`\`${found.path}\` to stay ${show(found.left)}`, show(found.right), original.item);
      for (const { feed } of routing.recent.filter((listing) => findIn(listing, original)))
        await feed.expectListed(original.item, "it listed before");
      await expectIntact(api, await ownPackage(context, original), original.article.files, { fresh: true });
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
      const [original, repeat] = lists?.good.items[0] ? copiesOf(lists.good.items[0].article, routing.recent) : [];
      for (const first of [original, ...copiesOf(metadataOnly.article, routing.recent)]) {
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
  rule({
    id: "routing.counts-what-a-repeat-adds",
    when: "duplicateMarks",
    level: "should",
    says: "`dup_diffs` count the ORCIDs, funders and grants that a repeat adds, and have a bit for what is new in it.",
    source: "duplicates",
    needs: ["deposits", "routing", "openings"],
    after: ["routing.marks-repeated-dois"],
    check({ deposits: { lists }, routing }) {
      const [original] = lists?.good.items ?? [];
      if (!original) throw new Skip("The repeat that adds something goes in a list, and none was sent.");
      const [, repeat] = copiesOf(original.article, routing.recent);
      if (!repeat) throw new Skip("The repository's settings kept the repeated DOI from it.");
      const [differences] = listAt(repeat.json, "dup_diffs");
      // The first had one author, with an ORCID, and no funding.
      for (const [name, count] of Object.entries({ n_orcid: 0, n_fund: 1, n_fund_id: 1, n_grant: 1 })) {
        if (at(differences, name) !== count)
          repeat.fail(`\`dup_diffs\` with an \`${name}\` of ${count}`, show(differences));
      }
      if (!timeOf(at(differences, "old_date"))) repeat.fail("`dup_diffs` with an `old_date`", show(differences));
      const [had, has] = ["old_bits", "curr_bits"].map((name) => countAt(differences, name)) as [number, number];
      const hasGained =
        Number.isInteger(had) && Number.isInteger(has) && had < has && (BigInt(had) & ~BigInt(has)) === 0n;
      if (!hasGained) repeat.fail("`curr_bits` with all of `old_bits` and more", show(differences));
    },
  }),
];
