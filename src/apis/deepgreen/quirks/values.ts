import { InputError } from "../../../model/errors.js";
import { quote } from "../../../model/violations.js";
import { fieldFault } from "../../../validation/remark.js";
import { isValidating, type Quirk, quirk } from "../../quirk.js";
import { withDuration } from "../../shared-quirks.js";
import { isObject, type JsonObject, objectsAt } from "../../structure.js";
import { NOTHING_TO_ROUTE_ON } from "../documented.js";
import { verbatimMetadata } from "../incoming.js";
import { languageCode } from "../language.js";
import { readLooseDate } from "../loose-date.js";

const CONTAINERS = new Set([
  ...["provider", "content", "embargo", "metadata", "source", "license_ref"],
  ...["links", "author", "project", "identifier"],
]);

const asText = (value: unknown): unknown =>
  typeof value === "string" || value === null ? value : JSON.stringify(value);

function turnLeavesIntoText(node: unknown): void {
  for (const object of [node].flat().filter(isObject)) {
    for (const [key, value] of Object.entries(object)) {
      if (CONTAINERS.has(key)) turnLeavesIntoText(value);
      else object[key] = key === "subject" && value !== null ? [value].flat().map(asText) : asText(value);
    }
  }
}

const DATES = { embargo: ["start", "end"], metadata: ["publication_date", "date_accepted", "date_submitted"] };

function datesIn(json: unknown): { node: JsonObject; key: string; field: string }[] {
  return Object.entries(DATES).flatMap(([parent, keys]) =>
    objectsAt(json, parent).flatMap((node) => keys.map((key) => ({ node, key, field: `${parent}.${key}` }))),
  );
}

export const valueQuirks: Quirk[] = [
  quirk({
    id: "empty-text-kept",
    documented: "Empty elements are left out.",
    deployed: "An empty text in `metadata` is kept, and hides what the package says.",
    sending: (base) => ({
      readSubmission(json, body, call) {
        const submission = base.readSubmission(json, body, call);
        return { ...submission, metadata: { ...verbatimMetadata(json), embargo: submission.metadata.embargo } };
      },
    }),
  }),
  quirk({
    id: "duration-is-text",
    documented: "`embargo.duration` is a number.",
    deployed: "It is a string, and any text is accepted.",
    sending: (base) => ({
      readSubmission(json, body, call) {
        const [embargo] = objectsAt(json, "embargo");
        const duration = asText(embargo?.duration);
        if (embargo) delete embargo.duration;
        return withDuration(base.readSubmission(json, body, call), duration);
      },
    }),
    retrieving: (base) => ({
      view(notification, call, audience) {
        const view = base.view(notification, call, audience);
        const { duration } = (notification.routing ?? notification.submission).metadata.embargo ?? {};
        return isObject(view.embargo) ? { ...view, embargo: { ...view.embargo, duration } } : view;
      },
    }),
  }),
  quirk({
    id: "values-become-text",
    documented: "Each field has its type.",
    deployed: "A number or an object where text belongs is turned into text, and a lone `subject` into a list.",
    sending: (base) => ({
      readSubmission(json, body, call) {
        const [embargo] = objectsAt(json, "embargo");
        const duration = embargo?.duration;
        turnLeavesIntoText(json);
        if (embargo && duration !== undefined) embargo.duration = duration;
        return base.readSubmission(json, body, call);
      },
    }),
  }),
  quirk({
    id: "body-dates-read-loosely",
    documented: "Dates are in ISO 8601.",
    deployed: "Most spellings work, day first. An empty date gives 400.",
    sending: (base) => ({
      readSubmission(json, body, call) {
        for (const { node, key, field } of datesIn(json)) {
          const text = node[key];
          if (text === "") throw new InputError(fieldFault(field, "is empty. Give a date, or leave it out."));
          if (typeof text === "string") node[key] = readLooseDate(text, call.state.clock.now()) ?? text;
        }
        return base.readSubmission(json, body, call);
      },
    }),
  }),
  quirk({
    id: "wrong-types-crash",
    documented: "A malformed request gives 400.",
    deployed:
      "These give 500: a body that is not an object, an object for `author`, a number for a date; and when sending, a null or other non-object for `metadata`, `embargo` or `license_ref`.",
    wraps: ["values-become-text"],
    sending: (base, { crash }) => ({
      readSubmission(json, body, call) {
        const validating = isValidating(call);
        if (validating && (json === null || (isObject(json) && json.metadata === null))) {
          throw new InputError(NOTHING_TO_ROUTE_ON);
        }
        if (!isObject(json)) return crash("The body is not a JSON object.");
        const [metadata = {}] = objectsAt(json, "metadata");
        const objects = { metadata: json.metadata, embargo: json.embargo, license_ref: metadata.license_ref };
        for (const [key, value] of validating ? [] : Object.entries(objects)) {
          if (value !== undefined && !isObject(value)) crash(`«${key}» is not an object.`);
        }
        if (isObject(metadata.author) || typeof metadata.author === "number") crash("«metadata.author» is not a list.");
        const numeric = datesIn(json).find(({ node, key }) => typeof node[key] === "number");
        return numeric ? crash(`«${numeric.field}» is a number.`) : base.readSubmission(json, body, call);
      },
    }),
  }),
  quirk({
    id: "unknown-language-crashes",
    documented: "Nothing is said of a language that is not known.",
    deployed: "One such as `en-GB` gives 500.",
    sending: (base, { crash }) => ({
      readSubmission(json, body, call) {
        const submission = base.readSubmission(json, body, call);
        const [language] = submission.metadata.article?.language ?? [];
        if (language && !languageCode(language))
          crash(`«metadata.language» is ${quote(language)}. Use a code like "eng".`);
        return submission;
      },
    }),
  }),
];
