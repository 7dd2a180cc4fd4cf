import { InputError } from "../../../model/errors.js";
import { LimitError } from "../../../model/limits.js";
import { PART_TYPES, partNamed, wrongType } from "../../envelope.js";
import { type Quirk, quirk } from "../../quirk.js";
import { errorPage } from "../../reply.js";
import { withPlaceOfUnknownKey } from "../../shared-quirks.js";
import type { Version } from "../../version.js";

/** Words in the real server's messages that clients look for, by the kind of fault. */
const phrasesFor = ({ largestPageSize }: Version): Record<string, string> => ({
  "bad-pageSize": `The page size must be from 1 to ${largestPageSize}`,
  "wrong-structure": "Wrong type: expected object/dict",
  "packaging-format": "No handler for this packaging format",
  "no-jats": "No JATS",
});

function withPhrase({ findings }: InputError, version: Version): string {
  const message = findings.map((finding) => withPlaceOfUnknownKey(finding).message).join(" ");
  const [, phrase] =
    Object.entries(phrasesFor(version)).find(([kind]) => findings.some((one) => one.kind === kind)) ?? [];
  return phrase ? `${phrase}. ${message}` : message;
}

export const requestQuirks: Quirk[] = [
  quirk({
    id: "error-has-status",
    documented: "An error body has only `error`.",
    deployed:
      'It also has `status: "error"`, and its text has fixed phrases such as `Unable to parse` and `No handler`.',
    serving: (base) => ({
      reject(error, call) {
        const reply = base.reject(error, call);
        return { ...reply, json: { status: "error", error: withPhrase(error, call.version) } };
      },
    }),
    sending: (base) => ({
      openEnvelope(body, call) {
        const envelope = base.openEnvelope(body, call);
        const json = (): unknown => {
          try {
            return envelope.json();
          } catch (error) {
            if (!(error instanceof InputError) || error instanceof LimitError) throw error;
            throw new InputError(error.findings.map((one) => ({ ...one, message: `Unable to parse. ${one.message}` })));
          }
        };
        return { ...envelope, json };
      },
    }),
  }),
  quirk({
    id: "parts-need-filenames",
    documented: "The multipart example has no file names.",
    deployed: "That request gives 400. If only one part has a name, or one is missing, the 400 is an HTML page.",
    sending: (base, { stop }) => ({
      openEnvelope(body, call) {
        if (!body.parts) return base.openEnvelope(body, call);
        if (body.parts.every(({ filename }) => filename === undefined)) {
          throw new InputError("No part has a file name, so application/json was expected. Give both parts one.");
        }
        const lacking = Object.keys(PART_TYPES).find((name) => partNamed(body, name)?.filename === undefined);
        return lacking
          ? stop(errorPage(400, `Send a part "${lacking}", with a file name.`))
          : base.openEnvelope(body, call);
      },
    }),
  }),
  quirk({
    id: "content-type-exact",
    documented: "JSON goes as `application/json`.",
    deployed: "Exactly so: a `charset` or capitals give 400. A package must be `multipart/form-data`.",
    sending: (base) => ({
      openEnvelope(body, call) {
        if (body.contentType === "application/json" || body.mediaType === "multipart/form-data") {
          return base.openEnvelope(body, call);
        }
        throw wrongType(body, "exactly application/json, with no charset, or with a package multipart/form-data");
      },
    }),
  }),
  quirk({
    id: "metadata-part-refuses-bom",
    documented: "The `metadata` part is the same JSON as a request without a package.",
    deployed: "A byte-order mark is allowed before a whole body, but gives 400 in that part.",
    sending: (base) => ({
      openEnvelope(body, call) {
        const envelope = base.openEnvelope(body, call);
        if (partNamed(body, "metadata")?.bytes[0] !== 0xef) return envelope;
        throw new InputError('Unable to parse the part "metadata". Save it as UTF-8 without a byte-order mark.');
      },
    }),
  }),
  quirk({
    id: "validate-crashes-on-links",
    documented: "Links are encouraged, and `/validate` takes the same request as `/notification`.",
    deployed: "`/validate` gives 500 for a notification that has a link, even a good one.",
    sending: (base, { crash }) => ({
      assess(deposit, call) {
        const verdict = base.assess(deposit, call);
        const hasLinks = verdict.errors.length === 0 && deposit.received.submission.links;
        return hasLinks ? crash("It cannot check a link. Validate without «links», and send with them.") : verdict;
      },
    }),
  }),
];
