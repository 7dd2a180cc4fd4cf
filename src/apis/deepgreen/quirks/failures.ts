import type { Received } from "../../../model/notification.js";
import { type Selection, withhold } from "../../../model/policy.js";
import type { Routing } from "../../behaviour.js";
import { hiding, type Quirk, quirk } from "../../quirk.js";
import { keepingFacts, losing } from "../real-reading.js";

/** Where `stalled` gives a selection, routing stops: nobody gets the notification, and it keeps what it showed while queued. */
function stalling(
  base: Routing,
  stalled: (received: Received, selection: Selection) => Selection | undefined,
): Pick<Routing, "select" | "finish"> {
  return {
    select(received, context, behaviour) {
      const selection = base.select(received, context, behaviour);
      const instead = stalled(received, selection);
      return instead ? { ...instead, stalled: true } : selection;
    },
    finish: (received, selection, context) =>
      selection.stalled
        ? (received.queuedMetadata ?? received.submission.metadata)
        : base.finish(received, selection, context),
  };
}

export const failureQuirks: Quirk[] = [
  quirk({
    id: "dspace-conversion-fails",
    documented: "Nothing is said of a conversion that fails.",
    deployed:
      "METSDSpaceSIP fails if the `pub-date` whose `pub-type` is `epub`, or else `ppub`, has a month. Then no repository gets the notification, and it never shows its package's metadata.",
    wraps: ["deepgreen-matching", "licence-required"],
    sending: (base) => ({ ...keepingFacts(base), ...losing(base, "dspace") }),
    routing: (base) =>
      stalling(base, ({ packageFacts }, selection) => {
        const culprit = selection.targets.find(({ wants }) => wants?.includes("METSDSpaceSIP"));
        if (!culprit || !packageFacts?.hasElectronicMonth) return undefined;
        return withhold(selection, () => `the conversion to METSDSpaceSIP for ${culprit.id} fails`);
      }),
  }),
  quirk({
    id: "unreadable-jats-stalls",
    documented: "A deposit that is accepted is routed.",
    deployed:
      "Not if its publication date is impossible, an element's name is not ASCII, or it has what makes `/validate` give 500. Nobody gets it, it never shows its package's metadata, and no error is reported.",
    wraps: ["deepgreen-matching", "licence-required", "dspace-conversion-fails"],
    sending: (base) => ({ ...keepingFacts(base), ...losing(base, "stalls") }),
    routing: (base) =>
      stalling(base, ({ packageFacts }) =>
        packageFacts?.stall ? { targets: [], reasons: [], notes: [packageFacts.stall] } : undefined,
      ),
  }),
  quirk({
    id: "bad-jats-date-breaks-feeds",
    documented: "A routed notification can be read, by its id and in the feeds.",
    deployed:
      "One whose JATS has an impossible accepted or received date is routed, but then its id gives 404, and every page of a feed that holds it gives 500.",
    sending: (base) => ({ ...keepingFacts(base), ...losing(base, "brokenFeeds") }),
    retrieving: (base, { crash }) => ({
      find: hiding(base, ({ routing, packageFacts }) => Boolean(packageFacts?.badDate && routing && !routing.stalled)),
      view(notification, call, audience) {
        const fault = notification.packageFacts?.badDate;
        if (fault && call.operation.id.startsWith("listRouted")) crash(`This page holds ${notification.id}. ${fault}`);
        return base.view(notification, call, audience);
      },
    }),
  }),
];
