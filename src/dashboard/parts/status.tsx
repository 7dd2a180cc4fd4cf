import { statusOf } from "../../http/control/notifications.js";
import type { Notification } from "../../model/notification.js";
import type { Markup, Visit } from "../visit.js";
import { feedFailure } from "../wire-view.js";

/** The control API's status, unless that would hide that something has gone wrong. */
export function StatusBadge({ visit, notification }: { visit: Visit; notification: Notification }): Markup {
  if (notification.routing?.stalled) return <span class="badge bad">stalled</span>;
  if (feedFailure(visit, notification)) return <span class="badge bad">breaks feeds</span>;
  const status = statusOf(notification, visit.runtime.state);
  return <span class={`badge ${status}`}>{status}</span>;
}
