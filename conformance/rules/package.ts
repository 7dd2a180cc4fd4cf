import { simpleZip } from "../dialect.js";
import { Skip } from "../errors.js";
import { everyOne } from "../every-one.js";
import { expectRouted, harvest } from "../facts/harvest.js";
import {
  type Download,
  entitledTo,
  expectConverted,
  expectHolds,
  expectIntact,
  expectSameFiles,
  expectServed,
  filesIn,
  jatsIn,
  namesIn,
  ownPackage,
} from "../facts/packages.js";
import type { Answer } from "../http/answer.js";
import type { Client } from "../http/client.js";
import { show } from "../json.js";
import { ruleWith } from "../rule.js";
import { type Files, sameBytes } from "../zip.js";

const rule = ruleWith({ source: "content" });
const after = ["package.opens"];

export const packages = [
  rule({
    id: "package.is-labelled-as-zip",
    level: "must",
    says: "A package is served as `application/zip`.",
    needs: ["downloads"],
    check: ({ downloads }) => everyOne(downloads, ({ answer }) => answer.expectType("application/zip")),
  }),
  rule({
    id: "package.opens",
    level: "must",
    says: "A package is a zip whose files all unpack, with the right checksums.",
    needs: ["downloads"],
    check: ({ api, downloads }) => everyOne(downloads, ({ answer }) => filesIn(api, answer)),
  }),
  rule({
    id: "package.is-flat",
    level: "must",
    says: "A SimpleZip has no folders, and nor has an original that was sent without any.",
    source: "packaging",
    needs: ["downloads"],
    after,
    check({ api, downloads }) {
      const own = ownOriginals(api, downloads);
      const chosen = downloads.filter((download) => own.includes(download) || download.link.packaging === simpleZip);
      return everyZip(api, chosen, ({ answer }, files) => {
        const nested = [...files.keys()].find((name) => /[/\\]/.test(name));
        if (nested) answer.fail("no folders", nested);
      });
    },
  }),
  rule({
    id: "package.original-holds-jats",
    level: "must",
    says: "A FilesAndJATS package holds an XML file.",
    source: "packaging",
    needs: ["downloads"],
    after,
    check: ({ api, downloads }) =>
      everyZip(api, originals(api, downloads), ({ answer }, files) => {
        if (![...files.keys()].some((name) => /\.xml$/i.test(name))) answer.fail("a file named *.xml", namesIn(files));
      }),
  }),
  rule({
    id: "package.is-its-notifications",
    level: "must",
    says: "The JATS in a package is of the notification's article: it has its DOI, or its title.",
    needs: ["downloads"],
    after,
    async check({ api, downloads }) {
      let isCompared = false;
      const chosen = downloads.filter(({ link }) =>
        [api.dialect.filesAndJats, simpleZip].includes(link.packaging ?? ""),
      );
      await everyZip(api, chosen, ({ of: { item }, answer }, files) => {
        const jats = jatsIn(files);
        const doi = /<article-id[^>]*"doi"[^>]*>\s*([^<&\s]+)\s*</.exec(jats)?.[1]?.toLowerCase();
        const listed = item.identifiers.filter((id) => /\b10\.\d+\//.test(id));
        if (!doi || listed.length === 0) return;
        isCompared = true;
        // A publisher may have given another DOI in the JSON.
        if (listed.some((id) => id.endsWith(doi) || doi.endsWith(id)) || (item.title && jats.includes(item.title)))
          return;
        answer.fail(`the article ${show(listed[0])}`, `the article ${show(doi)}`, item.answer);
      });
      if (!isCompared) throw api.wanting("No package and its notification both have a DOI.", "publisherKey", "write");
    },
  }),
  rule({
    id: "package.formats-hold-the-same",
    level: "must",
    says: "The SimpleZip holds the same content as the original, and any other format holds its PDFs.",
    needs: ["downloads"],
    after,
    check({ api, downloads }) {
      const sourceOf = ({ of }: Download): Download | undefined =>
        originals(api, downloads).find((one) => one.of === of);
      const converted = downloads.filter((download) => sourceOf(download) && sourceOf(download) !== download);
      return everyZip(api, converted, async (download, files) => {
        const original = await filesIn(api, (sourceOf(download) as Download).answer);
        expectConverted(download.answer, download.link.packaging, original, files);
      });
    },
  }),
  rule({
    id: "package.holds-what-was-sent",
    level: "must",
    says: "The original package holds the files that were deposited, unchanged, and no others.",
    needs: ["routing", "downloads"],
    after,
    check: ({ api, downloads }) =>
      everyZip(api, ownOriginals(api, downloads), ({ of, answer }, files) =>
        expectSameFiles(answer, of.article?.files as Files, files),
      ),
  }),
  rule({
    id: "package.is-what-was-sent",
    level: "should",
    says: "The original package is the deposited zip, byte for byte.",
    needs: ["routing", "downloads"],
    after: ["package.holds-what-was-sent"],
    check: ({ api, downloads }) =>
      everyZip(api, ownOriginals(api, downloads), ({ of, answer }) => {
        if (!sameBytes(answer.reply.bytes, of.article?.zip))
          answer.fail(`the ${of.article?.zip.length} bytes sent`, answer.gist);
      }),
  }),
  rule({
    id: "package.holds-nothing-of-another",
    level: "must",
    says: "No format of a package holds a file of another deposit.",
    needs: ["deposits", "routing", "downloads"],
    after,
    check({ api, deposits, downloads }) {
      const { unmatched, elsewhere, barePackage, fullPackage } = deposits;
      const articles = [unmatched, elsewhere, barePackage, fullPackage].flatMap((deposit) => deposit?.article ?? []);
      return everyZip(api, downloads, ({ of, answer }, files) => {
        const foreign = articles
          .filter((article) => article !== of.article)
          .flatMap((article) => [...article.files.values()]);
        const stray = [...files].find(([, bytes]) => foreign.some((other) => sameBytes(bytes, other)));
        if (stray) answer.fail("only the notification's own files", `${show(stray[0])} of another deposit`);
      });
    },
  }),
  rule({
    id: "package.is-the-same-for-everyone",
    level: "must",
    says: "The sender gets the same files as a repository, and a second download, or a range of one, the same as the first.",
    needs: ["downloads"],
    after: [...after, "package.holds-what-was-sent"],
    check({ api, downloads }) {
      const chosen = downloads.filter(({ of }) => of === downloads[0].of);
      return everyZip(api, chosen, async ({ of, link, answer }, files) => {
        const part = await middleOf(api, answer);
        const again = await expectServed(api, link, answer.call.as, { fresh: true });
        // A zip that is made afresh for each request may hold the time, and then has no fixed bytes.
        if (sameBytes(answer.reply.bytes, again.reply.bytes)) expectPartOf(answer, part);
        // Whether the sender is served at all is another rule's business.
        const senders = of.article ? await api.download(link.url, "publisher") : undefined;
        for (const other of senders?.status === 200 ? [again, senders] : [again])
          await expectHolds(api, other, link, files);
      });
    },
  }),
  rule({
    id: "package.large-comes-back-whole",
    level: "must",
    says: "A package of megabytes, and one of many files with awkward names, are routed and come back whole in each format.",
    needs: ["demanding", "routing"],
    after: [
      "deposit.accepts-large-package",
      "deposit.accepts-any-files",
      "package.holds-what-was-sent",
      "package.formats-hold-the-same",
    ],
    check(context) {
      const { api, demanding, routing } = context;
      const { large, shared } = demanding;
      return everyOne([large, shared], async (deposit) => {
        if (deposit === large) expectRouted(routing, large);
        const own = await harvest(context, deposit, "routing.matches-any-author");
        await expectIntact(api, await ownPackage(context, own), deposit.article.files);
      });
    },
  }),
  rule({
    id: "package.simple-zip-has-the-same-files",
    level: "should",
    says: "The SimpleZip has one file for each that was deposited, an empty one included, and no others.",
    needs: ["demanding", "routing"],
    after: ["package.large-comes-back-whole"],
    async check(context) {
      const { api, demanding } = context;
      const own = await ownPackage(context, await harvest(context, demanding.shared, "routing.matches-any-author"));
      const link = own.links.find(({ packaging }) => packaging === simpleZip);
      if (!link) throw new Skip("No SimpleZip was on offer.");
      const answer = await expectServed(api, link, entitledTo(api, own));
      // A conversion may rename files, so they are paired by their content.
      const unpaired = new Map(await filesIn(api, answer));
      for (const [name, bytes] of demanding.shared.article.files) {
        const [twin] = [...unpaired].find(([, other]) => sameBytes(bytes, other)) ?? [];
        if (twin === undefined) return answer.fail(`a file for ${show(name)}`, "none with its content");
        unpaired.delete(twin);
      }
      if (unpaired.size > 0) answer.fail("only the files that were deposited", `also ${namesIn(unpaired)}`);
    },
  }),
];

function originals(api: Client, downloads: Download[]): Download[] {
  return downloads.filter(({ link }) => link.packaging === api.dialect.filesAndJats);
}

function ownOriginals(api: Client, downloads: Download[]): Download[] {
  return originals(api, downloads).filter(({ of }) => of.article);
}

function everyZip(
  api: Client,
  chosen: Download[],
  check: (download: Download, files: Files) => unknown,
): Promise<void> {
  if (chosen.length === 0) throw new Skip("No package of this kind was on offer.");
  return everyOne(chosen, async (download) => check(download, await filesIn(api, download.answer)));
}

function middleOf(api: Client, { call: { url, as }, reply }: Answer): Promise<Answer> {
  const third = Math.floor(reply.bytes.length / 3);
  return api.probe({ url, as, headers: { range: `bytes=${third}-${2 * third}` } });
}

/** A server may ignore `Range`, or refuse it. What it does send, a client that resumes a download will trust. */
function expectPartOf(whole: Answer, part: Answer): void {
  const { bytes } = whole.reply;
  if (part.status === 200 && part.reply.bytes.length < bytes.length / 2)
    part.fail("the whole package, or status 206", part.gist, whole);
  if (part.status !== 206) return;
  const range = part.header("content-range");
  const [, first, last, length] = /^bytes (\d+)-(\d+)\/(\d+|\*)$/i.exec(range ?? "") ?? [];
  if (length !== "*" && Number(length) !== bytes.length)
    part.fail(`a \`Content-Range\` out of ${bytes.length} bytes`, show(range), whole);
  if (!sameBytes(bytes.subarray(Number(first), Number(last) + 1), part.reply.bytes))
    part.fail("the bytes that `Content-Range` names", `other bytes for ${range}`, whole);
}
