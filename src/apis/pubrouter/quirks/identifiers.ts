import type { Loss } from "../../../model/loss.js";
import { currentMetadata } from "../../../model/notification.js";
import { prune } from "../../../model/prune.js";
import { type Quirk, quirk } from "../../quirk.js";
import { errorReply } from "../../reply.js";
import { objectsAt } from "../../structure.js";
import { type HalfIdentifier, stopsOutput, stopsRouting } from "../half-identifiers.js";

const LISTS = ["article", "author", "author.affiliations", "contributor.affiliations", "funding"].map(
  (owner) => `metadata.${owner}.identifier`,
);

/** A blank member does the real server no harm, so it must not become an absent one, as it does in pruning. */
function restoreBlanks(json: unknown, submission: object): void {
  for (const path of LISTS) {
    const sent = objectsAt(json, path).filter(prune);
    for (const [index, kept] of objectsAt(submission, path).entries()) {
      for (const key of ["type", "id"]) if (typeof sent[index]?.[key] === "string") kept[key] ??= sent[index][key];
    }
  }
}

const describe = ({ field, lacks }: HalfIdentifier): string => `an entry of «${field}» has no «${lacks}»`;

function lossesBy(half: HalfIdentifier | undefined, loss: Omit<Loss, "remedy">): Loss[] {
  return half ? [{ ...loss, remedy: `Give each entry of «${half.field}» its «${half.lacks}», or remove it.` }] : [];
}

export const identifierQuirks: Quirk[] = [
  quirk({
    id: "half-identifiers-break",
    documented: "Nothing is said of an identifier that lacks its `type` or its `id`.",
    deployed:
      "It is accepted. A DOI, or an author's ORCID or address, without an `id` stops routing, and the notification is deleted. With half an identifier for a funder, or for an affiliation that has no `raw`, the notification gives 500, and so does every feed page that holds it.",
    wraps: ["undocumented-keys-accepted"],
    sending: (base) => ({
      readSubmission(json, body, call) {
        const submission = base.readSubmission(json, body, call);
        restoreBlanks(json, submission);
        return submission;
      },
      async losses(deposit, call) {
        const { metadata } = deposit.received.submission;
        return [
          ...lossesBy(stopsRouting(metadata), {
            what: "stall",
            kind: "identifier-without-id",
            effect: "The deposit will be accepted, and then deleted without reaching anyone.",
            cause: "Publications Router's routing fails on a DOI, ORCID or e-mail identifier that has no value.",
          }),
          ...lossesBy(stopsOutput(metadata), {
            what: "broken-feed",
            kind: "half-identifier",
            effect: "The notification cannot be read, and each feed page that holds it will give 500.",
            cause:
              "Publications Router cannot write out a funder's or an affiliation's identifier that lacks its type or its value.",
          }),
          ...(await base.losses(deposit, call)),
        ];
      },
    }),
    routing: (base) => ({
      select(received, context, behaviour) {
        const half = stopsRouting(received.submission.metadata);
        if (!half) return base.select(received, context, behaviour);
        const note = `Routing fails, because ${describe(half)}.`;
        return { targets: [], reasons: [], notes: [note], stalled: true };
      },
    }),
    retrieving: (base, { stop, crash }) => ({
      view(notification, call, audience) {
        const half = stopsOutput(currentMetadata(notification));
        if (!half) return base.view(notification, call, audience);
        const cause = `In notification ${notification.id}, ${describe(half)}.`;
        return call.operation.id === "getNotification" ? crash(cause) : stop(errorReply(500, cause));
      },
    }),
  }),
];
