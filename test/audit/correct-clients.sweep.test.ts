import { describe, expect, test } from "vitest";
import { day, harvester, packages, paging, time } from "./clients.js";
import { exceptions } from "./in-process.js";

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
      { wait: (response, tries) => (response?.headers.has("retry-after") ? 2000 : tries * 200) },
    ],
  ])("%s", async (_, options, habits) => {
    expect(await exceptions("repository", harvester(habits), options)).toEqual({});
  });
});
