import { statusOf } from "../../http/control/notifications.js";
import { currentMetadata, type Notification } from "../../model/notification.js";
import { Facts, Folded, Tabs, Time } from "../parts/basics.js";
import { RouteNow } from "../parts/forms.js";
import { Layout } from "../parts/layout.js";
import { ArticleMetadata } from "../parts/metadata.js";
import { PackageFiles } from "../parts/package-files.js";
import { Recipients } from "../parts/routing.js";
import { wireJson } from "../parts/wire-json.js";
import { choice, href, type Markup, requestedNotification, type Visit } from "../visit.js";
import { accountTitle, number, serviceTitles, shortened } from "../wording.js";

const TABS = { overview: "Overview", json: "JSON", package: "Package" };
const MOST_DELIVERIES = 200;

type TabName = keyof typeof TABS;

interface Props {
  visit: Visit;
  notification: Notification;
}

function Routing({ visit: { runtime }, notification: { routing, created } }: Props): Markup {
  if (routing) {
    const { targets, reasons, notes } = routing;
    return (
      <section id="routed" class="card">
        <h2>{targets.length > 0 ? "Routed to" : "Routed to nobody"}</h2>
        <Recipients accounts={runtime.state.accounts} targets={targets} reasons={reasons} notes={notes} />
      </section>
    );
  }
  const due = created + runtime.state.settings.routingDelay;
  return (
    <section id="waiting" class="card stack">
      <h2>Waiting to be routed</h2>
      <p>
        {Number.isFinite(due) ? ["It is due at ", <Time of={due} />, " by the router's clock."] : "Routing is manual."}
      </p>
      <RouteNow />
    </section>
  );
}

function Deliveries({ visit: { control }, notification }: Props): Markup {
  const deliveries = control.deliveries({ notification: notification.id });
  const items = deliveries.slice(-MOST_DELIVERIES).map(({ repository, api, file, time }) => (
    <li>
      <code>{repository}</code> downloaded {file ?? "the package"}
      <div class="muted">
        <Time of={time} /> through {api}
      </div>
    </li>
  ));
  const none = notification.package ? "No repository has downloaded the package." : "There is no package to download.";
  return (
    <section id="deliveries" class="card">
      <h2>Deliveries {items.length > 0 && <span class="count">{number(deliveries.length)}</span>}</h2>
      {items.length > 0 ? <Folded kind="lines" most={5} items={items.reverse()} /> : <p class="muted">{none}</p>}
      {deliveries.length > items.length && <p class="muted">The latest {MOST_DELIVERIES} are listed.</p>}
    </section>
  );
}

function Deposit({ visit: { runtime }, notification }: Props): Markup {
  const { publisher, created, routing, service, submission } = notification;
  const sender = runtime.state.accounts.get(publisher);
  const keptUntil = runtime.behaviours[service].retrieving.contentKeptUntil(notification);
  const expiry = runtime.state.hasExpired(notification) ? "Expired" : "Expires";
  return (
    <section id="deposit" class="card">
      <h2>Deposit</h2>
      <Facts
        of={[
          ["Sender", sender ? accountTitle(sender) : publisher],
          ["Agent", submission.provider?.agent],
          ["Reference", submission.provider?.ref],
          ["Event", submission.event],
          ["Received", <Time of={created} />],
          ["Analysed", routing && <Time of={routing.at} />],
          [expiry, notification.package && Number.isFinite(keptUntil) && <Time of={keptUntil} />],
        ]}
      />
    </section>
  );
}

const Overview = (props: Props): Markup => (
  <div id="overview" class="overview" data-live>
    <div class="stack outcome">
      <Routing {...props} />
      <Deliveries {...props} />
      <Deposit {...props} />
    </div>
    <ArticleMetadata metadata={currentMetadata(props.notification)} links={props.notification.submission.links} />
  </div>
);

async function tabContent(tab: TabName, { visit, notification }: Props): Promise<Markup> {
  const { state } = visit.runtime;
  if (tab === "overview") return <Overview visit={visit} notification={notification} />;
  if (tab === "json") return wireJson(visit, notification);
  return <PackageFiles state={state} notification={notification} zip={await state.packageOf(notification)} />;
}

export async function notificationPage(visit: Visit): Promise<Markup> {
  const notification = requestedNotification(visit);
  const { id, service, submission } = notification;
  const names = Object.keys(TABS) as TabName[];
  const tab = choice(visit, "tab", names) ?? "overview";
  const title = currentMetadata(notification).article?.title ?? submission.metadata.article?.title ?? "Untitled";
  const status = statusOf(notification, visit.runtime.state);
  const tabs = names.map((name) => ({
    title: TABS[name],
    href: href("notification", { id, tab: name }),
    current: name === tab,
  }));
  const content = await tabContent(tab, { visit, notification });
  return (
    <Layout visit={visit} title={shortened(title, 80)} section="inbox" live={tab === "overview"}>
      <header id="heading" class="heading" data-live>
        <p class="row muted">
          <span class={`badge ${status}`}>{status}</span>
          <span>{serviceTitles[service]}</span>
          <code>{id}</code>
        </p>
        <h1 dir="auto">{shortened(title, 1000)}</h1>
      </header>
      <Tabs label="Notification" tabs={tabs} />
      {content}
    </Layout>
  );
}
