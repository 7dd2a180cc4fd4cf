// Both servers grew from one code base, and still have these in common. Switching one switches it for both.
import { InputError } from "../model/errors.js";
import { PART_TYPES, partNamed } from "./envelope.js";
import { quirk, refusing } from "./quirk.js";
import { errorPage } from "./reply.js";

export const keyInOtherPlaces = quirk({
  id: "key-in-other-places",
  documented: "The key is the query parameter `api_key`.",
  deployed: "`API_KEY` works too, and so does a form field of either name.",
  apply: (base) => ({
    serve(call) {
      const serveWith = (key: string | null | undefined): ReturnType<typeof base.serve> => {
        if (key) Object.assign(call, { key, caller: call.router.accounts.withKey(key) });
        return base.serve(call);
      };
      const inQuery = call.key || call.search.get("API_KEY");
      const isForm = call.mediaType === "multipart/form-data" || call.mediaType === "application/x-www-form-urlencoded";
      if (inQuery || !isForm) return serveWith(inQuery);
      return call.body().then((body) => {
        const text = (bytes?: Uint8Array): string | undefined => bytes && new TextDecoder().decode(bytes);
        const field = (name: string): string | null | undefined =>
          body.parts ? text(partNamed(body, name)?.bytes) : new URLSearchParams(text(body.bytes)).get(name);
        return serveWith(field("api_key") || field("API_KEY"));
      });
    },
  }),
});

export const html401 = quirk({
  id: "html-401",
  documented: "A 401 has no body.",
  deployed: "It is a small HTML page, unless it is DeepGreen refusing a known account a download.",
  apply: (base, { sign }) =>
    refusing(base, ["no-key", "wrong-key", "not-a-publisher", "switched-off"], (refusal, call) => {
      return base.refuse(refusal, call).status === 401 && sign(errorPage(401, refusal.message));
    }),
});

export const partTypesChecked = quirk({
  id: "part-types-checked",
  documented: "The examples give each part a Content-Type, but nothing says that it is checked.",
  deployed: "`metadata` must be `application/json` and `content` must be `application/zip`, or the answer is 400.",
  apply: (base) => ({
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
  documented: "`start` and `duration` can stand in for an embargo's `end`.",
  deployed: "No `end` is worked out from them.",
  apply: () => ({ completeEmbargo: (embargo) => embargo }),
});
