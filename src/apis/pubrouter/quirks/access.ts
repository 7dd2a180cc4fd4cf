import { callerOf } from "../../answer.js";
import { senderOf } from "../../deposit.js";
import {
  around,
  hiding,
  isValidating,
  type Quirk,
  quirk,
  refusing,
  withOperations,
  withVersions,
} from "../../quirk.js";
import type { RefusalKind } from "../../refusal.js";
import { errorReply } from "../../reply.js";
import { v4 } from "../v4.js";

/** v4's refusals of some kinds, for a version whose own have no JSON. */
const asInV4 =
  (...kinds: RefusalKind[]): Quirk["serving"] =>
  (base, { sign }) =>
    refusing(
      base,
      kinds,
      ({ kind, message }, { version }) =>
        version.refusals[kind].body !== "json" && sign(errorReply(v4.refusals[kind].status, message)),
    );

export const accessQuirks: Quirk[] = [
  quirk({
    id: "key-required-everywhere",
    documented: "v3's feeds and single notifications need no key.",
    deployed: "Every endpoint answers 401 without a valid one.",
    serving: (base) => withOperations(base, (operations) => operations.map((one) => ({ ...one, keyRequired: true }))),
  }),
  quirk({
    id: "v3-validate-forbidden",
    documented: "v3 has `/validate` and `/validate/list`.",
    deployed: "Both answer 403 to everyone; only v4 validates.",
    wraps: ["non-object-validates"],
    serving: (base, { sign }) =>
      around(base, ["validate", "validateList"], (call, next) => {
        const { successor } = call.version;
        if (!successor) return next(call);
        senderOf(call);
        return sign(errorReply(403, `Validation is offered only by ${successor}. Use /api/${successor}/validate.`));
      }),
  }),
  quirk({
    id: "switched-off-may-validate",
    documented: "A switched-off publisher gets 403 from validation.",
    deployed: "It can validate.",
    sending: (base) => ({
      checkSender: (caller, call) => base.checkSender(isValidating(call) ? { ...caller, enabled: true } : caller, call),
    }),
  }),
  quirk({
    id: "auto-test-cannot-send",
    documented: "A publisher that is switched on can send.",
    deployed: "One in auto-test mode (`pubrouter.auto_test`) can validate, but gets 403 when it sends.",
    sending: (base, { stop }) => ({
      checkSender(caller, call) {
        base.checkSender(caller, call);
        if (caller.pubrouter?.auto_test && !isValidating(call))
          stop(errorReply(403, "This account may only validate."));
      },
    }),
  }),
  quirk({
    id: "queued-visible-to-all",
    documented: "An unrouted notification is 404 to all but its sender.",
    deployed: "Any account can read it while it is queued.",
    retrieving: (base) => ({
      checkReader(notification, call) {
        if (notification.routing) base.checkReader(notification, call);
        else callerOf(call);
      },
    }),
  }),
  quirk({
    id: "unmatched-deleted",
    documented: "Nothing is said of a notification that goes nowhere.",
    deployed: "It is deleted at routing, and its id gives 404 even to its sender.",
    retrieving: (base) => ({ find: hiding(base, ({ routing }) => routing?.targets.length === 0) }),
  }),
  quirk({
    id: "v3-notifications-expire",
    documented: "v3 keeps notifications for ever.",
    deployed: "They go three months after routing, as in v4.",
    unobserved: true,
    serving: (base) => withVersions(base, () => ({ keptMonths: v4.keptMonths })),
  }),
  quirk({
    id: "id-read-as-digits",
    documented: "An id that was never issued gives 404.",
    deployed: "Digits followed by letters are read as the digits.",
    retrieving: (base) => ({
      find: (call) => base.find({ ...call, params: { id: /^\d+/.exec(call.params.id ?? "")?.[0] ?? "" } }),
    }),
  }),
  quirk({
    id: "json-404",
    documented: "v3's 404 has no body, or a page for an unrouted notification.",
    deployed: "It is JSON, as in v4.",
    serving: asInV4("unknown-notification", "hidden-notification", "no-content"),
  }),
  quirk({
    id: "foreign-content-403",
    documented: "v3 answers 401 when the content is not the caller's.",
    deployed: "403 with JSON, as in v4.",
    serving: asInV4("foreign-content", "unrouted-content"),
  }),
];
