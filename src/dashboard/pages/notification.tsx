import { causeOf } from "../../apis/reply.js";
import type { Delivery } from "../../http/control/control.js";
import { currentMetadata, type Notification } from "../../model/notification.js";
import { serviceOf, serviceTitles } from "../../model/services.js";
import { Facts, Folded, Tabs, Time } from "../parts/basics.js";
import { withFields } from "../parts/findings.js";
import { RouteNow } from "../parts/forms.js";
import { Layout } from "../parts/layout.js";
import { Losses } from "../parts/losses.js";
import { ArticleMetadata } from "../parts/metadata.js";
import { PackageFiles } from "../parts/package-files.js";
import { Pushes } from "../parts/pushes.js";
import { Recipients } from "../parts/routing.js";
import { StatusBadge } from "../parts/status.js";
import { wireJson } from "../parts/wire-json.js";
import { type StoredLosses, storedLosses } from "../stored-losses.js";
import { choice, href, type Markup, notificationHref, requestedNotification, type Visit } from "../visit.js";
import { feedFailure } from "../wire-view.js";
import { accountTitle, number, shortened } from "../wording.js";

const TABS = { overview: "Overview", json: "JSON", package: "Package" };
const MOST_DELIVERIES = 200;

type TabName = keyof typeof TABS;

interface Props {
  visit: Visit;
  notification: Notification;
}

function Routing({ visit: { runtime }, notification: { routing, created } }: Props): Markup {
  if (routing) {
    const { targets, reasons, notes, stalled } = routing;
    return (
      <section id="routed" class="card">
        <h2>{stalled ? "Routing failed" : targets.length > 0 ? "Routed to" : "Routed to nobody"}</h2>
        <Recipients
          accounts={runtime.state.accounts}
          targets={targets}
          reasons={reasons}
          notes={notes}
          stalled={stalled}
        />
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

function Downloads({ notification, deliveries }: { notification: Notification; deliveries: Delivery[] }): Markup {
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
      <h2>Downloads {items.length > 0 && <span class="count">{number(deliveries.length)}</span>}</h2>
      {items.length > 0 ? <Folded kind="lines" most={5} items={items.reverse()} /> : <p class="muted">{none}</p>}
      {deliveries.length > items.length && <p class="muted">The latest {MOST_DELIVERIES} are listed.</p>}
    </section>
  );
}

function Deposit({ visit: { runtime }, notification }: Props): Markup {
  const { publisher, created, routing, service, submission, route, given } = notification;
  const sender = runtime.state.accounts.get(publisher);
  const keptUntil = runtime.behaviours[service].retrieving.contentKeptUntil(notification);
  const expiry = runtime.state.hasExpired(notification) ? "Expired" : "Expires";
  return (
    <section id="deposit" class="card">
      <h2>{given ? "Dates" : "Deposit"}</h2>
      <Facts
        of={[
          ["Sender", sender ? accountTitle(sender) : publisher],
          ["Sent by", route === "ftp" && <a href={href("uploads", { q: notification.id })}>SFTP</a>],
          ["Agent", submission.provider?.agent],
          ["Reference", submission.provider?.ref],
          ["Event", submission.event],
          [given ? "Added" : "Received", <Time of={created} />],
          ["Analysed", routing && <Time of={routing.at} />],
          [expiry, notification.package && !given && Number.isFinite(keptUntil) && <Time of={keptUntil} />],
        ]}
      />
    </section>
  );
}

function BrokenFeed({ visit, notification }: Props): Markup | null {
  const failure = feedFailure(visit, notification);
  return failure ? (
    <p id="broken-feed" class="notice bad">
      Every page of a feed that holds this notification answers {failure.status}. {withFields(causeOf(failure) ?? "")}
    </p>
  ) : null;
}

function Overview({ losses, ...props }: Props & { losses: StoredLosses }): Markup {
  const { visit, notification } = props;
  const { id, service, given, submission } = notification;
  const deliveries = visit.control.deliveries({ notification: id }).filter(({ api }) => serviceOf[api] === service);
  return (
    <div id="overview" class="overview" data-live>
      <div id="outcome" class="stack outcome">
        <Routing {...props} />
        <Downloads notification={notification} deliveries={deliveries.filter(({ push }) => !push)} />
        <Deposit {...props} />
      </div>
      <div id="story" class="stack">
        <BrokenFeed {...props} />
        {given && (
          <p id="given" class="notice">
            This is an outline. {given.api} serves{" "}
            <a href={notificationHref(visit, notification, { tab: "json" })}>the JSON</a> as it was given.
          </p>
        )}
        {losses.length > 0 && (
          <div id="losses">
            {typeof losses === "string" ? (
              <p class="notice warn">What it loses could not be worked out. {withFields(losses)}</p>
            ) : (
              <Losses losses={losses} />
            )}
          </div>
        )}
        <Pushes {...props} deliveries={deliveries} />
        <div id="metadata">
          <ArticleMetadata metadata={currentMetadata(notification)} links={given ? undefined : submission.links} />
        </div>
      </div>
    </div>
  );
}

async function tabContent(tab: TabName, { visit, notification }: Props): Promise<Markup> {
  const { state } = visit.runtime;
  if (tab === "overview")
    return <Overview visit={visit} notification={notification} losses={await storedLosses(visit, notification)} />;
  if (tab === "json") return wireJson(visit, notification);
  return <PackageFiles visit={visit} notification={notification} zip={await state.packageOf(notification)} />;
}

export async function notificationPage(visit: Visit): Promise<Markup> {
  const notification = requestedNotification(visit);
  const { id, service, submission } = notification;
  const names = Object.keys(TABS) as TabName[];
  const tab = choice(visit, "tab", names) ?? "overview";
  const title = currentMetadata(notification).article?.title ?? submission.metadata.article?.title ?? "Untitled";
  const tabs = names.map((name) => ({
    title: TABS[name],
    href: notificationHref(visit, notification, { tab: name }),
    current: name === tab,
  }));
  const heading = (
    <header id="heading" class="heading" data-live>
      <p class="row muted">
        <StatusBadge visit={visit} notification={notification} />
        <span>{serviceTitles[service]}</span>
        <code>{id}</code>
      </p>
      <h1 dir="auto">{shortened(title, 1000)}</h1>
    </header>
  );
  const content = await tabContent(tab, { visit, notification });
  return (
    <Layout visit={visit} title={shortened(title, 80)} section="inbox" live={tab === "overview"} heading={heading}>
      <Tabs label="Notification" tabs={tabs} />
      {content}
    </Layout>
  );
}
