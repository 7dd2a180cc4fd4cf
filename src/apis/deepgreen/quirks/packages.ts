import { InputError } from "../../../model/errors.js";
import { LimitError, type Limits } from "../../../model/limits.js";
import { filesAndJats } from "../../../model/services.js";
import type { Upload } from "../../behaviour.js";
import { packageReader } from "../../deposit.js";
import { type Quirk, quirk } from "../../quirk.js";
import { zipTools } from "../../retrieve.js";
import { mergeAsDeployed, takeFromJats } from "../real-jats.js";

const RSC = "https://datahub.deepgreen.org/FilesAndRSC";
const JATS_ALIAS = "http://router.jisc.ac.uk/packages/FilesAndJATS";
const UNOPENED = /^http:\/\/purl\.org\/net\/sword\/package\/(SimpleZip|OPUS4Zip|ESciDoc|METSDSpaceSIP|METSMODS)$/;

/** Refuses a zip that cannot be opened, or that has one of the `._*.xml` files that macOS adds, which are not XML. */
async function checkArchive({ bytes, name }: Upload, limits: Limits): Promise<void> {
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

export const packageQuirks: Quirk[] = [
  quirk({
    id: "xml-read-strictly",
    documented: "A package holds a JATS file of any version, named `*.xml`.",
    deployed:
      "Every `.xml` file must be well formed and use no DTD entity such as `&auml;`. The name must end in lower case, and the root have no namespace. Of several, the last is read.",
    apply: (base) => ({
      sending: {
        async openPackage(zip, format, call) {
          if (format === filesAndJats.deepgreen) await checkArchive(zip, call.state.limits);
          return base.sending.openPackage(zip, format, call);
        },
        chooseArticle(contents, zipName) {
          const files = contents.xml.filter(({ name }) => name.endsWith(".xml"));
          for (const { name, faults, namedEntities } of files) {
            if (faults.length > 0) throw new InputError(faults);
            const uses = namedEntities.map(({ entity, line }) => ({
              file: name,
              line,
              message: `${name}, line ${line}: only a DTD defines &${entity};. Write the character itself.`,
            }));
            if (uses.length > 0) throw new InputError(uses);
          }
          const file = files.findLast(({ root, namespace }) => root === "article" && !namespace);
          if (file?.article) return { article: file.article, articleFile: file.name, issues: file.article.doubts };
          if (!contents.xml.some(({ article }) => article)) return undefined;
          const message = `${zipName}: no JATS file. Its name must end in .xml, in lower case, and its root be <article> with no namespace.`;
          throw new InputError({ kind: "no-jats", message });
        },
      },
    }),
  }),
  quirk({
    id: "other-formats-accepted",
    documented: "Only FilesAndJATS and FilesAndRSC can be sent.",
    deployed:
      "SimpleZip and four more formats are accepted unopened, and never routed. An older URI for FilesAndJATS works.",
    apply: (base) => ({
      sending: {
        openPackage: async (zip, format, call) =>
          UNOPENED.test(format ?? "")
            ? { files: [], issues: [] }
            : base.sending.openPackage(zip, format === JATS_ALIAS ? filesAndJats.deepgreen : format, call),
      },
    }),
  }),
  quirk({
    id: "rsc-crashes",
    documented: "FilesAndRSC can be sent. The fake does not read it, and answers 400.",
    deployed: "A well-formed package in that format gives 500.",
    apply: (base, { crash }) => ({
      sending: {
        async openPackage(zip, format, call) {
          if (format !== RSC) return base.sending.openPackage(zip, format, call);
          await checkArchive(zip, call.state.limits);
          const { xml } = await (await packageReader()).readPackage(zip.bytes, zip.name, call.state.limits);
          if (xml.some(({ root }) => root === "article")) crash("It cannot take FilesAndRSC. Send FilesAndJATS.");
          throw new InputError(`No RSC article in ${zip.name}. It needs an *.xml file whose root is <article>.`);
        },
      },
    }),
  }),
  quirk({
    id: "little-taken-from-jats",
    documented: "A package can stand in for the JSON.",
    deployed:
      "Funding, licence, language, type, e-mail addresses and group authors are not taken from it, and ISSNs go to `metadata.identifier`. An author with different identifiers in the JSON is listed twice.",
    apply: () => ({ sending: { adapt: takeFromJats, merge: mergeAsDeployed } }),
  }),
  quirk({
    id: "package-read-at-routing",
    documented: "Nothing says when a package's metadata appears.",
    deployed: "A queued notification shows only the JSON that was sent.",
    apply: (base) => ({
      sending: {
        receive(arrival, behaviour) {
          const received = base.sending.receive(arrival, behaviour);
          return arrival.article ? { ...received, queuedMetadata: arrival.submission.metadata } : received;
        },
      },
    }),
  }),
  quirk({
    id: "account-defaults",
    documented: "`embargo.end` prevails, and the licence is what the publisher sent.",
    deployed:
      "The account's default licence fills the gaps. If there is no `duration`, its default embargo replaces the whole of `embargo`, so `end` is lost.",
    apply: (base) => ({
      sending: {
        receive(arrival, behaviour) {
          const { submission, publisher } = arrival;
          const { licence, embargo_months: months } = publisher.defaults ?? {};
          const metadata = { ...submission.metadata };
          if (licence) metadata.license_ref = [{ ...licence, ...metadata.license_ref?.[0] }];
          if (months !== undefined && !metadata.embargo?.duration) metadata.embargo = { duration: String(months) };
          return base.sending.receive({ ...arrival, submission: { ...submission, metadata } }, behaviour);
        },
      },
    }),
  }),
];
