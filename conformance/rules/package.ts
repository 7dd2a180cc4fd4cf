import { simpleZip } from "../dialect.js";
import { Skip } from "../errors.js";
import { type Download, expectServed, opened, stillHeld } from "../facts/packages.js";
import type { Answer } from "../http/answer.js";
import type { Client } from "../http/client.js";
import { rule } from "../rule.js";
import { type Files, readZip, sameBytes } from "../zip.js";

const after = ["package.opens"];

export const packages = [
  rule({
    id: "package.is-labelled-as-zip",
    level: "must",
    says: "A package is served as `application/zip`.",
    source: "content",
    needs: ["downloads"],
    check({ downloads }) {
      for (const { answer } of downloads) answer.expectType("application/zip");
    },
  }),
  rule({
    id: "package.opens",
    level: "must",
    says: "A package is a zip whose files all unpack, with the right checksums.",
    source: "content",
    needs: ["downloads"],
    async check({ api, downloads }) {
      await opened(api, downloads);
    },
  }),
  rule({
    id: "package.is-flat",
    level: "must",
    says: "A SimpleZip has no folders, and nor has an original that was sent without any.",
    source: "packaging",
    needs: ["downloads"],
    after,
    async check({ api, downloads }) {
      for (const { files, answer } of await opened(
        api,
        downloads.filter(({ of, link }) => of.article || link.packaging === simpleZip),
      )) {
        const nested = [...files.keys()].find((name) => /[/\\]/.test(name));
        if (nested) answer.fail("no folders", nested);
      }
    },
  }),
  rule({
    id: "package.original-holds-jats",
    level: "must",
    says: "A FilesAndJATS package holds an XML file.",
    source: "packaging",
    needs: ["downloads"],
    after,
    async check({ api, downloads }) {
      for (const { files, answer } of await opened(api, originals(api, downloads))) {
        const names = [...files.keys()];
        if (!names.some((name) => /\.xml$/i.test(name))) answer.fail("a file named *.xml", names.join(", "));
      }
    },
  }),
  rule({
    id: "package.formats-hold-the-same",
    level: "must",
    says: "The SimpleZip holds the same content as the original.",
    source: "content",
    needs: ["downloads"],
    after,
    async check({ api, downloads }) {
      const sources = await opened(api, originals(api, downloads));
      for (const { of, files, answer } of await opened(
        api,
        downloads.filter(({ link }) => link.packaging === simpleZip),
      )) {
        const original = sources.find((source) => source.of === of);
        // A conversion may rename files, and leave out an archiver's own.
        for (const [name, bytes] of original?.files ?? []) {
          if (bytes.length === 0 || /(^|[/\\])(\.|__MACOSX|Thumbs\.db$|desktop\.ini$)/i.test(name)) continue;
          if (![...files.values()].some((other) => sameBytes(bytes, other)))
            answer.fail(`the content of ${name}`, namesIn(files));
        }
      }
    },
  }),
  rule({
    id: "package.holds-what-was-sent",
    level: "must",
    says: "The original package holds the files that were deposited, unchanged, and no others.",
    source: "content",
    needs: ["routing", "downloads"],
    after,
    async check({ api, downloads }) {
      for (const { of, files, answer } of await opened(api, ownOriginals(api, downloads))) {
        const sent = of.article && (await readZip(of.article.zip, Number.POSITIVE_INFINITY));
        if (sent) expectSameFiles(answer, sent, files);
      }
    },
  }),
  rule({
    id: "package.is-what-was-sent",
    level: "should",
    says: "The original package is the deposited zip, byte for byte.",
    source: "content",
    needs: ["routing", "downloads"],
    after: ["package.holds-what-was-sent"],
    async check({ api, downloads }) {
      for (const { of, answer } of await opened(api, ownOriginals(api, downloads))) {
        if (!sameBytes(answer.reply.bytes, of.article?.zip))
          answer.fail(`the ${of.article?.zip.length} bytes sent`, answer.gist);
      }
    },
  }),
  rule({
    id: "package.unpacked-files-are-served",
    when: "unpackedFiles",
    level: "must",
    says: "An `unpackaged` link gives its repository a file of the link's format, and is closed to those who may not have the package.",
    source: "links",
    needs: ["download", "filledSurveys"],
    after: ["content.is-served-to-its-repository", "content.is-closed-without-a-key"],
    async check({ api, filledSurveys }) {
      const offered = filledSurveys
        .flatMap(stillHeld)
        .map(({ links }) => links.filter(({ type }) => type === "unpackaged"));
      const links = offered.findLast(({ length }) => length > 0) ?? [];
      for (const { url, format = "" } of links.slice(0, 3)) {
        const target = api.onTarget(url);
        if (!target) throw new Skip("The unpacked files are on another origin, where the suite does not go.");
        (await api.content(target, "anonymous")).expectStatus(401);
        // Whoever sent it, it was not both publishers.
        const publishers: Answer[] = [];
        for (const as of api.callers("publisher", "otherPublisher")) publishers.push(await api.content(target, as));
        if (publishers[0]?.status === 200 && publishers[1]?.status === 200)
          publishers[1].fail("status 403 for one of two publishers", "the file for both", publishers[0]);
        const answer = await api.content(target, "repository");
        expectServed(answer);
        const signature = format === "application/pdf" ? "%PDF" : "PK";
        if (answer.status !== 200 || answer.expectType(format).text.slice(0, 1024).includes(signature)) continue;
        answer.fail(`a file in ${format}`, answer.gist);
      }
      return links.length > 0 ? undefined : "No notification in the feed has unpacked files.";
    },
  }),
];

function originals(api: Client, downloads: Download[]): Download[] {
  return downloads.filter(({ link }) => link.packaging === api.dialect.filesAndJats);
}

function ownOriginals(api: Client, downloads: Download[]): Download[] {
  return originals(api, downloads).filter(({ of }) => of.article);
}

function expectSameFiles(answer: Answer, sent: Files, got: Files): void {
  if (namesIn(got) !== namesIn(sent)) answer.fail(namesIn(sent), namesIn(got));
  for (const [name, bytes] of sent)
    if (!sameBytes(bytes, got.get(name))) answer.fail(`${name} as it was sent`, "other bytes");
}

const namesIn = (files: Files): string => `the files ${[...files.keys()].sort().join(", ")}`;
