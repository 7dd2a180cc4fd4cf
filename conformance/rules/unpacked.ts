import { simpleZip } from "../dialect.js";
import { Skip } from "../errors.js";
import { everyOne } from "../every-one.js";
import { type Context, optional } from "../facts/fact.js";
import { forbiddenPackage } from "../facts/foreign.js";
import { harvest } from "../facts/harvest.js";
import * as facts from "../facts/index.js";
import { expectConverted, expectServed, filesIn, namesIn, stillHeld, urlsOnTarget, usable } from "../facts/packages.js";
import type { Answer } from "../http/answer.js";
import type { Caller } from "../http/callers.js";
import type { Item } from "../item.js";
import { show } from "../json.js";
import { ruleWith } from "../rule.js";
import { type Files, sameBytes } from "../zip.js";

const rule = ruleWith({ when: "unpackedFiles" });

export const unpacked = [
  rule({
    id: "package.unpacked-files-are-served",
    level: "must",
    says: "An `unpackaged` link gives its repository a file of the link's format.",
    source: "links",
    needs: ["download", "filledSurveys"],
    async check(context) {
      const { api } = context;
      await everyOne(usable((await withUnpackedFiles(context)).unpackedLinks), async (link) => {
        const { format = "" } = link;
        const answer = (await expectServed(api, link, "repository")).expectType(format);
        const start = new TextDecoder().decode(answer.reply.bytes.subarray(0, 1024));
        if (!start.includes(format === "application/pdf" ? "%PDF" : "PK"))
          answer.fail(`a file in ${format}`, answer.gist);
      });
    },
  }),
  rule({
    id: "package.unpacked-files-are-closed",
    level: "must",
    says: "It is closed to those who may not have the package.",
    source: "contentAccess",
    needs: ["download", "filledSurveys"],
    async check(context) {
      const { api } = context;
      const urls = urlsOnTarget(api, (await withUnpackedFiles(context)).unpackedLinks);
      if (urls.length === 0) throw new Skip("The unpacked files are on another origin, where no key is sent.");
      const asks: [string, Caller, number][] = [];
      for (const url of urls) {
        asks.push([url, "anonymous", 401], [url, "wrongKey", 401]);
        // Whoever sent it, it was not both publishers.
        const [one, other] = api.callers("publisher", "otherPublisher");
        if (one && other && (await api.content(url, one)).status !== 403) asks.push([url, other, 403]);
      }
      const foreign = await forbiddenPackage(context);
      for (const url of urlsOnTarget(api, foreign?.unpackedLinks ?? [])) asks.push([url, "repository", 403]);
      await everyOne(asks, async ([url, as, status]) => (await api.content(url, as)).expectRefusal(status));
    },
  }),
  rule({
    id: "package.unpacked-files-are-what-was-sent",
    level: "must",
    says: "Where a deposit is unpacked, each of its PDFs has a link, and one more link gives a zip of all its other files.",
    source: "links",
    needs: ["demanding", "routing"],
    after: ["package.unpacked-files-are-served", "package.holds-what-was-sent"],
    async check(context) {
      const { api } = context;
      const { shared } = context.demanding;
      const { item } = await harvest(context, shared, "routing.matches-any-author");
      if (item.unpackedLinks.length === 0)
        throw api.wanting("No repository that the deposits matched wants unpacked files.", "otherAffiliation");
      const served: Answer[] = [];
      for (const link of usable(item.unpackedLinks)) served.push(await expectServed(api, link, "publisher"));
      const others: Files = new Map();
      for (const [name, bytes] of shared.article.files) {
        if (!name.endsWith(".pdf")) others.set(name, bytes);
        else if (!served.some(({ reply }) => sameBytes(bytes, reply.bytes)))
          item.fail(`a link that gives ${show(name)}`, `has the links ${show(item.unpackedLinks)}`);
      }
      const rest = served.find(({ mediaType }) => mediaType === "application/zip");
      if (!rest) return item.fail("a link to a zip of the other files", `has the links ${show(item.unpackedLinks)}`);
      const files = await filesIn(api, rest);
      expectConverted(rest, simpleZip, others, files);
      if ([...files.keys()].some((name) => name.endsWith(".pdf"))) rest.fail("no PDFs", namesIn(files));
    },
  }),
];

/** A notification in the repository's feed. */
async function withUnpackedFiles({ api, fact }: Context): Promise<Item> {
  const isUnpacked = ({ unpackedLinks }: Item): boolean => unpackedLinks.length > 0;
  const found =
    (await fact(facts.filledSurveys)).flatMap(stillHeld).findLast(isUnpacked) ??
    (await optional(fact(facts.routing)))?.recent.flatMap(({ items }) => items).findLast(isUnpacked);
  if (!found)
    throw api.wanting("No notification in the feed has unpacked files.", "publisherKey", "write", "otherAffiliation");
  return found;
}
