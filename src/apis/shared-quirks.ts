// Both servers grew from one code base, and still have these in common. Switching one switches it for both.

import { type Finding, InputError } from "../model/errors.js";
import { LimitError } from "../model/limits.js";
import type { Submission } from "../model/notification.js";
import { whenReady } from "./answer.js";
import type { Call, Serving } from "./behaviour.js";
import { PART_TYPES, partNamed } from "./envelope.js";
import { around, type Quirk, quirk, refusing, withVersions } from "./quirk.js";
import { errorPage, type Reply, withHeaders } from "./reply.js";

const KEY_NAMES = ["api_key", "API_KEY"];
const FORM_TYPES = ["multipart/form-data", "application/x-www-form-urlencoded"];

/** A form that cannot be read has no key, and the missing key is what the servers complain of first. */
async function keyInForm(call: Call): Promise<string | undefined> {
  const body = await call.body().catch((error) => {
    if (error instanceof LimitError || !(error instanceof InputError)) throw error;
  });
  if (!body) return undefined;
  const text = (bytes?: Uint8Array): string => new TextDecoder().decode(bytes);
  const fields = body.parts ? undefined : new URLSearchParams(text(body.bytes));
  return KEY_NAMES.map((name) => fields?.get(name) ?? text(partNamed(body, name)?.bytes)).find(Boolean);
}

/** A finding about an unknown key, saying where it is as both servers do: `'root'`, or `'metadata.author[0].'`. */
export function withPlaceOfUnknownKey(finding: Finding): Finding {
  if (finding.kind !== "unknown-field") return finding;
  const place = finding.field?.replace(/[^.]*$/, "") || "root";
  return { ...finding, message: `Unknown key under '${place}'. ${finding.message}` };
}

export const keyInOtherPlaces = quirk({
  id: "key-in-other-places",
  topic: "access",
  documented: "The key is the query parameter `api_key`.",
  deployed: "`API_KEY` works too, and so does a form field of either name.",
  serving: () => ({
    findKey: (call) =>
      call.search.get("API_KEY") || (FORM_TYPES.includes(call.mediaType) ? keyInForm(call) : undefined),
  }),
  sending: (base) => ({
    openEnvelope: (body, call) =>
      base.openEnvelope({ ...body, parts: body.parts?.filter(({ name }) => !KEY_NAMES.includes(name)) }, call),
  }),
});

export const html401 = quirk({
  id: "html-401",
  topic: "access",
  documented: "A 401 has no body.",
  deployed: "It is a small HTML page, unless it is DeepGreen refusing a known account a download.",
  serving: (base, { sign }) =>
    refusing(base, ["no-key", "wrong-key", "not-a-publisher", "switched-off"], (refusal, call) => {
      return base.refuse(refusal, call).status === 401 && sign(errorPage(401, refusal.message));
    }),
});

export const emptyAnswersTypedHtml = quirk({
  id: "empty-answers-typed-html",
  topic: "requests",
  documented: "An answer with no body has no Content-Type.",
  deployed: "A 204, and a 401 with no body, say that they are `text/html`.",
  serving(base) {
    const typed = (reply: Reply): Reply =>
      reply.status === 204 || reply.status === 401
        ? withHeaders(reply, { "content-type": "text/html; charset=utf-8" })
        : reply;
    return {
      serve: (call) => whenReady(base.serve(call), typed),
      refuse: (refusal, call) => typed(base.refuse(refusal, call)),
    };
  },
});

export const partTypesChecked = quirk({
  id: "part-types-checked",
  topic: "requests",
  documented: "The examples give each part a Content-Type, but nothing says that it is checked.",
  deployed: "`metadata` must be `application/json` and `content` must be `application/zip`, or the answer is 400.",
  sending: (base) => ({
    openEnvelope(body, call) {
      const envelope = base.openEnvelope(body, call);
      for (const [name, wanted] of Object.entries(PART_TYPES)) {
        const part = partNamed(body, name);
        if (part && part.mediaType !== wanted)
          throw new InputError(`Give the part "${name}" the Content-Type ${wanted}.`);
      }
      return envelope;
    },
  }),
});

export const embargoEndNotDerived = quirk({
  id: "embargo-end-not-derived",
  topic: "output",
  documented: "`start` and `duration` can stand in for an embargo's `end`.",
  deployed: "No `end` is worked out from them.",
  sending: () => ({ completeEmbargo: (embargo) => embargo }),
});

const LAST_PLAIN = "~".charCodeAt(0);
const ESCAPE = Array.from("\\u", (character) => character.charCodeAt(0));
const HEX = Array.from("0123456789abcdef", (digit) => digit.charCodeAt(0));

/** Written as bytes, since a replacement for each character would take seconds on a long text in another script. */
function asAscii(json: string): string {
  let escapes = 0;
  for (let index = 0; index < json.length; index++) if (json.charCodeAt(index) > LAST_PLAIN) escapes++;
  if (escapes === 0) return json;
  const bytes = new Uint8Array(json.length + 5 * escapes);
  for (let index = 0, length = 0; index < json.length; index++) {
    const code = json.charCodeAt(index);
    if (code <= LAST_PLAIN) bytes[length++] = code;
    else {
      for (const byte of ESCAPE) bytes[length++] = byte;
      for (let shift = 12; shift >= 0; shift -= 4) bytes[length++] = HEX[(code >> shift) & 15] as number;
    }
  }
  return new TextDecoder().decode(bytes);
}

export const jsonIsAscii = quirk({
  id: "json-ascii-escapes",
  topic: "output",
  documented: "Answers are JSON, which is UTF-8.",
  deployed: "They are ASCII: `Zoë` is written `Zo\\u00eb`, so a client that decodes them as Latin-1 gets away with it.",
  serving: (base) => ({ writeJson: (value) => asAscii(base.writeJson(value)) }),
});

/** Each service has a quirk of its own for this, since their documents and their refusals differ. */
export const onlyTargetsDownload: Quirk["serving"] = (base) =>
  withVersions(base, () => ({ onlyTargetsDownload: true }));

/** Gives each download another `Content-Disposition`. */
export const savingAs = (base: Serving, dispositionFor: (call: Call) => string): Partial<Serving> =>
  around(base, ["getContent", "getContentFile"], async (call, next) => {
    const reply = await next(call);
    return reply.status === 200 ? withHeaders(reply, { "content-disposition": dispositionFor(call) }) : reply;
  });

/** Puts back an embargo's `duration` that was kept from the schema, which would have refused it. */
export function withDuration(submission: Submission, duration: unknown): Submission {
  if (!duration || typeof duration !== "string") return submission;
  const { metadata } = submission;
  return { ...submission, metadata: { ...metadata, embargo: { ...metadata.embargo, duration } } };
}
