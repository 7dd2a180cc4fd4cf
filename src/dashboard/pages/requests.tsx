import type { JournalEntry } from "../../http/journal-entry.js";
import { presenter } from "../../http/present-entry.js";
import { apiNames } from "../../model/services.js";
import { DAY, formatDay } from "../../model/time.js";
import { operationIds, usualApi } from "../apis.js";
import { Command, Empty, ListTable } from "../parts/basics.js";
import { readFilters, searchFor } from "../parts/filters.js";
import { Layout } from "../parts/layout.js";
import { Paged, pageOf } from "../parts/paged.js";
import { RequestRow } from "../parts/request-row.js";
import { type Markup, pageNumber, type Visit } from "../visit.js";

const PAGE_SIZE = 50;
const STATUS_CLASSES = ["2xx", "3xx", "4xx", "5xx", "dropped"];

const classOf = (status: number): string => (status === 0 ? "dropped" : `${Math.floor(status / 100)}xx`);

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
  const accounts = state.accounts.all();
  const { filter, form } = readFilters(visit, "Search URLs and errors", {
    status: { label: "Status", any: "Any status", values: STATUS_CLASSES },
    api: { label: "API", any: "Any API", values: apiNames },
    operation: { label: "Operation", any: "Any operation", values: operationIds },
    account: { label: "Account", any: "Any account", values: accounts.map(({ id }) => id) },
  });
  const hasWords = searchFor(filter.q);
  const fits = (entry: JournalEntry): boolean =>
    (!filter.status || classOf(entry.status) === filter.status) &&
    (["api", "operation", "account"] as const).every((name) => !filter[name] || entry[name] === filter[name]) &&
    hasWords([entry.method, entry.url, entry.status, entry.error, entry.quirk]);
  const all = journal.entries();
  const found = all.filter(fits).reverse();
  const table = (entries: JournalEntry[]): Markup => (
    <ListTable id="requests" kind="journal" headings={["Status", "Request", "Operation and account", "Time (UTC)"]}>
      {entries.map(presenter(accounts)).map((request) => (
        <RequestRow request={request} />
      ))}
    </ListTable>
  );
  return (
    <Layout visit={visit} title="Requests" section="requests" live>
      {form}
      <div id="results" class="results" data-live>
        {all.length === 0 && <NoRequests visit={visit} />}
        {all.length > 0 && found.length === 0 && (
          <Empty title="No request fits">
            <a href="./requests">Show everything</a>
          </Empty>
        )}
        <Paged path="requests" filter={filter} found={pageOf(found, pageNumber(visit), PAGE_SIZE)} show={table} />
      </div>
    </Layout>
  );
}
