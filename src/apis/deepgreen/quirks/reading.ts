import { InputError } from "../../../model/errors.js";
import { LimitError, type Limits } from "../../../model/limits.js";
import { filesAndJats } from "../../../model/services.js";
import { quote } from "../../../model/violations.js";
import type { PackageContents } from "../../../packages/read-package.js";
import type { Upload } from "../../behaviour.js";
import { type Quirk, quirk } from "../../quirk.js";
import { zipTools } from "../../retrieve.js";
import { EUROPE_PMC_ROOTS } from "../europe-pmc.js";
import { sentenceOf } from "../failure.js";
import { mergeAsDeployed } from "../merge.js";
import { losing, reading, readingOf } from "../real-reading.js";
import { seededMetadata } from "../seeded.js";

/** Refuses a zip that cannot be opened, or that has one of the `._*.xml` files that macOS adds, which are not XML. */
export async function checkArchive({ bytes, name }: Upload, limits: Limits): Promise<void> {
  let files: string[];
  try {
    files = (await zipTools()).openZip(bytes, name, limits).entries.map((entry) => entry.name);
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof LimitError) throw error;
    throw new InputError(`The zip is corrupt. ${error.message}`);
  }
  const file = files.find((path) => /(^|\/)\._[^/]*\.xml$/.test(path));
  if (file) throw new InputError({ file, message: `${file} is not XML. Leave it out of the zip.` });
}

function whyNotJats({ root, namespace }: PackageContents["xml"][number]): string {
  if (root !== "article") return `its root is <${root}>. Send the <article> alone`;
  if (namespace) return `<article> has a namespace. Remove xmlns=${quote(namespace)}`;
  return "its name does not end in .xml, in lower case. Rename it";
}

export const readingQuirks: Quirk[] = [
  quirk({
    id: "xml-read-strictly",
    documented: "A package holds a JATS file of any version, named `*.xml`.",
    deployed:
      "Every `.xml` file must be well formed, declare its prefixes and use no DTD entity such as `&auml;`, and its declared encoding is believed. The name must end in lower case, and the root have no namespace. Of several, the last is read. `/validate` refuses an element name that is not ASCII.",
    sending: (base) => ({
      async openPackage(zip, format, call) {
        if (format === filesAndJats.deepgreen) await checkArchive(zip, call.state.limits);
        const opened = await reading(base, "declared-encoding").openPackage(zip, format, call);
        if (opened.contents) await (await import("../reader/strictness.js")).checkEveryXml(opened.contents);
        return opened;
      },
      chooseArticle(contents, zipName) {
        const file = contents.xml.findLast(
          ({ name, root, namespace }) => name.endsWith(".xml") && root === "article" && !namespace,
        );
        if (file) return { articleFile: file.name, issues: [] };
        const passedOver = contents.xml.find(({ article }) => article);
        if (!passedOver) return undefined;
        const message = `${zipName}: DeepGreen does not recognise ${passedOver.name} as JATS, because ${whyNotJats(passedOver)}.`;
        throw new InputError({ kind: "no-jats", message });
      },
      assess(deposit, call) {
        const [failure] = readingOf(deposit.arrival.article)?.refusals ?? [];
        if (!failure) return base.assess(deposit, call);
        return {
          errors: [{ kind: failure.kind, message: sentenceOf(failure), file: failure.file, line: failure.line }],
          issues: deposit.issues,
        };
      },
    }),
  }),
  quirk({
    id: "little-taken-from-jats",
    documented: "A package can stand in for the JSON.",
    deployed:
      "Funding, licence, language, type, e-mail addresses and group authors are not taken from it, and ISSNs go to `metadata.identifier`. Text is untrimmed and mostly ends at the first tag, sub-articles add their authors, and only plain links to affiliations are followed. If the JSON has authors, one with other identifiers is listed twice, and colleagues who share a ROR id become one.",
    sending: (base) => ({
      ...reading(base, "own-fields"),
      ...losing(base, "fields"),
      adapt: (article) => (readingOf(article) ? article.metadata : seededMetadata(article.metadata)),
      merge: mergeAsDeployed,
    }),
  }),
  quirk({
    id: "publication-date-by-pub-type",
    documented: "Nothing says which of an article's dates is the publication date.",
    deployed:
      'It is the `pub-date` whose `pub-type` is `epub`, `epub-ppub` or `ppub`, however vague; then the one with `date-type="pub"`; then the only one.',
    sending: (base) => ({ ...reading(base, "dates-by-type"), ...losing(base, "publicationDate") }),
  }),
  quirk({
    id: "affiliation-parts-spaced",
    documented: "An affiliation is a line of text.",
    deployed:
      "Its tagged parts, and even its comments, are joined by spaces alone, so `Ice Office, Fen College` can become `Ice Office , Fen College`, which a name with the comma does not match.",
    sending: (base) => reading(base, "spaced-affiliations"),
  }),
  quirk({
    id: "validate-crashes-on-xml",
    documented: "A package needs a JATS file, and `/validate` takes the same request as `/notification`.",
    deployed:
      "These can be sent, but `/validate` gives 500: Europe PMC's XML without JATS, an empty `month` or `day` in a date that is read, and an apostrophe in a link to an affiliation.",
    wraps: ["xml-read-strictly"],
    sending: (base, { crash }) => ({
      ...reading(base),
      chooseArticle(contents, zipName, limits) {
        const epmc = contents.xml.find(({ root = "" }) => EUROPE_PMC_ROOTS.includes(root));
        if (!epmc || contents.xml.some(({ root }) => root === "article"))
          return base.chooseArticle(contents, zipName, limits);
        return { articleFile: epmc.name, issues: [] };
      },
      assess(deposit, call) {
        const { article, package: contents } = deposit.arrival;
        if (contents?.article && !article)
          crash(`${contents.article} is Europe PMC's XML, and there is no JATS. Add it.`);
        const [failure] = readingOf(article)?.crashes ?? [];
        return failure ? crash(sentenceOf(failure)) : base.assess(deposit, call);
      },
    }),
  }),
];
