import { isRouted } from "../../../model/notification.js";
import { formatTime } from "../../../model/time.js";
import { type Quirk, quirk } from "../../quirk.js";
import { objectsAt } from "../../structure.js";
import { keepingFacts } from "../real-reading.js";
import { likeLive } from "../seeded.js";

export const outputQuirks: Quirk[] = [
  quirk({
    id: "issn-data-and-request-status",
    documented: "A feed's items are plain outgoing notifications.",
    deployed:
      "Once routing has run, matched or not, there are `analysis_date` and `issn_data`. `license_ref` is always there, if only as `{}`. In a feed each item also has `request_status`.",
    wraps: ["duration-is-text"],
    sending: keepingFacts,
    retrieving: (base) => ({
      view(notification, call, audience) {
        const { routing, packageFacts } = notification;
        const view = base.view(notification, call, audience);
        const { id, created_date, analysis_date: _, event, ...rest } = view;
        const [metadata] = objectsAt(rest, "metadata");
        return {
          id,
          created_date,
          analysis_date: routing && formatTime(routing.at),
          event,
          issn_data: routing && ((!routing.stalled && packageFacts?.year && packageFacts.issns.join(" ; ")) || "None"),
          ...rest,
          metadata: { ...metadata, license_ref: metadata?.license_ref ?? {} },
          request_status: audience === "feed" ? null : undefined,
        };
      },
    }),
  }),
  quirk({
    id: "seeded-like-live",
    documented: "The examples have an `event` and bare ORCIDs.",
    deployed:
      "Most live notifications have no `event`, one ISSN, ORCIDs as URLs and a licence, and an embargo's `duration` varies. Seeded ones vary likewise.",
    wraps: ["licence-required"],
    sending: () => ({ restyle: likeLive }),
    routing: (base) => ({
      // One licence covers all the seeded journals, and stands for many with different embargoes.
      finish(received, selection, context) {
        const own = received.packageFacts?.seeded && received.submission.metadata.embargo?.duration;
        return base.finish(received, own ? { ...selection, licensedEmbargo: own } : selection, context);
      },
    }),
  }),
  quirk({
    id: "sender-sees-targets",
    documented: "A notification's targets are not disclosed, and its sender sees `provider.route`.",
    deployed: "The sender's view lists `repositories`, and has no `route`.",
    wraps: ["issn-data-and-request-status"],
    retrieving: (base) => ({
      view(notification, call, audience) {
        const view = base.view(notification, call, audience);
        if (audience !== "sender") return view;
        const provider = { ...objectsAt(view, "provider")[0], route: undefined };
        const repositories = isRouted(notification) ? notification.routing.targets : undefined;
        const { links, ...rest } = view;
        return { ...rest, provider, repositories, links };
      },
    }),
  }),
  quirk({
    id: "sender-view-crashes-on-links",
    documented: "A publisher can read its own notification.",
    deployed: "Once it is routed that gives 500, if it had links.",
    retrieving: (base, { crash }) => ({
      view(notification, call, audience) {
        if (audience === "sender" && isRouted(notification) && notification.submission.links) {
          crash("It cannot show a sender its own links once they are routed. Ask without the key.");
        }
        return base.view(notification, call, audience);
      },
    }),
  }),
];
