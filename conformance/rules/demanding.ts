import { everyOne } from "../every-one.js";
import * as facts from "../facts/index.js";
import { expectSameFiles, filesIn, followed } from "../facts/packages.js";
import { expectAccepted, expectNewIds } from "../facts/sending.js";
import { Item } from "../item.js";
import { show } from "../json.js";
import { ruleWith } from "../rule.js";

const rule = ruleWith({ needs: ["demanding"] });

export const demanding = [
  rule({
    id: "deposit.takes-several-at-once",
    level: "must",
    says: "Deposits that are sent at the same moment are all accepted, and each keeps its own id, metadata and package.",
    source: "deposit",
    after: [
      "deposit.accepts-bare-package",
      "deposit.ids-are-unique",
      "unrouted.is-served-to-sender",
      "package.holds-what-was-sent",
    ],
    async check({ api, fact, demanding: { shared, large, long, crowd } }) {
      for (const deposit of crowd) expectAccepted(api, deposit);
      expectNewIds([shared, large, long, ...crowd]);
      // A router that deletes what matches nobody shows only the routed ones, which other rules compare.
      const { later, first } = await fact(facts.unrouted);
      const kept = later?.gone === false;
      const sendersCopy = (later ?? first).content.publisher;
      await everyOne(crowd, async ({ id = "", article }) => {
        const answer = await api.notification(id, "publisher", { fresh: true });
        if (answer.status === 404 && !kept) return;
        const item = Item.from(answer, api.dialect);
        if (!item.title.includes(article.token)) item.fail(`the title ${show(article.title)}`, show(item.title));
        const content = followed(api, await api.content(api.contentUrl(id), "publisher"));
        if (content.status !== 200 && !(kept && sendersCopy?.status === 200)) return;
        expectSameFiles(content, article.files, await filesIn(api, content.expectStatus(200)));
      });
    },
  }),
  rule({
    id: "deposit.accepts-large-package",
    level: "must",
    says: "A package of six megabytes is accepted.",
    source: "packageDeposit",
    after: ["deposit.accepts-package"],
    advice: "A proxy in front of the router may have a limit on uploads. On a slow line, give a longer --timeout.",
    check: ({ api, demanding }) => expectAccepted(api, demanding.large),
  }),
  rule({
    id: "deposit.accepts-any-files",
    level: "must",
    says: "So is one with many files, some with awkward names, whose JATS has a `DOCTYPE` and is not called `article.xml`.",
    source: "packaging",
    after: ["deposit.accepts-bare-package"],
    check: ({ api, demanding }) => expectAccepted(api, demanding.shared),
  }),
  rule({
    id: "deposit.accepts-long-text",
    level: "must",
    says: "So is metadata with every optional field, hundreds of authors, and long text in many scripts.",
    source: "incomingModel",
    after: ["deposit.accepts-metadata"],
    check: ({ api, demanding }) => expectAccepted(api, demanding.long),
  }),
  rule({
    id: "deposit.accepts-sparse-metadata",
    level: "must",
    says: "So is metadata with only the required fields (v1: a title, a DOI and an author), and its sender can be shown it.",
    source: "incomingModel",
    after: ["deposit.accepts-metadata", "unrouted.is-served-to-sender"],
    check({ api, demanding: { sparse } }) {
      expectAccepted(api, sparse);
      // It matches nobody, so it may have been deleted.
      sparse.glimpse?.expectStatus(200, 404);
    },
  }),
];
