import { InputError } from "../../../model/errors.js";
import { filesAndJats } from "../../../model/services.js";
import { packageReader } from "../../deposit.js";
import { type Quirk, quirk } from "../../quirk.js";
import { checkArchive } from "./reading.js";

const RSC = "https://datahub.deepgreen.org/FilesAndRSC";
const JATS_ALIAS = "http://router.jisc.ac.uk/packages/FilesAndJATS";
const UNOPENED = /^http:\/\/purl\.org\/net\/sword\/package\/(SimpleZip|OPUS4Zip|ESciDoc|METSDSpaceSIP|METSMODS)$/;

export const packageQuirks: Quirk[] = [
  quirk({
    id: "other-formats-accepted",
    documented: "Only FilesAndJATS and FilesAndRSC can be sent.",
    deployed:
      "SimpleZip and four more formats are accepted unopened, and never routed. An older URI for FilesAndJATS works.",
    sending: (base) => ({
      openPackage: async (zip, format, call) =>
        UNOPENED.test(format ?? "")
          ? { files: [], issues: [] }
          : base.openPackage(zip, format === JATS_ALIAS ? filesAndJats.deepgreen : format, call),
    }),
  }),
  quirk({
    id: "rsc-crashes",
    documented: "FilesAndRSC can be sent. The fake does not read it, and answers 400.",
    deployed: "A well-formed package in that format gives 500.",
    sending: (base, { crash }) => ({
      async openPackage(zip, format, call) {
        if (format !== RSC) return base.openPackage(zip, format, call);
        await checkArchive(zip, call.state.limits);
        const { xml } = await (await packageReader()).readPackage(zip.bytes, zip.name, call.state.limits);
        if (xml.some(({ root }) => root === "article")) crash("It cannot take FilesAndRSC. Send FilesAndJATS.");
        throw new InputError(`No RSC article in ${zip.name}. It needs an *.xml file whose root is <article>.`);
      },
    }),
  }),
  quirk({
    id: "package-read-at-routing",
    documented: "Nothing says when a package's metadata appears.",
    deployed: "A queued notification shows only the JSON that was sent.",
    sending: (base) => ({
      receive(arrival, behaviour) {
        const received = base.receive(arrival, behaviour);
        return arrival.article ? { ...received, queuedMetadata: arrival.submission.metadata } : received;
      },
    }),
  }),
  quirk({
    id: "account-defaults",
    documented: "`embargo.end` prevails, and the licence is what the publisher sent.",
    deployed:
      "The account's default licence fills the gaps. If there is no `duration`, its default embargo replaces the whole of `embargo`, so `end` is lost.",
    sending: (base) => ({
      receive(arrival, behaviour) {
        const { submission, publisher } = arrival;
        const { licence, embargo_months: months } = publisher.defaults ?? {};
        const metadata = { ...submission.metadata };
        if (licence) metadata.license_ref = [{ ...licence, ...metadata.license_ref?.[0] }];
        if (months !== undefined && !metadata.embargo?.duration) metadata.embargo = { duration: String(months) };
        return base.receive({ ...arrival, submission: { ...submission, metadata } }, behaviour);
      },
    }),
  }),
];
