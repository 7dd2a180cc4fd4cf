import { packageOf, truncated, withFormat } from "../facts/articles.js";
import { type Deposit, type Deposits, singles } from "../facts/deposits.js";
import type { Client } from "../http/client.js";
import type { Payload } from "../http/payloads.js";
import { at, show, textAt } from "../json.js";
import { rule } from "../rule.js";

const afterMetadata = ["deposit.accepts-metadata"];
const afterPackage = ["deposit.accepts-package"];

export const deposit = [
  rule({
    id: "deposit.accepts-metadata",
    level: "must",
    says: "A metadata-only notification gets 201 (v1: 202) and an id.",
    source: "depositResponses",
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
    check({ api, deposits: { unmatched, fullPackage } }) {
      for (const deposit of [unmatched, fullPackage]) if (deposit) expectAccepted(api, deposit);
    },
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
    source: "depositResponses",
    needs: ["deposits"],
    after: afterMetadata,
    check({ api, deposits }) {
      for (const { answer } of accepted(api, deposits)) api.spec.expectFit(answer);
    },
  }),
  rule({
    id: "deposit.ids-are-unique",
    level: "must",
    says: "Each deposit gets an id of its own.",
    source: "depositResponses",
    needs: ["deposits"],
    after: afterMetadata,
    check({ deposits }) {
      const all = [...singles(deposits), ...Object.values(deposits.lists ?? {}).flatMap(({ items }) => items)];
      for (const deposit of all.filter(({ id }) => id !== undefined)) {
        const first = all.find(({ id }) => id === deposit.id) ?? deposit;
        if (first !== deposit) deposit.answer.fail("a new id", `${deposit.id} again`, first.answer);
      }
    },
  }),
  rule({
    id: "deposit.location-is-the-notification",
    level: "must",
    says: "`location` is the new notification's endpoint, as a path or a URL.",
    source: "depositResponses",
    needs: ["deposits"],
    after: afterMetadata,
    check({ api, deposits }) {
      for (const { answer, id = "" } of accepted(api, deposits)) {
        const location = textAt(answer.json, "location") ?? "";
        const endpoint = `/notification/${encodeURIComponent(id)}`;
        // A router behind a proxy may not know its public base path, but it knows its version.
        const right = [endpoint, api.url(endpoint)].includes(location) || location.endsWith(`/${api.name}${endpoint}`);
        if (!right && api.onTarget(location) !== api.url(endpoint)) {
          answer.fail(`a \`location\` of ${api.url(endpoint)}`, show(at(answer.json, "location")));
        }
      }
    },
  }),
  rule({
    id: "deposit.has-location-header",
    when: "locationHeader",
    level: "must",
    says: "The `Location` header names the new notification too.",
    source: "depositResponses",
    needs: ["deposits"],
    after: afterMetadata,
    check({ api, deposits }) {
      for (const { answer, id = "" } of accepted(api, deposits)) {
        const [header, endpoint] = [answer.header("location"), `/notification/${encodeURIComponent(id)}`];
        if (!header?.endsWith(endpoint)) answer.fail(`Location: ${api.url(endpoint)}`, header ?? "no such header");
      }
    },
  }),
  rule({
    id: "deposit.refuses-malformed-json",
    level: "must",
    says: "A body that is not JSON gets 400.",
    source: "depositResponses",
    needs: ["publisherKey", "write", "article"],
    after: afterMetadata,
    check: ({ api, article }) => expectRefused(api, truncated(article)),
  }),
  rule({
    id: "deposit.requires-packaging-format",
    level: "must",
    says: "A package without `content.packaging_format` gets 400.",
    source: "packageDeposit",
    needs: ["publisherKey", "write", "article"],
    after: [...afterPackage, "deposit.refuses-malformed-json"],
    check: ({ api, article }) =>
      expectRefused(api, packageOf(api, withFormat(article.metadata, undefined), article.zip)),
  }),
  rule({
    id: "deposit.refuses-broken-package",
    level: "should",
    says: "A package that is not a zip gets 400, rather than being accepted and lost.",
    source: "deposit",
    needs: ["publisherKey", "write", "article"],
    after: afterPackage,
    check({ api, article }) {
      const metadata = withFormat(article.metadata, api.dialect.filesAndJats);
      return expectRefused(api, packageOf(api, metadata, "This is not a zip."));
    },
  }),
  rule({
    id: "deposit.is-closed-without-a-key",
    level: "must",
    says: "A request without a key gets 401.",
    source: "depositResponses",
    needs: ["write", "article"],
    async check({ api, article }) {
      for (const payload of [article.asMetadata, article.asBarePackage]) {
        (await api.post("/notification", "anonymous", payload)).expectStatus(401);
      }
    },
  }),
  rule({
    id: "deposit.is-closed-to-unknown-keys",
    level: "must",
    says: "An unknown key gets 401.",
    source: "depositResponses",
    needs: ["write", "article"],
    async check({ api, article }) {
      (await api.post("/notification", "wrongKey", article.asMetadata)).expectStatus(401);
    },
  }),
  rule({
    id: "deposit.is-closed-to-repositories",
    level: "must",
    says: "A repository's key gets 401 or 403 (v1: 401).",
    source: "depositResponses",
    needs: ["repositoryKey", "write", "article"],
    async check({ api, article }) {
      const answer = await api.post("/notification", "repository", article.asMetadata);
      answer.expectStatus(...(api.has("forbidden") ? [401, 403] : [401]));
    },
  }),
];

function expectAccepted(api: Client, { answer, id }: Deposit): void {
  answer.expectStatus(api.dialect.depositStatus);
  if (id === undefined) answer.reject("JSON with an `id`", answer.gist);
}

function accepted(api: Client, deposits: Deposits): Deposit[] {
  return singles(deposits).filter(({ answer, id }) => answer.status === api.dialect.depositStatus && id !== undefined);
}

async function expectRefused(api: Client, payload: Payload): Promise<void> {
  (await api.post("/notification", "publisher", payload)).expectStatus(400);
}
