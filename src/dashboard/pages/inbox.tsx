import type { NotificationPage, NotificationQuery, NotificationSummary } from "../../http/control/notifications.js";
import { displayName } from "../../model/metadata.js";
import type { Notification } from "../../model/notification.js";
import { serviceNames, serviceTitles } from "../../model/services.js";
import { usualApi } from "../apis.js";
import { Empty, ListTable, Time } from "../parts/basics.js";
import { readFilters } from "../parts/filters.js";
import { RouteNow } from "../parts/forms.js";
import { Icon } from "../parts/icon.js";
import { Layout } from "../parts/layout.js";
import { Paged } from "../parts/paged.js";
import { StatusBadge } from "../parts/status.js";
import { addressOf, href, type Markup, notificationHref, pageNumber, type Visit, wasDeposited } from "../visit.js";
import { counted, shortened } from "../wording.js";

const PAGE_SIZE = 50;
const STATUSES: NotificationSummary["status"][] = ["queued", "routed", "unmatched", "expired"];

function recipients({ status, repositories: [first, ...others] }: NotificationSummary): string {
  if (!first) return status === "queued" ? "not yet routed" : "to nobody";
  return others.length > 0 ? `to ${first} +${others.length}` : `to ${first}`;
}

function Row({ visit, item }: { visit: Visit; item: NotificationSummary }): Markup {
  const { id, title, doi, service, publisher, hasPackage, created, analysed } = item;
  const notification = visit.runtime.state.find(service, id) as Notification;
  const { given, submission } = notification;
  const { author = [], journal } = submission.metadata;
  // The time by which the list is ordered: seeded notifications as their feed is, and the others by arrival.
  const time = given || wasDeposited(visit, notification) ? created : (analysed ?? created);
  const authors = author[0] && `${displayName(author[0]) ?? "Unnamed"}${author.length > 1 ? " et al." : ""}`;

  return (
    <tr id={`${addressOf(visit, notification).service ?? "notification"}-${id}`}>
      <td class="status">
        <StatusBadge visit={visit} notification={notification} />
      </td>
      <td class="subject">
        <a class="whole-row" href={notificationHref(visit, notification)} dir="auto">
          {shortened(title ?? "Untitled", 300)}
        </a>
        <div class="muted">{shortened([authors, journal?.title, doi].filter(Boolean).join(" · "), 300)}</div>
      </td>
      <td class="parties">
        <div>{recipients(item)}</div>
        <div class="muted">{given ? `put into ${given.api}'s feeds` : `from ${publisher}`}</div>
      </td>
      <td class="when end">
        <div>
          <Time of={time} toMinute />
        </div>
        <div class="muted">
          {hasPackage && (
            <span role="img" aria-label="With a package" title="With a package">
              <Icon name="package" />
            </span>
          )}{" "}
          {serviceTitles[service]}
        </div>
      </td>
    </tr>
  );
}

const NothingFits = (): Markup => (
  <Empty title="No notification fits">
    Search looks at ids, titles, DOIs, journals, authors and accounts. <a href="./">Show everything</a>
  </Empty>
);

const NoNotifications = ({ origin }: { origin: string }): Markup => (
  <Empty title="No notifications yet">
    <a href="./deposit">Deposit a file</a>, <a href="./controls#generate">generate a few</a>, or point your client at{" "}
    <code>{`${origin}/api/${usualApi}`}</code>. They appear here as they arrive.
  </Empty>
);

/** A search of millions is cut short, but an id or a DOI can be looked up however old it is. */
function search({ runtime: { state }, control }: Visit, filter: NotificationQuery, page: number): NotificationPage {
  const { q = "", service } = filter;
  const list = (id?: string): NotificationPage => control.notifications({ ...filter, id, page, pageSize: PAGE_SIZE });
  const found = list(state.findAnywhere(q)?.id);
  if (found.complete || found.total > 0) return found;
  const services = service ? [service] : serviceNames;
  const [older] = services.flatMap((name) => state.ledger(name).seeded.withDoi(q.toLowerCase()) ?? []);
  return older ? list(older.id) : found;
}

export function inboxPage(visit: Visit): Markup {
  const { runtime, control, origin } = visit;
  const repositories = runtime.state.accounts.all().flatMap(({ id, role }) => (role === "repository" ? [id] : []));
  const { filter, form } = readFilters(visit, "Search titles, authors, DOIs and ids", {
    status: { label: "Status", any: "Any status", values: STATUSES },
    service: { label: "Service", any: "Both services", values: serviceNames, titleOf: (name) => serviceTitles[name] },
    repository: { label: "Repository", any: "Any repository", values: repositories },
  });
  const found = search(visit, filter, pageNumber(visit));
  const { queued, notifications } = control.health();
  const waits = runtime.routing === "manual" || runtime.state.clock.frozenAt !== undefined;
  const isFiltered = Object.values(filter).some(Boolean);
  const table = (items: NotificationSummary[]): Markup => (
    <ListTable id="notifications" kind="inbox" headings={["Status", "Article", "Accounts", "Time (UTC)"]}>
      {items.map((item) => (
        <Row visit={visit} item={item} />
      ))}
    </ListTable>
  );
  return (
    <Layout visit={visit} title="Inbox" section="inbox" live>
      {form}
      <div id="results" class="results" data-live>
        {queued > 0 && waits && (
          <div id="queue" class="notice row">
            {counted(queued, "deposit is", "deposits are")} waiting to be routed. <RouteNow />
          </div>
        )}
        {!found.complete && (
          <p id="incomplete" class="notice warn">
            This looked at every deposit, but only at the latest seeded notifications. To find an older one, search for
            its id or DOI, or go to{" "}
            <a href={href("", { page: Math.ceil(notifications / PAGE_SIZE) })}>the oldest page</a>, where packages
            expire first.
          </p>
        )}
        {found.total === 0 && (isFiltered ? <NothingFits /> : <NoNotifications origin={origin} />)}
        <Paged path="" filter={filter} found={found} show={table} />
      </div>
    </Layout>
  );
}
