import type { JournalEntry, LoggedRequest } from "../../http/journal-entry.js";
import { presenter } from "../../http/present-entry.js";
import { apiNames } from "../../model/services.js";
import { DAY, formatDay } from "../../model/time.js";
import { operationIds, usualApi } from "../apis.js";
import { Command, Empty, Paged } from "../parts/basics.js";
import { FilterBy, Filters } from "../parts/forms.js";
import { Layout } from "../parts/layout.js";
import { RequestRow } from "../parts/request-row.js";
import { choice, href, type Markup, pageNumber, searchFor, type Visit } from "../visit.js";

const PAGE_SIZE = 50;
const STATUS_CLASSES = ["2xx", "3xx", "4xx", "5xx", "dropped"];

const classOf = (status: number): string => (status === 0 ? "dropped" : `${Math.floor(status / 100)}xx`);

const Table = ({ requests }: { requests: LoggedRequest[] }): Markup => (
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
      {requests.map((request) => (
        <RequestRow request={request} />
      ))}
    </tbody>
  </table>
);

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
  const hasWords = searchFor(filter.q);
  const fits = (entry: JournalEntry): boolean =>
    (!filter.status || classOf(entry.status) === filter.status) &&
    (["api", "operation", "account"] as const).every((name) => !filter[name] || entry[name] === filter[name]) &&
    hasWords([entry.method, entry.url, entry.status, entry.error, entry.quirk]);
  const all = journal.entries();
  const found = all.filter(fits).reverse();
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
        <Paged
          items={found}
          page={pageNumber(visit)}
          pageSize={PAGE_SIZE}
          link={(page) => href("requests", { ...filter, page: page > 1 ? page : undefined })}
          show={(shown) => <Table requests={shown.map(presenter(state.accounts.all()))} />}
        />
      </div>
    </Layout>
  );
}
