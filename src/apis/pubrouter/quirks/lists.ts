import { InputError } from "../../../model/errors.js";
import { wrongType } from "../../envelope.js";
import { around, isValidating, type Quirk, quirk } from "../../quirk.js";
import { errorReply } from "../../reply.js";
import { objectsAt } from "../../structure.js";
import { verdictReply } from "../assess.js";
import { aboutItem, itemIndexOf } from "../sending.js";

export const listQuirks: Quirk[] = [
  quirk({
    id: "list-refuses-charset",
    documented: "Nothing is said of a `charset`.",
    deployed: "The two list endpoints answer 400 if the Content-Type has any parameter.",
    sending: (base) => ({
      readList(body, call) {
        if (body.contentType !== "application/json") throw wrongType(body, "exactly application/json, with no charset");
        return base.readList(body, call);
      },
    }),
  }),
  quirk({
    id: "list-needs-truthy-ids",
    documented: "A list item's `id` can be any value.",
    deployed: "An item fails if its id is 0, empty or false, or if its `metadata` is absent or empty.",
    sending: (base) => ({
      readList(body, call) {
        const items = base.readList(body, call);
        const sent = body.json() as unknown[];
        return items.map((item, index) => {
          const { id } = item;
          if (!id)
            return { id, error: new InputError("Give the item an «id» other than 0, false or an empty string.") };
          const lacksMetadata =
            "deposit" in item &&
            !objectsAt(sent[index], "notification.metadata").some((metadata) => Object.keys(metadata).length > 0);
          return lacksMetadata ? { id, error: new InputError("The notification has no «metadata».") } : item;
        });
      },
    }),
  }),
  quirk({
    id: "list-first-item-decides",
    documented: "A list with good and bad items gives 202.",
    deployed: "If the first is bad the answer is 400, and nothing is stored.",
    wraps: ["list-needs-truthy-ids"],
    sending: (base, { stop }) => ({
      readList(body, call) {
        const items = base.readList(body, call);
        const [first] = items;
        if (!first || !("error" in first) || isValidating(call)) return items;
        return stop(errorReply(400, aboutItem(first, 0, { message: first.error.message }).message));
      },
    }),
  }),
  quirk({
    id: "list-last-error-is-final-item",
    documented: "`last_error` describes the last failure.",
    deployed: "It describes only the final item, so it is null if that one succeeded.",
    serving: (base) =>
      around(base, ["createNotificationList"], async (call, next) => {
        const reply = await next(call);
        const last = reply.verdict?.errors.at(-1);
        const isFinal = last && itemIndexOf(last) + 1 === reply.json?.total;
        return reply.status === 202 && !isFinal ? { ...reply, json: { ...reply.json, last_error: null } } : reply;
      }),
  }),
  quirk({
    id: "list-receipt-shorter-for-admin",
    documented: "A list's receipt has `created_ids` and `last_error`.",
    deployed: "An admin gets neither.",
    serving: (base) =>
      around(base, ["createNotificationList"], async (call, next) => {
        const reply = await next(call);
        if (call.caller?.role !== "admin") return reply;
        return { ...reply, json: { ...reply.json, created_ids: undefined, last_error: undefined } };
      }),
  }),
  quirk({
    id: "list-validation-stops-early",
    documented: "Validation reports on every item of a list.",
    deployed: "It stops at the first one with an error.",
    serving: (base) =>
      around(base, ["validateList"], async (call, next) => {
        const reply = await next(call);
        const { errors: [first] = [], errors = [], issues = [] } = reply.verdict ?? {};
        if (!first) return reply;
        const reached = (finding: typeof first): boolean => itemIndexOf(finding) <= itemIndexOf(first);
        return verdictReply({ errors: errors.filter(reached), issues: issues.filter(reached) }, call);
      }),
  }),
];
