import { type JournalEntry, type LoggedRequest, presenter } from "../../http/journal.js";
import { apiNames } from "../../model/services.js";
import { DAY, formatDay } from "../../model/time.js";
import { operationIds, usualApi } from "../apis.js";
import { Command, Empty, Pager, PastTheEnd, Time } from "../parts/basics.js";
import { FilterBy, Filters } from "../parts/forms.js";
import { Layout } from "../parts/layout.js";
import { choice, href, type Markup, pageNumber, type Visit } from "../visit.js";

const PAGE_SIZE = 50;
const STATUS_CLASSES = ["2xx", "3xx", "4xx", "5xx", "dropped"];

const classOf = (status: number): string => (status === 0 ? "dropped" : `${Math.floor(status / 100)}xx`);

function toneOf(status: number): string {
  if (status === 0 || status >= 500) return "bad";
  return status >= 400 ? "warn" : "good";
}

function Row({ request }: { request: LoggedRequest }): Markup {
  const { id, time, method, path, query, status, operation, account, error, fault, quirk } = request;
  const search = Object.entries(query).map(([name, value]) => `${name}=${value}`);
  return (
    <tr id={`request-${id}`}>
      <td class="status">
        <span class={`badge ${toneOf(status)}`}>{status || "dropped"}</span>
      </td>
      <td class="subject">
        <code>
          <strong>{method}</strong> {path}
          <span class="muted">{search.length > 0 && `?${search.join("&")}`}</span>
        </code>
        <div class="muted">
          {fault !== undefined && <span class="tag">fault {fault}</span>}{" "}
          {quirk && <span class="tag">quirk {quirk}</span>} {error}
        </div>
      </td>
      <td class="parties">
        <div>{operation ?? "No such operation"}</div>
        <div class="muted">{account ?? "no account"}</div>
      </td>
      <td class="when end">
        <Time of={time} />
      </td>
    </tr>
  );
}

function NoRequests({ visit: { runtime, origin } }: { visit: Visit }): Markup {
  const since = formatDay(runtime.state.clock.now() - 30 * DAY);
  const url = `${origin}/api/${usualApi}/routed?since=${since}&pageSize=1`;
  return (
    <Empty title="No requests yet">
      <p>Every request to the APIs appears here as it is answered. Try one:</p>
      <Command text={`curl '${url.replaceAll("'", "%27")}'`} />
    </Empty>
  );
}

export function requestsPage(visit: Visit): Markup {
  const { journal, state } = visit.runtime;
  const accounts = state.accounts.all().map(({ id }) => id);
  const filter = {
    q: visit.query.get("q")?.trim() ?? "",
    status: choice(visit, "status", STATUS_CLASSES),
    api: choice(visit, "api", apiNames),
    operation: choice(visit, "operation", operationIds),
    account: choice(visit, "account", accounts),
  };
  const words = filter.q.toLowerCase().split(/\s+/).filter(Boolean);
  const hasWords = ({ method, url, status, error = "", quirk = "" }: JournalEntry): boolean =>
    words.every((word) => `${method} ${url} ${status} ${error} ${quirk}`.toLowerCase().includes(word));
  const fits = (entry: JournalEntry): boolean =>
    (!filter.status || classOf(entry.status) === filter.status) &&
    (["api", "operation", "account"] as const).every((name) => !filter[name] || entry[name] === filter[name]) &&
    hasWords(entry);
  const all = journal.entries();
  const found = all.filter(fits).reverse();
  const page = pageNumber(visit);
  const shown = found.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map(presenter(state.accounts.all()));
  const link = (to: number): string => href("requests", { ...filter, page: to > 1 ? to : undefined });
  return (
    <Layout visit={visit} title="Requests" section="requests" live>
      <h1>Requests</h1>
      <Filters hint="Search URLs and errors" words={filter.q}>
        <FilterBy name="status" label="Status" value={filter.status} any="Any status" options={STATUS_CLASSES} />
        <FilterBy name="api" label="API" value={filter.api} any="Any API" options={apiNames.toSorted()} />
        <FilterBy
          name="operation"
          label="Operation"
          value={filter.operation}
          any="Any operation"
          options={operationIds}
        />
        <FilterBy name="account" label="Account" value={filter.account} any="Any account" options={accounts} />
      </Filters>
      <div id="results" class="results" data-live>
        {all.length === 0 && <NoRequests visit={visit} />}
        {all.length > 0 && found.length === 0 && (
          <Empty title="No request fits">
            <a href="./requests">Show everything</a>
          </Empty>
        )}
        {found.length > 0 && shown.length === 0 && <PastTheEnd first={link(1)} />}
        {shown.length > 0 && [
          <Pager page={page} pageSize={PAGE_SIZE} total={found.length} link={link} place="above" />,
          <table id="requests" class="list journal">
            <thead class="unseen">
              <tr>
                <th>Status</th>
                <th>Request</th>
                <th>Operation and account</th>
                <th>Time (UTC)</th>
              </tr>
            </thead>
            <tbody>
              {shown.map((request) => (
                <Row request={request} />
              ))}
            </tbody>
          </table>,
          shown.length > 10 && (
            <Pager page={page} pageSize={PAGE_SIZE} total={found.length} link={link} place="below" />
          ),
        ]}
      </div>
    </Layout>
  );
}
