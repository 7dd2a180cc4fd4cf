import { Blocked } from "../errors.js";
import { everyOne } from "../every-one.js";
import { isTest } from "../facts/articles.js";
import { isListed, mayBeQueued } from "../facts/gathered.js";
import * as facts from "../facts/index.js";
import type { Client } from "../http/client.js";
import type { Item } from "../item.js";
import { at, findMember, isObject, listAt, show } from "../json.js";
import { ruleWith } from "../rule.js";
import { clockSkew, timestamp } from "../time.js";

const rule = ruleWith({ needs: ["allItems"] });
const events = ["undefined", "submitted", "accepted", "published", "corrected", "revised"];

export const model = [
  rule({
    id: "model.has-dates",
    level: "must",
    says: "A routed notification says when it was received and when it was analysed, as `YYYY-MM-DDThh:mm:ssZ`.",
    source: "model",
    check({ api, allItems }) {
      const routed = new Set(allItems.filter(isListed).map(({ id }) => id));
      for (const item of allItems.filter((item) => routed.has(item.id) && !mayBeQueued(item))) {
        for (const field of [api.dialect.createdField, "analysis_date"]) {
          const value = item.at(field);
          if (typeof value === "string" && /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/.test(value)) continue;
          item.fail(`\`${field}\` as YYYY-MM-DDThh:mm:ssZ`, show(value));
        }
      }
    },
  }),
  rule({
    id: "model.is-analysed-after-receipt",
    level: "must",
    says: "A notification is not analysed before it was received.",
    source: "model",
    check({ allItems }) {
      if (!allItems.some(({ analysed, created }) => analysed && created)) throw new Blocked("model.has-dates");
      const item = allItems.find(({ analysed, created }) => analysed < created - clockSkew);
      item?.fail(`an \`analysis_date\` of ${timestamp(item.created)} or later`, timestamp(item.analysed));
    },
  }),
  rule({
    id: "model.has-starred-fields",
    when: "starredFields",
    level: "should",
    says: "Listed notifications have the fields that are always populated. A publisher may have left them out.",
    source: "model",
    async check({ api, allItems, fact }) {
      const harvested = allItems.filter((item) => isListed(item) && !isTest(item));
      if (harvested.length > 0) return everyOne(harvested, (item) => expectStarredFields(api, item));
      await everyOne(await fact(facts.described), ({ item }) => expectStarredFields(api, item));
      return "The feed holds only test deposits.";
    },
  }),
  rule({
    id: "model.omits-empty-elements",
    when: "starredFields",
    level: "must",
    says: "An element without data is left out, rather than sent as null, `[]` or `{}`.",
    source: "modelStructure",
    check: ({ api, allItems }) =>
      expectNone(
        api,
        allItems,
        (value) => value === null || (typeof value === "object" && Object.keys(value).length === 0),
      ),
  }),
  rule({
    id: "model.omits-empty-text",
    when: "starredFields",
    level: "should",
    says: "An element without data is not sent as an empty string, except in `free2read`.",
    source: "modelStructure",
    check: ({ api, allItems }) => expectNone(api, allItems, (value) => value === ""),
  }),
  rule({
    id: "model.event-is-a-keyword",
    when: "starredFields",
    level: "should",
    says: "`event` is one of the six documented keywords.",
    source: "model",
    check({ api, allItems }) {
      if (!allItems.some(({ json }) => json.event))
        throw api.wanting("No notification has an `event`.", "publisherKey", "write");
      const item = allItems.find(({ json: { event } }) => typeof event === "string" && !events.includes(event));
      item?.fail(`an \`event\` among ${events.join(", ")}`, show(item.json.event));
    },
  }),
  rule({
    id: "model.marks-the-best-licence",
    when: "bestLicence",
    level: "must",
    says: "Among a routed notification's licences, exactly one is marked `best`.",
    source: "modelAdditions",
    check({ api, allItems }) {
      const licensed = allItems.filter((item) => isListed(item) && item.at("metadata.license_ref"));
      if (licensed.length === 0) throw api.wanting("No notification has a licence.", "publisherKey", "write");
      for (const item of licensed) {
        const licences = listAt(item.json, "metadata.license_ref");
        const { length } = licences.filter((licence) => at(licence, "best") === true);
        const choosable = licences.some((licence) => at(licence, "url"));
        if (length > 1 || (length === 0 && choosable)) item.fail("one licence with `best: true`", `has ${length}`);
      }
    },
  }),
  rule({
    id: "model.uses-v4-names",
    when: "structuredAffiliations",
    level: "must",
    says: "Subtitles are in `subtitle` and affiliations in `affiliations`, not only under their v3 names.",
    source: "modelAdditions",
    check({ allItems }) {
      for (const item of allItems) {
        const people = [...listAt(item.json, "metadata.author"), ...listAt(item.json, "metadata.contributor")];
        for (const part of [item.at("metadata.article"), ...people].filter(isObject)) {
          if (part.sub_title && !part.subtitle) item.fail("`subtitle`", "has `sub_title`");
          if (part.affiliation && !part.affiliations) item.fail("`affiliations`", "has `affiliation`");
        }
      }
    },
  }),
];

export function expectStarredFields(api: Client, item: Item): void {
  const named = listAt(item.json, "metadata.author").every(
    (author) => at(author, "organisation_name") || (at(author, "name.firstname") && at(author, "name.surname")),
  );
  const missing = ["provider.agent", ...api.dialect.essentialFields].find((path) => !item.at(path));
  if (missing) item.fail(`\`${missing}\``, "does not have it");
  if (!named) item.fail("a first name and a surname for each author who is a person", "has one without");
}

function expectNone(api: Client, items: Item[], isEmpty: (value: unknown) => boolean): Promise<void> {
  const routed = items.filter((item) => isListed(item) || item.json.analysis_date);
  return everyOne(routed, (item) => {
    const path = findMember(item.json, isEmpty, (key) => api.spec.fields.has(key) && key !== "free2read");
    if (path) item.fail(`\`${path}\` to be left out`, "has it, with nothing in it");
  });
}
