import { everyOne } from "../every-one.js";
import { type PackedArticle, truncated } from "../facts/articles.js";
import { type Deposits, singles } from "../facts/deposits.js";
import { type Deposit, expectAccepted, expectNewIds } from "../facts/sending.js";
import type { Caller } from "../http/callers.js";
import type { Client } from "../http/client.js";
import type { Payload } from "../http/payloads.js";
import { at, show, textAt } from "../json.js";
import { ruleWith } from "../rule.js";

const rule = ruleWith({ source: "depositResponses" });
const afterMetadata = ["deposit.accepts-metadata"];
const afterPackage = ["deposit.accepts-package"];

export const deposit = [
  rule({
    id: "deposit.accepts-metadata",
    level: "must",
    says: "A metadata-only notification gets 201 (v1: 202) and an id.",
    needs: ["deposits"],
    advice: "If the status is 401 or 403, check that the publisher's key belongs to an active publisher account.",
    check: ({ api, deposits }) => expectAccepted(api, deposits.metadataOnly),
  }),
  rule({
    id: "deposit.accepts-package",
    level: "must",
    says: "Metadata with a package is accepted as `multipart/related` (v1: `multipart/form-data`).",
    source: "packageDeposit",
    needs: ["deposits"],
    check: ({ api, deposits: { unmatched, fullPackage } }) =>
      everyOne([unmatched, fullPackage], (deposit) => expectAccepted(api, deposit)),
  }),
  rule({
    id: "deposit.accepts-bare-package",
    level: "must",
    says: "A package is accepted with JSON that only names its format.",
    source: "minimalDeposit",
    needs: ["deposits"],
    after: afterPackage,
    check: ({ api, deposits }) => expectAccepted(api, deposits.barePackage),
  }),
  rule({
    id: "deposit.receipt-fits-spec",
    level: "must",
    says: 'The answer has `id` and `location` (v1: and `status: "accepted"`), of the types in the OpenAPI description.',
    needs: ["deposits"],
    after: afterMetadata,
    check({ api, deposits }) {
      return everyOne(accepted(api, deposits), ({ answer }) => api.spec.expectFit(answer));
    },
  }),
  rule({
    id: "deposit.ids-are-unique",
    level: "must",
    says: "Each deposit gets an id of its own.",
    needs: ["deposits"],
    after: afterMetadata,
    check({ deposits }) {
      expectNewIds([...singles(deposits), ...Object.values(deposits.lists ?? {}).flatMap(({ items }) => items)]);
    },
  }),
  rule({
    id: "deposit.location-is-the-notification",
    level: "must",
    says: "`location` is the new notification's endpoint, as a path or a URL.",
    needs: ["deposits"],
    after: afterMetadata,
    check: ({ api, deposits }) =>
      everyOne(accepted(api, deposits), (deposit) =>
        expectLocation(api, deposit, "a `location`", textAt(deposit.answer.json, "location")),
      ),
  }),
  rule({
    id: "deposit.has-location-header",
    when: "locationHeader",
    level: "must",
    says: "The `Location` header names the new notification too.",
    needs: ["deposits"],
    after: afterMetadata,
    check: ({ api, deposits }) =>
      everyOne(accepted(api, deposits), (deposit) =>
        expectLocation(api, deposit, "a `Location` header", deposit.answer.header("location")),
      ),
  }),
  rule({
    id: "deposit.refuses-malformed-json",
    level: "must",
    says: "A body that is not JSON gets 400.",
    needs: ["publisherKey", "write", "article"],
    after: afterMetadata,
    check: ({ api, article }) => expectRefused(api, truncated(article)),
  }),
  rule({
    id: "deposit.requires-packaging-format",
    level: "must",
    says: "A package without `content.packaging_format` gets 400.",
    source: "packageDeposit",
    needs: ["flawed"],
    after: [...afterPackage, "deposit.refuses-malformed-json"],
    check: ({ api, flawed }) => expectRefused(api, flawed.withoutFormat),
  }),
  rule({
    id: "deposit.refuses-broken-package",
    level: "should",
    says: "A package that is not a zip gets 400, or is accepted, since deposits need not be validated closely.",
    source: "deposit",
    needs: ["flawed"],
    after: afterPackage,
    async check({ api, flawed }) {
      (await api.post("/notification", "publisher", flawed.notAZip)).expectStatus(400, api.dialect.depositStatus);
    },
  }),
  rule({
    id: "deposit.is-closed-without-a-key",
    level: "must",
    says: "A request without a key gets 401.",
    needs: ["write", "article"],
    check: ({ api, article }) => expectClosed(api, article, "anonymous", 401),
  }),
  rule({
    id: "deposit.is-closed-to-unknown-keys",
    level: "must",
    says: "An unknown key gets 401.",
    needs: ["write", "article"],
    check: ({ api, article }) => expectClosed(api, article, "wrongKey", 401),
  }),
  rule({
    id: "deposit.is-closed-to-repositories",
    level: "must",
    says: "A repository's key gets 401 or 403 (v1: 401).",
    needs: ["repositoryKey", "write", "article"],
    check: ({ api, article }) => expectClosed(api, article, "repository", 401, ...(api.has("forbidden") ? [403] : [])),
  }),
];

function accepted(api: Client, deposits: Deposits): Deposit[] {
  return singles(deposits).filter(({ answer, id }) => answer.status === api.dialect.depositStatus && id !== undefined);
}

async function expectRefused(api: Client, payload: Payload): Promise<void> {
  (await api.post("/notification", "publisher", payload)).expectStatus(400);
}

/** Whether its origin is right is for the rules about addresses. */
async function expectLocation(api: Client, { answer, id = "" }: Deposit, what: string, location = ""): Promise<void> {
  const endpoint = `/notification/${encodeURIComponent(id)}`;
  const url = api.onTarget(location);
  // The documents' own paths extend the base URL.
  if (location === endpoint || url === api.url(endpoint)) return;
  if (location && url) {
    const there = await api.get("getNotification", url, "publisher", { fresh: true });
    if (there.status === 200 && `${at(there.json, "id")}` === id) return;
    const isGone = (await api.notification(id, "publisher", { fresh: true })).status !== 200;
    if (isGone && location.endsWith(endpoint)) return;
  }
  answer.fail(`${what} of ${api.url(endpoint)}`, show(location || undefined));
}

function expectClosed(api: Client, article: PackedArticle, as: Caller, ...statuses: number[]): Promise<void> {
  return everyOne([article.asMetadata, article.asBarePackage], async (payload) =>
    (await api.post("/notification", as, payload)).expectRefusal(...statuses),
  );
}
