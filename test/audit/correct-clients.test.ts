import { describe, expect, test } from "vitest";
import { quirksOn } from "../../src/apis/quirks.js";
import { chooseScenarios } from "../../src/audit/scenarios/index.js";
import { day, harvester, listSender, packages, paging, publisher, time } from "./clients.js";
import { audit } from "./in-process.js";

const DOWNLOADING = ["expired-content", "download-503", "truncated-download", "other-origin"];

/** The scenarios that did not simply pass, with their verdicts. */
async function exceptions(role, client, options) {
  const found = {};
  for (const { name } of chooseScenarios({ api: options.api, role, quirks: quirksOn(options) })) {
    const { verdicts } = await audit(name, client, options);
    if (verdicts.join() !== "pass") found[name] = verdicts.join();
  }
  return found;
}

const skipping = (...names) => Object.fromEntries(names.map((name) => [name, "skip"]));

describe("a correct harvester passes every scenario", () => {
  const last = (item) => packages(item).slice(-1);
  const everyLink = ({ links = [] }) => links;
  test.each([
    ["since 1969, until a page is empty", { api: "v1" }, { since: "1969-09-23T00:00:00Z" }],
    ["all of /routed, with no key", { api: "v1", asDeployed: true }, { path: "/routed", listsWithKey: false }],
    [
      "since today, by the latest total",
      { api: "v1", asDeployed: true },
      { since: day(0), pages: paging.byLatestTotal },
    ],
    ["since tomorrow, as its time zone has it", { api: "v3" }, { since: day(-1), pick: last, pageSize: 2 }],
    ["since this second, with HEAD first", { api: "v3" }, { since: time(0), sendsHead: true, pageSize: 3 }],
    ["since an hour ago, on a router that goes by days", { api: "v3", asDeployed: true }, { since: time(1 / 24) }],
    ["since a month back, by the first total", { api: "v4" }, { since: day(30), pages: paging.byFirstTotal }],
    ["by since_id, taking every link", { api: "v4", asDeployed: true }, { pages: paging.byId, pick: everyLink }],
    ["since yesterday, fetching each by id", { api: "v4" }, { since: time(1), fetchesById: true, pageSize: 7 }],
    ["giving up at the first failure", { api: "v3" }, { tries: 1, pages: paging.untilShort }],
    [
      "making only its first retry at once",
      { api: "v3" },
      { wait: (response, tries) => (response.headers.has("retry-after") ? 2000 : tries * 200) },
    ],
  ])("%s", async (_, options, habits) => {
    expect(await exceptions("repository", harvester(habits), options)).toEqual({});
  });

  test("but for those about downloads, if it only lists", async () => {
    const client = harvester({ pick: () => [] });
    expect(await exceptions("repository", client, { api: "v3" })).toEqual(skipping(...DOWNLOADING));
  });

  test("and still meets several pages if it first asks for one notification, to learn the total", async () => {
    const client = harvester({ pages: paging.afterProbe, pageSize: 100, pick: () => [] });
    const { verdicts, run } = await audit("several-pages", client);
    expect(verdicts).toEqual(["pass"]);
    expect(run.visits.map(({ listing }) => listing.ids.length)).toEqual([1, 100, 100, 1]);
  });
});

describe("a correct publisher passes every scenario that it meets", () => {
  const [noValidation, noList] = [skipping("validate-500"), skipping("partly-failed-list")];
  const giveUp = () => {
    throw new Error("An item was refused");
  };
  test.each([
    ["JSON", { api: "v4" }, publisher(), { ...noValidation, ...noList }],
    ["validated packages", { api: "v1", asDeployed: true }, publisher({ validates: true, sendsPackages: true }), {}],
    ["giving up at the first failure", { api: "v3" }, publisher({ validates: true, tries: 1 }), noList],
    ["lists, resending what was refused", { api: "v4", asDeployed: true }, listSender(), noValidation],
  ])("%s", async (_, options, client, expected) => {
    expect(await exceptions("publisher", client, options)).toEqual(expected);
  });

  test("watching for a while to see its deposit routed", async () => {
    const watcher = async (world) => {
      await publisher()(world);
      for (let looks = 0; looks < 40; looks++) await world.fetch(`${world.url}/notification/100001`);
    };
    expect((await audit("plain-deposit", watcher)).verdicts).toEqual(["pass"]);
  });

  test("lists, reporting what was refused", async () => {
    expect((await audit("partly-failed-list", listSender(giveUp))).verdicts).toEqual(["pass"]);
  });
});

describe("a scenario that the client never met is skipped, with the reason", () => {
  const stateful = (get) => paging.byId((query) => get({ since_id: 999_999, ...query }));
  test.each([
    ["several-pages", publisher(), {}, /never asked for a feed.*POST \/api\/v3\/notification.*--role/],
    ["plain-deposit", harvester(), {}, /sent no notification/],
    ["several-pages", harvester({ listsWithKey: false }), { api: "v4" }, /refused.*401/],
    ["several-pages", harvester({ path: "/routed/other-repository" }), {}, /did not read the feed of "repository"/],
    ["several-pages", harvester({ pages: stateful }), { api: "v4" }, /since_id or upto leaves out the whole feed/],
    ["several-pages", harvester(), { maxRequests: 5 }, /Raise --max-requests/],
    ["feed-503", harvester({ wait: () => 120_000 }), {}, /Raise --timeout/],
  ])("%s: %#", async (name, client, options, reason) => {
    const { results } = await audit(name, client, options);
    expect(results).toMatchObject([{ id: name, status: "skip", note: expect.stringMatching(reason) }]);
  });
});

test("a configuration's own accounts are used", async () => {
  const accounts = [
    { id: "press", role: "publisher" },
    { id: "42", role: "repository", key: "long-secret", match: { name_variants: ["Westhollow College"] } },
  ];
  const { verdicts, run } = await audit("several-pages", harvester({ path: "/routed/42" }), { config: { accounts } });
  expect([verdicts, run.feed.length]).toEqual([["pass"], 9]);

  accounts[1].match = { domains: ["westhollow.example"] };
  await expect(audit("several-pages", harvester(), { config: { accounts } })).rejects.toThrow(/do not reach "42"/);
});
