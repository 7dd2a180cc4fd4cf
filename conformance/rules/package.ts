import { simpleZip } from "../dialect.js";
import { Skip } from "../errors.js";
import { everyOne } from "../every-one.js";
import { expectRouted, harvest } from "../facts/harvest.js";
import {
  type Download,
  expectConverted,
  expectIntact,
  expectSameFiles,
  expectServed,
  filesIn,
  jatsIn,
  namesIn,
  ownPackage,
} from "../facts/packages.js";
import type { Client } from "../http/client.js";
import { show } from "../json.js";
import { rule } from "../rule.js";
import { type Files, sameBytes } from "../zip.js";

const after = ["package.opens"];

export const packages = [
  rule({
    id: "package.is-labelled-as-zip",
    level: "must",
    says: "A package is served as `application/zip`.",
    source: "content",
    needs: ["downloads"],
    check: ({ downloads }) => everyOne(downloads, ({ answer }) => answer.expectType("application/zip")),
  }),
  rule({
    id: "package.opens",
    level: "must",
    says: "A package is a zip whose files all unpack, with the right checksums.",
    source: "content",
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
      const isOwnOriginal = ({ of, link }: Download): boolean =>
        Boolean(of.article) && link.packaging === api.dialect.filesAndJats;
      const chosen = downloads.filter((download) => isOwnOriginal(download) || download.link.packaging === simpleZip);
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
    source: "content",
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
    source: "content",
    needs: ["downloads"],
    after,
    check({ api, downloads }) {
      const sourceOf = ({ of }: Download): Download | undefined =>
        originals(api, downloads).find((one) => one.of === of);
      const converted = downloads.filter((download) => sourceOf(download) && sourceOf(download) !== download);
      return everyZip(api, converted, async (download, files) =>
        expectConverted(download, await filesIn(api, (sourceOf(download) as Download).answer), files),
      );
    },
  }),
  rule({
    id: "package.holds-what-was-sent",
    level: "must",
    says: "The original package holds the files that were deposited, unchanged, and no others.",
    source: "content",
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
    source: "content",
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
    source: "content",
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
    says: "The sender gets the same files as a repository, and a second download the same as the first.",
    source: "content",
    needs: ["downloads"],
    after: [...after, "package.holds-what-was-sent"],
    check({ api, downloads }) {
      const chosen = downloads.filter(({ of }) => of === downloads[0]?.of);
      return everyZip(api, chosen, async ({ of, link, answer }, files) => {
        const again = await expectServed(api, link, answer.call.as, { fresh: true });
        // Whether the sender is served at all is another rule's business.
        const senders = of.article ? await api.download(link.url, "publisher") : undefined;
        for (const other of senders?.status === 200 ? [again, senders] : [again])
          expectConverted({ link, answer: other }, files, await filesIn(api, other));
      });
    },
  }),
  rule({
    id: "package.large-comes-back-whole",
    level: "must",
    says: "A package of megabytes, and one of many files with awkward names, are routed and come back whole in each format.",
    source: "content",
    needs: ["demanding", "routing"],
    after: [
      "deposit.accepts-large-package",
      "deposit.accepts-any-files",
      "package.holds-what-was-sent",
      "package.formats-hold-the-same",
    ],
    check(context) {
      const {
        api,
        demanding: { large, shared },
        routing,
      } = context;
      return everyOne([large, shared], async (deposit) => {
        if (deposit === large) expectRouted(routing, large);
        const own = await harvest(context, deposit, "routing.matches-any-author");
        await expectIntact(api, await ownPackage(context, own), deposit.article.files);
      });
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
