import type { Notification } from "../../../model/notification.js";
import { addMonths, formatDay } from "../../../model/time.js";
import type { Call } from "../../behaviour.js";
import { around, hiding, isValidating, type Quirk, quirk, refusing, withOperations } from "../../quirk.js";
import { Refusal } from "../../refusal.js";

const monthOf = (time: number): string => formatDay(time).slice(0, 7);
const isPastWindow = ({ routing }: Notification, { state }: Call): boolean =>
  routing !== undefined && monthOf(routing.at) < monthOf(addMonths(state.clock.now(), -24));

export const accessQuirks: Quirk[] = [
  quirk({
    id: "wrong-key-refused-everywhere",
    documented: "The feeds and single notifications need no key.",
    deployed: "True, but a wrong one gives 401.",
    serving: (base) => ({
      serve(call) {
        if (call.key && !call.caller) throw new Refusal("wrong-key");
        return base.serve(call);
      },
    }),
  }),
  quirk({
    id: "anyone-may-validate",
    documented: "`/validate` needs the provider role.",
    deployed: "Any valid key will do.",
    sending: (base) => ({
      checkSender: (caller, call) => (isValidating(call) ? undefined : base.checkSender(caller, call)),
    }),
  }),
  quirk({
    id: "keyless-deposit-crashes",
    documented: "`POST /notification` without a key gives 401.",
    deployed: "It gives 500. The body is read before the role is checked, so unreadable JSON gives 400 to anyone.",
    serving: (base, { crash }) => ({
      ...withOperations(base, (operations) =>
        operations.map((one) => (one.id === "createNotification" ? { ...one, keyRequired: false } : one)),
      ),
      ...around(base, ["createNotification"], async (call, next) => {
        if (call.key && !call.caller) throw new Refusal("wrong-key");
        call.behaviour.sending.openEnvelope(await call.body(), call).json();
        return call.caller ? next(call) : crash("No key was sent. Add api_key=... to the query.");
      }),
    }),
  }),
  quirk({
    id: "lookup-window",
    documented: "A notification can always be read by its id.",
    deployed:
      "Only if it was routed in this month or the 24 before, which is the deployment template's setting. The feeds still list older ones.",
    unobserved: true,
    retrieving: (base) => ({ find: hiding(base, isPastWindow) }),
  }),
  quirk({
    id: "empty-404-typed-json",
    documented: "A 404 has no body.",
    deployed: "It has none, yet says that it is `application/json`.",
    serving: (base, { sign }) =>
      refusing(base, ["unknown-notification", "hidden-notification", "no-content"], () =>
        sign({ status: 404, headers: { "content-type": "application/json" } }),
      ),
  }),
];
