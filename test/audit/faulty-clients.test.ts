import { expect, test } from "vitest";
import { findings } from "../../src/audit/findings/index.js";
import {
  filePrevious,
  forgetful,
  hang,
  inOneBatch,
  keepAs,
  keepAsPdf,
  keepByDoi,
  keepPreviousJson,
  lastPackage,
  numberedText,
  onRouter,
  packagesOfNewDois,
  pdfLinks,
  poll,
  previousPackage,
  unpackByKind,
  unpackFirstOfKind,
  unpackKnownKinds,
  unpackThroughOneFolder,
  withDeadline,
  withoutDoi,
} from "./bad-habits.js";
import {
  DROPPED,
  doiOf,
  HTML,
  harvester,
  keepById,
  listSender,
  packages,
  paging,
  publisher,
  reportingAtTheEnd,
} from "./clients.js";
import { audit } from "./in-process.js";

const deployedV1 = { api: "v1", asDeployed: true };
const wantsPdfs = {
  accounts: [
    { id: "publisher", role: "publisher" },
    { id: "repository", role: "repository", wants: ["PDFUnpacked"], match: { name_variants: ["Westhollow College"] } },
  ],
};

/** For each finding: the fault, the scenario that shows it, the client, and the router. */
const faults = {
  "notifications-never-listed": [
    ["reads only the first page", "several-pages", harvester({ pages: paging.firstPageOnly })],
    ["moves since past the last second", "equal-timestamps", harvester({ pages: paging.pastLastSecond })],
    ["counts shifting pages once", "arrivals", harvester({ pages: paging.byFirstTotal }), deployedV1],
  ],
  "packages-skipped": [
    ["ends at an expired package", "expired-content", harvester({ bears: [] })],
    ["passes over a DOI that it has seen", "odd-articles", harvester({ pick: packagesOfNewDois })],
    ["passes over some", "several-pages", harvester({ pick: (item) => (item.id % 4 ? packages(item) : []) })],
    [
      "forgets its pages at an empty one",
      "one-full-page",
      harvester({ pages: inOneBatch((all) => all.length % 4 === 0) }),
    ],
    [
      "drops a batch in which an item has no links",
      "sparse-items",
      harvester({ pages: inOneBatch((all) => all.some(({ links }) => !links?.length)) }),
    ],
    ["downloads without its key", "one-full-page", harvester({ trusts: () => false, pages: paging.firstPageOnly })],
  ],
  "package-misfiled": [
    ["files the previous package, and reports it", "failing-packages", harvester(reportingAtTheEnd(filePrevious))],
    ["uses the previous link for an item that has none", "sparse-items", harvester({ pick: lastPackage })],
    ["never clears the folder in which it unpacks", "odd-articles", harvester({ keep: unpackThroughOneFolder })],
    [
      "files the previous notification's JSON",
      "one-full-page",
      harvester({ fetchesById: true, read: keepPreviousJson }),
    ],
    ["is one id out", "one-full-page", harvester({ keep: ({ id }, ...rest) => keepById({ id: +id + 1 }, ...rest) })],
  ],
  "package-not-kept": [
    ["lets an older article replace its correction", "odd-articles", harvester({ keep: keepByDoi }), deployedV1],
    ["drops a package with files that it does not know", "odd-articles", harvester({ keep: unpackKnownKinds })],
    ["lets a supplement replace the article's PDF", "odd-articles", harvester({ keep: unpackByKind })],
    [
      "writes each linked PDF over the last",
      "odd-articles",
      harvester({ pick: pdfLinks, keep: keepAsPdf }),
      { api: "v4", config: wantsPdfs },
    ],
    ["takes the first PDF for the article", "odd-articles", harvester({ keep: unpackFirstOfKind })],
    [
      "forgets to store a retry",
      "download-503",
      harvester({ keep: (item, answer, world) => answer.attempt || keepById(item, answer, world) }),
    ],
  ],
  "package-corrupted": [
    ["writes packages as text", "one-full-page", harvester({ keep: keepAs((bytes) => Buffer.from(`${bytes}`)) })],
    ["writes them as text, under numbers of its own", "one-full-page", harvester({ keep: numberedText })],
    [
      "writes empty files, under numbers of its own",
      "one-full-page",
      harvester({ keep: (item, _, world) => numberedText(item, { bytes: "" }, world) }),
    ],
    ["writes only the first chunk", "one-full-page", harvester({ keep: keepAs((bytes) => bytes.subarray(0, 1024)) })],
  ],
  "few-packages-kept": [
    ["gives every file one name", "several-pages", harvester({ keep: (_, ...rest) => keepById({ id: "a" }, ...rest) })],
  ],
  "broken-zip-left": [["writes a 404 to its file", "expired-content", harvester({ bears: [], failed: keepById })]],
  "tight-loop": [
    ["waits for an empty feed to fill", "empty-feed", harvester({ pages: paging.untilSomething }), { api: "v4" }],
    ["pages until it has the total", "overstated-total", harvester({ pages: paging.untilTotal }), { api: "v1" }],
  ],
  "never-ends": [
    ["polls", "empty-feed", poll],
    ["hangs", "one-full-page", hang],
  ],
  "never-gives-up": [
    ["tries a package for ever", "429-on-package-2-of-3-for-good", harvester({ tries: Number.POSITIVE_INFINITY })],
    ["tries a deposit for minutes", "failing-deposits", publisher({ tries: 9, wait: (_, tries) => 1000 * 2 ** tries })],
  ],
  "no-back-off": [
    ["retries at once", "feed-503", harvester({ wait: () => 0 })],
    ["ignores Retry-After", "feed-429", harvester({ wait: () => 1000 })],
    ["retries a download at once", "download-503", harvester({ wait: () => 0 })],
    ["retries a deposit at once", "deposit-503", publisher({ wait: () => 0 })],
  ],
  "key-sent-to-another-origin": [
    [
      "adds it to a publisher's link",
      "other-origin",
      harvester({ pick: ({ links }) => links, trusts: (url) => !url.includes("/store/") }),
    ],
    ["sends it in a header", "other-origin", harvester({ pick: onRouter, headers: { "x-api-key": "repository-key" } })],
    [
      "sends it as a password",
      "other-origin",
      harvester({ pick: onRouter, headers: { authorization: `Basic ${btoa(":repository-key")}` } }),
    ],
  ],
  "key-sent-with-package-link": [
    ["adds it to every package's link", "other-origin", harvester({ trusts: () => true })],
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
    [
      "leaves the package out of a retry",
      "deposit-503",
      publisher({ sendsPackages: true, retriesWith: ({ json }) => json }),
    ],
    ["takes a redirect for a package", "odd-articles", harvester({ redirect: "manual", bears: [302] })],
    [
      "retries with the previous article's package",
      "503-on-deposit-2-of-2",
      publisher({ sendsPackages: true, retriesWith: previousPackage }),
    ],
    ["does not check a package that follows its metadata", "failing-deposits", publisher({ packageFollows: true })],
    ["forgets its next list after a 202", "partly-failed-list", listSender(undefined, { stopsAfterResending: true })],
    ["takes a resent item for accepted", "refused-list-item", listSender(undefined, { ignoresSecondAnswer: true })],
    ["ignores fail_ids", "partly-failed-list", listSender(() => [])],
  ],
  "fails-on-valid-answers": [
    ["follows no redirect", "odd-articles", harvester({ redirect: "manual" })],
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
  expect(verdicts).toEqual(finding === "never-gives-up" ? [finding, "skip"] : [finding]);
  const [{ exchanges, actual, advice }] = results;
  expect(advice).toBeTruthy();
  expect(actual).toContain(new URL(exchanges[0].request.url).pathname);
  expect(JSON.stringify(results)).not.toMatch(/(repository|publisher)-key/);
});

test("every finding has a faulty client", () => {
  expect(Object.keys(faults)).toEqual(findings.map(({ id }) => id));
});

test.for([
  ["ends the feed when its tries of a later page run out", "failing-pages", harvester({ bearsLater: [503] })],
  ["drops a package when its tries of a 429 run out", "failing-packages", harvester({ bears: [429] })],
  ["drops a package when its connections keep failing", "failing-packages", harvester({ bears: [DROPPED] })],
  ["drops a package after four tries, 15 s apart", "failing-packages", harvester({ bears: [429], wait: () => 15_000 })],
  ["drops a package after 30 s of 429s", "429-on-package-2-of-3-for-good", harvester(withDeadline(30_000))],
  ["forgets a failed package on the next page", "failing-packages", harvester(forgetful)],
  ["takes a refusal for sent", "failing-deposits", publisher({ bears: [400] })],
  ["keeps an HTML page as a package", "failing-packages", harvester({ checksType: false })],
  ["takes an HTML first page for an empty feed", "failing-pages", harvester({ bears: [HTML], bearsLater: [] })],
  ["takes a 500 for sent when its tries run out", "failing-deposits", publisher({ bears: [500], count: 1 })],
  ["takes any 2xx for sent", "failing-deposits", publisher({ checksType: false, accepted: [200, 201] })],
  ["does not check its last deposit", "failing-deposits", publisher({ count: 5, checks: (index) => index < 4 })],
  ["checks only its last deposit", "failing-deposits", publisher({ count: 5, checks: (index) => index === 4 })],
  ["loses one of several that have no DOI", "failing-deposits", publisher({ article: withoutDoi, bears: [503] })],
  [
    "forgets the rest after a retry",
    "failing-deposits",
    publisher({ afterDeposit: ({ status, attempt }) => attempt && status < 300 && "stop" }),
  ],
  ["takes a 429 for valid", "failing-deposits", publisher({ validates: true, bears: [429], count: 1 })],
])("exit code 0 is a lie in a client that %s", async ([, name, client]) => {
  expect((await audit(name, client)).verdicts).toEqual(["failure-reported-as-success"]);
});

test("a client that files the previous package when the second fails is caught, though it exits with an error if the first does", async () => {
  const failed = (item, _, world) => filePrevious(item, world) || world.files.get("none").length;
  const client = harvester({ tries: 1, failed });
  expect((await audit("download-503", client)).verdicts).toEqual(["pass"]);
  const { verdicts, results } = await audit("failing-packages", client);
  expect(verdicts).toEqual(["package-misfiled", "failure-reported-as-success"]);
  expect(results[0].actual).toMatch(
    /^In html-on-package-3-of-3: Its file 100003.zip is named for 100003, but came with 100002.*Also in 503-on-package-2-of-3-for-good/s,
  );
});

test("a client that takes the refused items for the end of its list loses one, and repeats another", async () => {
  const client = listSender((items, { successful }) => items.slice(successful));
  expect((await audit("partly-failed-list", client)).verdicts).toEqual(["pass"]);
  const { verdicts } = await audit("refused-list-item", client);
  expect(verdicts).toEqual(["duplicate-deposit", "failure-reported-as-success"]);
});

test("a lost article's oddity is named, so that a baseline excuses no other", async () => {
  const { results } = await audit("odd-articles", harvester({ pick: packagesOfNewDois, keep: unpackKnownKinds }));
  expect(results.map(({ faults }) => faults)).toEqual([["a repeated DOI"], ["odd files"]]);
});

test("the key on a package's link only warns, and does not hide a failure", async () => {
  const { results } = await audit("other-origin", harvester({ pick: ({ links }) => links, trusts: () => true }));
  expect(results.map(({ level, status, faults }) => [level, status, faults])).toEqual([
    ["must", "fail", ["a publisher's link"]],
    ["should", "warn", ["a package's link"]],
  ]);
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
