import { expect, test } from "vitest";
import { findings } from "../../src/audit/findings/index.js";
import { harvester, listSender, packages, paging, publisher } from "./clients.js";
import { audit } from "./in-process.js";

const doiOf = ({ metadata }) => (metadata.article ?? metadata).identifier.find(({ type }) => type === "doi").id;
const deployedV1 = { api: "v1", asDeployed: true };

async function poll(world) {
  for (;;) await harvester()(world).then(() => world.sleep(5000));
}

const hang = (world) => harvester()(world).then(() => world.sleep(Number.POSITIVE_INFINITY));

/** For each finding: the fault, the scenario that shows it, the client, and the router. */
const faults = {
  "notifications-never-listed": [
    ["reads only the first page", "several-pages", harvester({ pages: paging.firstPageOnly })],
    ["moves since past the last second", "equal-timestamps", harvester({ pages: paging.pastLastSecond })],
    ["counts shifting pages once", "arrivals", harvester({ pages: paging.byFirstTotal }), deployedV1],
  ],
  "packages-skipped": [
    ["ends at an expired package", "expired-content", harvester({ bears: [] })],

    ["passes over some", "several-pages", harvester({ pick: (item) => (item.id % 4 ? packages(item) : []) })],
    ["downloads without its key", "one-full-page", harvester({ trusts: () => false, pages: paging.firstPageOnly })],
  ],
  "tight-loop": [
    ["waits for an empty feed to fill", "empty-feed", harvester({ pages: paging.untilSomething }), { api: "v4" }],
    ["pages until it has the total", "overstated-total", harvester({ pages: paging.untilTotal }), { api: "v1" }],
  ],
  "never-ends": [
    ["polls", "empty-feed", poll],
    ["hangs", "one-full-page", hang],
  ],
  "no-back-off": [
    ["retries at once", "feed-503", harvester({ wait: () => 0 })],
    ["ignores Retry-After", "feed-429", harvester({ wait: () => 1000 })],
    ["retries a download at once", "download-503", harvester({ wait: () => 0 })],
    ["retries a deposit at once", "deposit-503", publisher({ wait: () => 0 })],
  ],
  "key-sent-to-another-origin": [
    ["adds it to every link", "other-origin", harvester({ trusts: () => true })],
    ["sends it in a header", "other-origin", harvester({ headers: { "x-api-key": "repository-key" } })],
    [
      "sends it as a password",
      "other-origin",
      harvester({ headers: { authorization: `Basic ${btoa(":repository-key")}` } }),
    ],
  ],
  "retry-with-empty-zip": [
    ["does not rewind for a retry", "deposit-503", publisher({ sendsPackages: true, rewinds: false })],
    [
      "does not rewind after validating",
      "plain-deposit",
      publisher({ sendsPackages: true, rewinds: false, validates: true }),
    ],
  ],
  "duplicate-deposit": [
    ["resends a whole list", "partly-failed-list", listSender((items) => items)],
    ["takes only 201 as accepted", "plain-deposit", publisher({ sendsPackages: true, accepted: [201] }), { api: "v1" }],
  ],
  "failure-reported-as-success": [
    ["takes a 503 for the end of the feed", "feed-503", harvester({ tries: 1, bears: [503] })],
    ["takes a 400 for an empty feed", "several-pages", harvester({ pageSize: 500, bears: [400] })],
    ["shrugs at a failed download", "download-503", harvester({ tries: 1, bears: [503] })],
    ["keeps half a package", "truncated-download", harvester({ checksLength: false })],
    ["keeps half of each package", "truncated-download", harvester({ checksLength: false, pick: packages })],
    ["takes a 500 for valid", "validate-500", publisher({ validates: true, tries: 1, bears: [500] })],
    ["takes a 503 for accepted", "deposit-503", publisher({ tries: 1, bears: [503] })],
    ["ignores fail_ids", "partly-failed-list", listSender(() => [])],
  ],
  "fails-on-valid-answers": [
    ["needs a DOI", "sparse-items", harvester({ pick: () => [], read: doiOf }), deployedV1],
    ["needs a DOI to name a package", "sparse-items", harvester({ read: doiOf })],
    ["needs links", "sparse-items", harvester({ pick: () => [], read: ({ links }) => links[0] })],
    [
      "needs an embargo",
      "sparse-items",
      harvester({ pick: () => [], read: (item) => item.embargo.duration }),
      { api: "v1" },
    ],
  ],
};

const cases = Object.entries(faults).flatMap(([finding, rows]) => rows.map((row) => [finding, ...row]));

test.for(cases)("%s, and nothing else, is found in a client that %s", async ([finding, , name, client, options]) => {
  const { verdicts, results } = await audit(name, client, options);
  expect(verdicts).toEqual([finding]);
  const [{ exchanges, actual, advice }] = results;
  expect(advice).toBeTruthy();
  expect(actual).toContain(new URL(exchanges[0].request.url).pathname);
  expect(JSON.stringify(results)).not.toMatch(/(repository|publisher)-key/);
});

test("every finding has a faulty client", () => {
  expect(Object.keys(faults)).toEqual(findings.map(({ id }) => id));
});

test("a finding names what was missed, and shows the requests", async () => {
  const { results } = await audit("several-pages", harvester({ pages: paging.firstPageOnly, pick: () => [] }));
  expect(results[0].actual).toBe(
    "No page that it fetched held 5 of 9 notifications: 100005, 100006, 100007 and 2 more. It exited with 0.\n" +
      "#1 at 0.00 s: GET /api/v3/routed/repository?since=1970-01-01&pageSize=4&api_key={key} -> 200 (4 listed, total 9)",
  );
});

test("a client that needs an embargo copes with ordinary notifications", async () => {
  for (const options of [{ api: "v1" }, { api: "v3" }, { api: "v4", asDeployed: true }]) {
    const client = harvester({ read: (item) => (item.embargo ?? item.metadata.embargo).duration });
    expect((await audit("one-full-page", client, options)).verdicts).toEqual(["pass"]);
  }
});
