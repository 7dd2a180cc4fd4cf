import { InputError } from "../../../model/errors.js";
import type { Metadata } from "../../../model/metadata.js";
import type { Submission } from "../../../model/notification.js";
import { prune } from "../../../model/prune.js";
import { simpleZip } from "../../../model/services.js";
import { fieldFault } from "../../../validation/remark.js";
import { packageReader } from "../../deposit.js";
import { PART_TYPES, partNamed, wrongType } from "../../envelope.js";
import { around, isValidating, type Quirk, quirk } from "../../quirk.js";
import { withDuration, withPlaceOfUnknownKey } from "../../shared-quirks.js";
import { isObject, objectsAt, StructureError } from "../../structure.js";

/** By the path of their parent. */
const IGNORED_KEYS = {
  "": ["vers", "category", "has_pdf"],
  provider: ["id", "route", "rank", "harv_id"],
  "metadata.article": ["doi"],
  "metadata.license_ref": ["best"],
};

const V3_ONLY_KEYS = [
  { parent: "metadata.article", key: "sub_title", advice: "Call it «subtitle»" },
  { parent: "metadata", key: "free2read", advice: "Leave it out" },
];

const ACCESS_LEVELS: unknown[] = ["public", "router", "special"];

/** Removes a member that the schema would refuse, if `accept` agrees, and returns it. */
function take(node: Record<string, unknown> | undefined, key: string, accept: (value: unknown) => boolean): unknown {
  const value = node?.[key];
  if (!node || !accept(value)) return undefined;
  delete node[key];
  return value;
}

const isText = (value: unknown): boolean => typeof value === "string";

export const requestQuirks: Quirk[] = [
  quirk({
    id: "undocumented-keys-accepted",
    documented: "A notification has only the documented fields.",
    deployed:
      "`links[].access` is kept, as are `e_num`, `ack` and `peer_reviewed` in v3. Some of the server's own keys, such as `provider.id` and `license_ref[].best`, are ignored.",
    sending: (base) => ({
      readSubmission(json, body, call) {
        for (const [path, keys] of Object.entries(IGNORED_KEYS)) {
          for (const node of objectsAt(json, path)) for (const key of keys) delete node[key];
        }
        const access = objectsAt(json, "links")
          .map((link) => ({ link, access: take(link, "access", (value) => ACCESS_LEVELS.includes(value)) }))
          .filter(({ link }) => prune(link));
        const [metadata] = call.version.extendedModel ? [] : objectsAt(json, "metadata");
        const e_num = take(objectsAt(metadata, "article")[0], "e_num", isText);
        const ack = take(metadata, "ack", isText);
        const peer_reviewed = take(metadata, "peer_reviewed", (value) => typeof value === "boolean");

        const submission = base.readSubmission(json, body, call);
        const links = submission.links?.map((link, index) => ({ ...link, access: access[index]?.access }));
        const article = { e_num, ...submission.metadata.article };
        const restored = prune({ ack, peer_reviewed, ...submission.metadata, article }) as Metadata | undefined;
        return { ...submission, links: prune(links) as Submission["links"], metadata: restored ?? {} };
      },
    }),
  }),
  quirk({
    id: "embargo-duration-unchecked",
    documented: "An embargo's `duration` is a number.",
    deployed: "Any text is accepted, such as `6 months`.",
    sending: (base) => ({
      readSubmission(json, body, call) {
        const isWords = (value: unknown): boolean => isText(value) && /[^\d\s]/.test(String(value));
        const duration = take(objectsAt(json, "metadata.embargo")[0], "duration", isWords);
        return withDuration(base.readSubmission(json, body, call), duration);
      },
    }),
  }),
  quirk({
    id: "v3-uses-subtitle",
    documented: "v3 has the fields `sub_title` and `free2read`.",
    deployed: "Both are unknown keys, so 400. The field is `subtitle`, going in and coming out.",
    sending: (base) => ({
      readSubmission(json, body, call) {
        const findings = V3_ONLY_KEYS.filter(({ parent, key }) =>
          objectsAt(json, parent).some((node) => key in node),
        ).map(({ parent, key, advice }) =>
          fieldFault(`${parent}.${key}`, `is not a known field. ${advice}.`, "unknown-field"),
        );
        if (findings.length > 0) throw new StructureError(findings, json);
        return base.readSubmission(json, body, call);
      },
    }),
    retrieving: (base) => ({
      view(notification, call, audience) {
        const view = base.view(notification, call, audience);
        for (const metadata of call.version.extendedModel ? [] : objectsAt(view, "metadata")) {
          metadata.free2read = undefined;
          const { article } = metadata;
          if (isObject(article)) metadata.article = { ...article, sub_title: undefined, subtitle: article.sub_title };
        }
        return view;
      },
    }),
  }),
  quirk({
    id: "first-fault-only",
    documented: "An answer lists what is wrong.",
    deployed:
      "Only the first fault of structure is named, with the path of its parent or `root`. A bad request or package gives one error.",
    wraps: ["v3-uses-subtitle"],
    serving: (base) => ({
      reject(error, call) {
        const { findings, message } = error;
        return base.reject(findings.length > 1 ? new InputError({ ...findings[0], message }) : error, call);
      },
    }),
    sending: (base) => ({
      readSubmission(json, body, call) {
        try {
          return base.readSubmission(json, body, call);
        } catch (error) {
          if (!(error instanceof StructureError)) throw error;
          throw new StructureError(error.findings.slice(0, 1).map(withPlaceOfUnknownKey), error.json);
        }
      },
    }),
  }),
  quirk({
    id: "send-refuses-blanks",
    documented: "Sending checks less than validation does.",
    deployed: "Sending refuses an empty person, and a link without `format`, which validation lets through.",
    sending: (base) => ({
      readSubmission(json, body, call) {
        const submission = base.readSubmission(json, body, call);
        if (isValidating(call)) return submission;
        const hasEmpty = (list: string): boolean =>
          objectsAt(json, list).some((person) => Object.keys(person).length === 0);
        const field = ["metadata.author", "metadata.contributor"].find(hasEmpty);
        if (field) throw new InputError(fieldFault(field, "has an empty entry. Remove it.", "blank-entry"));
        if (submission.links?.some(({ format }) => !format))
          throw new InputError(
            fieldFault("links", "has an entry without «format». Add its media type.", "blank-entry"),
          );
        return submission;
      },
    }),
  }),
  quirk({
    id: "strict-envelope",
    documented: "Nothing is said of file names, byte-order marks or the case of a media type.",
    deployed:
      "Each part needs a file name, the `metadata` part may not start with a byte-order mark, and `application/json` must be in lower case.",
    sending: (base) => ({
      openEnvelope(body, call) {
        if (!body.parts && !body.contentType.startsWith("application/json")) throw wrongType(body, "application/json");
        const envelope = base.openEnvelope(body, call);
        for (const name of body.parts ? Object.keys(PART_TYPES) : []) {
          const { filename } = partNamed(body, name) ?? {};
          if (filename === undefined || (filename === "" && name === "content" && !isValidating(call))) {
            throw new InputError(`The part "${name}" has no file name. Add one to its Content-Disposition.`);
          }
        }
        if (partNamed(body, "metadata")?.bytes[0] === 0xef) {
          throw new InputError('The part "metadata" starts with a byte-order mark. Save it as UTF-8 without one.');
        }
        return envelope;
      },
    }),
  }),
  quirk({
    id: "form-data-is-an-issue",
    documented: "Packages go as `multipart/related`.",
    deployed: "`multipart/form-data` always works, though validation adds an issue.",
    sending: (base) => ({
      openEnvelope(body, call) {
        const envelope = base.openEnvelope(body, call);
        if (body.mediaType !== "multipart/form-data") return envelope;
        const message = "The request is multipart/form-data. That works, but the documents ask for multipart/related.";
        return { ...envelope, issues: [...envelope.issues, { kind: "form-data", message }] };
      },
    }),
  }),
  quirk({
    id: "simplezip-accepted",
    documented: "SimpleZip can be downloaded, but not sent.",
    deployed: "It can be sent. Nothing is read from it, so the JSON must carry the metadata.",
    sending: (base) => ({
      async openPackage(zip, format, call) {
        if (format !== simpleZip) return base.openPackage(zip, format, call);
        const { files } = await (await packageReader()).readPackage(zip.bytes, zip.name, call.state.limits);
        return { files: files.map(({ name }) => name), issues: [] };
      },
    }),
  }),
  quirk({
    id: "created-id-is-a-number",
    documented: "v3's ids are strings.",
    deployed: "They are numbers in the answer to a deposit, and strings everywhere else.",
    serving: (base) =>
      around(base, ["createNotification", "createNotificationList"], async (call, next) => {
        const reply = await next(call);
        const { id, created_ids } = reply.json ?? {};
        if (id) return { ...reply, json: { ...reply.json, id: Number(id) } };
        const numbers = Array.isArray(created_ids) && { created_ids: created_ids.map(Number) };
        return { ...reply, json: { ...reply.json, ...numbers } };
      }),
  }),
];
