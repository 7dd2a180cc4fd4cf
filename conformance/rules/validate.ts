import { simpleZip } from "../dialect.js";
import { expectKeyWanted } from "../doors.js";
import { everyOne, pairs } from "../every-one.js";
import { essentialsOf, packageOf, partsOf, truncated, withExtras, withFormat } from "../facts/articles.js";
import type { Client } from "../http/client.js";
import { json, multipart, type Payload } from "../http/payloads.js";
import { type JsonObject, listAt, withValue, withValues } from "../json.js";
import { ruleWith } from "../rule.js";
import { writeZip } from "../zip.js";

const rule = ruleWith({ needs: ["publisherKey", "article"] });
const afterMetadata = ["validate.accepts-metadata"];
const afterPackage = ["validate.accepts-package"];

export const validate = [
  rule({
    id: "validate.accepts-metadata",
    level: "must",
    says: "A valid metadata-only notification gets 200 (v1: 204).",
    source: "validation",
    advice: "If the status is 401 or 403, check that the publisher's key belongs to an active publisher account.",
    check: ({ api, article }) => expectValid(api, article.asMetadata),
  }),
  rule({
    id: "validate.accepts-package",
    level: "must",
    says: "Valid metadata with a package is accepted as `multipart/related` (v1: `multipart/form-data`).",
    source: "validation",
    after: afterMetadata,
    check: ({ api, article }) => expectValid(api, article.asPackage),
  }),
  rule({
    id: "validate.accepts-bare-package",
    level: "must",
    says: "A package is accepted with JSON that only names its format.",
    source: "validation",
    after: afterPackage,
    check: ({ api, article }) => expectValid(api, article.asBarePackage),
  }),
  rule({
    id: "validate.accepts-parts-without-filenames",
    when: "unnamedParts",
    level: "must",
    says: "The parts need no `filename`, as in the document's example.",
    source: "validation",
    after: afterPackage,
    check({ api, article: { metadata, zip } }) {
      const parts = partsOf(withFormat(metadata, api.dialect.filesAndJats), zip).map(
        ({ filename: _, ...part }) => part,
      );
      return expectValid(api, multipart(api.dialect.multipart, parts));
    },
  }),
  rule({
    id: "validate.accepts-a-charset",
    level: "should",
    says: "`application/json; charset=utf-8` is taken for JSON.",
    source: "validation",
    after: afterMetadata,
    check: ({ api, article }) => expectValid(api, { ...article.asMetadata, type: "application/json; charset=utf-8" }),
  }),
  rule({
    id: "validate.accepts-starred-fields-alone",
    when: "starredFields",
    level: "must",
    says: "A notification with nothing but the required fields is valid.",
    source: "incomingModel",
    after: afterMetadata,
    check: ({ api, article }) => expectValid(api, json(essentialsOf(api, article))),
  }),
  rule({
    id: "validate.accepts-optional-fields",
    when: "starredFields",
    level: "must",
    says: "A subtitle, a contributor and an embargo (v3: and `free2read`) are accepted.",
    source: "incomingModel",
    after: afterMetadata,
    check({ api, article }) {
      const full = { ...withExtras(api, article), links: undefined };
      return expectValid(api, json(withValues(full, api.dialect.validatedExtras)));
    },
  }),
  rule({
    id: "validate.refuses-malformed-json",
    level: "must",
    says: "A body that is not JSON gets 400.",
    source: "validationResponses",
    after: afterMetadata,
    check: ({ api, article }) =>
      everyOne([truncated(article), { ...article.asMetadata, content: "" }], (body) => expectInvalid(api, body)),
  }),
  rule({
    id: "validate.refuses-wrong-structure",
    level: "must",
    says: "JSON that does not follow the incoming model gets 400.",
    source: "incomingModel",
    after: [...afterMetadata, "validate.refuses-malformed-json"],
    check: ({ api, article }) => expectInvalid(api, json({ ...article.metadata, metadata: article.title })),
  }),
  rule({
    id: "validate.refuses-unknown-fields",
    level: "should",
    says: "A field that is not in the incoming model gets 400, so that a misspelt one is not lost unnoticed.",
    source: "incomingModel",
    after: afterMetadata,
    check: ({ api, article }) => expectInvalid(api, json(withValue(article.metadata, "metadata.no_such_field", "x"))),
  }),
  rule({
    id: "validate.requires-starred-fields",
    when: "starredFields",
    level: "must",
    says: "A notification that lacks any one required field gets 400.",
    source: "incomingModel",
    after: [...afterMetadata, "validate.refuses-malformed-json"],
    check: ({ api, article }) =>
      everyOne(api.dialect.essentialFields, (path) =>
        expectMissed(api, path, withValue(article.metadata, path, undefined)),
      ),
  }),
  rule({
    id: "validate.requires-starred-parts",
    when: "starredFields",
    level: "should",
    says: "So does one whose author has no first name or no surname, or whose identifier has no `type` or no `id`.",
    source: "incomingModel",
    after: ["validate.requires-starred-fields"],
    check({ api, article: { metadata } }) {
      const parts = [
        ...pairs(["metadata.author"], ["name.firstname", "name.surname"]),
        ...pairs([api.dialect.identifiersField, "metadata.journal.identifier"], ["type", "id"]),
      ];
      return everyOne(parts, ([list, part]) => {
        const entries = listAt(metadata, list).map((entry) => withValue(entry, part, undefined));
        return expectMissed(api, `${list}.${part}`, withValue(metadata, list, entries));
      });
    },
  }),
  rule({
    id: "validate.requires-affiliations",
    when: "structuredAffiliations",
    level: "must",
    says: "A notification whose authors have no `affiliations` gets 400.",
    source: "incomingModel",
    after: [...afterMetadata, "validate.refuses-malformed-json"],
    check({ api, article: { metadata } }) {
      const authors = listAt(metadata, "metadata.author").map((author) => withValue(author, "affiliations", undefined));
      return expectInvalid(api, json(withValue(metadata, "metadata.author", authors)));
    },
  }),
  rule({
    id: "validate.requires-packaging-format",
    level: "must",
    says: "A package gets 400 if `content.packaging_format` is missing or unknown.",
    source: "validation",
    after: [...afterPackage, "validate.refuses-malformed-json"],
    async check({ api, article: { metadata, zip } }) {
      for (const format of [undefined, "https://formats.example/Unknown"]) {
        await expectInvalid(api, packageOf(api, withFormat(metadata, format), zip));
      }
    },
  }),
  rule({
    id: "validate.refuses-simple-zip",
    level: "should",
    says: "SimpleZip, which is only for downloads, gets 400.",
    source: "packaging",
    after: afterPackage,
    check: ({ api, article }) =>
      expectInvalid(api, packageOf(api, withFormat(article.metadata, simpleZip), article.zip)),
  }),
  rule({
    id: "validate.refuses-broken-package",
    level: "must",
    says: "A package that is not a zip, is cut short or holds no JATS, gets 400.",
    source: "packaging",
    after: [...afterPackage, "validate.refuses-malformed-json"],
    async check({ api, article }) {
      const metadata = withFormat(article.metadata, api.dialect.filesAndJats);
      const withoutJats = await writeZip(new Map([["notes.txt", new TextEncoder().encode(article.title)]]));
      const zips = ["This is not a zip.", withoutJats, article.zip.subarray(0, article.zip.length >> 1)];
      await everyOne(zips, (zip) => expectInvalid(api, packageOf(api, metadata, zip)));
    },
  }),
  rule({
    id: "validate.requires-metadata-part",
    level: "must",
    says: "A multipart request without its `metadata` part gets 400.",
    source: "validation",
    after: [...afterPackage, "validate.refuses-malformed-json"],
    check: ({ api, article }) =>
      expectInvalid(api, multipart(api.dialect.multipart, partsOf({}, article.zip).slice(1))),
  }),
  rule({
    id: "validate.is-closed-without-a-key",
    level: "must",
    says: "A missing or unknown key gets 401.",
    source: "validationResponses",
    needs: ["article"],
    check: ({ api, article }) =>
      everyOne([article.asMetadata, article.asBarePackage], (payload) =>
        expectKeyWanted((as) => api.post("/validate", as, payload)),
      ),
  }),
  rule({
    id: "validate.is-closed-to-repositories",
    level: "must",
    says: "A repository's key gets 403 (v1: 401).",
    source: "validationResponses",
    needs: ["repositoryKey", "article"],
    async check({ api, article }) {
      (await api.post("/validate", "repository", article.asMetadata)).expectRefusal(api.has("forbidden") ? 403 : 401);
    },
  }),
];

async function expectValid(api: Client, payload: Payload): Promise<void> {
  (await api.post("/validate", "publisher", payload)).expectStatus(api.dialect.validStatus);
}

async function expectInvalid(api: Client, payload: Payload): Promise<void> {
  (await api.post("/validate", "publisher", payload)).expectStatus(400);
}

async function expectMissed(api: Client, path: string, metadata: JsonObject): Promise<void> {
  const answer = await api.post("/validate", "publisher", json(metadata));
  if (answer.isSuccess) answer.fail(`status 400, as \`${path}\` is missing`, `status ${answer.status}`);
  answer.expectStatus(400);
}
