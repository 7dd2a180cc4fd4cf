import type { Child } from "hono/jsx";
import type { Audience } from "../../apis/behaviour.js";
import { causeOf } from "../../apis/reply.js";
import type { Notification } from "../../model/notification.js";
import type { ApiName } from "../../model/services.js";
import { unmarkNumbers } from "../../text/spelled-numbers.js";
import { choice, type Markup, notificationHref, type Visit } from "../visit.js";
import { apisOf, feedFailure, type WireView, wireView } from "../wire-view.js";
import { Empty, Tabs } from "./basics.js";
import { withFields } from "./findings.js";

const AUDIENCES: Record<Audience, string> = { sender: "To its sender", public: "To anyone else", feed: "In a feed" };

/** Above this many characters, colour costs a browser more than it gives a reader. */
const LONGEST_COLOURED = 200_000;

function coloured(json: string): Child {
  if (json.length > LONGEST_COLOURED) return json;
  return json.split(/("(?:[^"\\]|\\.)*":?)/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    return <span class={piece.endsWith(":") ? "json-key" : "json-string"}>{piece}</span>;
  });
}

const HIDDEN =
  "The API does not show it to this caller. Until a notification is routed only its sender can read it, some APIs need a key, and some forget old notifications.";

function Answer({ url, reply, breakage }: WireView & { breakage?: string }): Markup {
  if (!reply) {
    return <Empty title="It is in no feed">A feed lists what has been routed, for as long as the API keeps it.</Empty>;
  }
  const json = reply.json && unmarkNumbers(JSON.stringify(reply.json, null, 2));
  return (
    <div class="panel">
      <div class="panel-head">
        {(url || breakage) && <span class={`badge ${reply.status < 400 ? "good" : "warn"}`}>{reply.status}</span>}
        {url ? (
          <code>GET {url}</code>
        ) : (
          <span>{breakage ? "Any page of a feed that holds it" : "One item of a feed's notifications"}</span>
        )}
        {json && (
          <button type="button" class="small" data-copy-from="json">
            Copy JSON
          </button>
        )}
      </div>
      {json && (
        <pre id="json" tabindex={0}>
          {coloured(json)}
        </pre>
      )}
      {reply.status >= 400 && <p class="panel-note">{breakage ? withFields(breakage) : HIDDEN}</p>}
    </div>
  );
}

export async function wireJson(visit: Visit, notification: Notification): Promise<Markup> {
  const apis = apisOf(notification);
  // One that was put straight into feeds has no sender.
  const audiences = (Object.keys(AUDIENCES) as Audience[]).slice(notification.given ? 1 : 0);
  const api = choice(visit, "api", apis) ?? (apis[0] as ApiName);
  const view = choice(visit, "view", audiences) ?? (audiences[0] as Audience);
  const link = (change: object): string => notificationHref(visit, notification, { tab: "json", api, view, ...change });
  const apiTabs = apis.map((one) => ({ title: one, href: link({ api: one }), current: one === api }));
  const viewTabs = audiences.map((one) => ({
    title: notification.given && one === "public" ? "To a repository" : AUDIENCES[one],
    href: link({ view: one }),
    current: one === view,
  }));
  const answer = await wireView(visit, notification, api, view);
  const failure = feedFailure(visit, notification);
  return (
    <div class="stack">
      <div class="row">
        <Tabs kind="segments" label="API" tabs={apiTabs} />
        <Tabs kind="segments" label="View" tabs={viewTabs} />
      </div>
      <Answer {...answer} breakage={failure && causeOf(failure)} />
    </div>
  );
}
