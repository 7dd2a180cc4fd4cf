import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { isPassing } from "../../src/audit/visit.js";
import { doiOf, harvester, listSender, paging, publisher, reportingAtTheEnd } from "./clients.js";
import { audit, exceptions } from "./in-process.js";

const DOWNLOADING = ["expired-content", "download-503", "truncated-download", "other-origin", "failing-packages"];

const skipping = (...names) => Object.fromEntries(names.map((name) => [name, "skip"]));

describe("a correct harvester passes every scenario", () => {
  test("on DeepGreen as deployed, fetching each notification by id", async () => {
    const client = harvester({ pageSize: 2, fetchesById: true });
    expect(await exceptions("repository", client, { api: "v1", asDeployed: true })).toEqual({});
  });

  const byDoi = (item, { bytes }, { files }) => files.set(`${doiOf(item)}.zip`, bytes);
  const reuseOneFile = (_, { bytes }, { files }) => files.set("latest.zip", bytes);
  const inBatch = (_, { bytes }, { files }) => files.set(`batch-100001/${files.size}.zip`, bytes);
  const byTime = (_, { bytes }, { files }) => files.set(`17662${100_002 + 1000 * files.size}.zip`, bytes);
  const repacked = ({ id }, { bytes }, { files }) => files.set(`${id}.zip`, zipSync(unzipSync(bytes)));
  function repackedIfOdd({ id }, { bytes }, { files }) {
    const { "notes.txt": empty, ...others } = unzipSync(bytes);
    files.set(`${id}.zip`, empty ? zipSync(others) : bytes);
  }
  function inLzma({ id }, { bytes }, { files }) {
    const zip = Buffer.from(zipSync({ package: bytes }));
    for (const method of [8, zip.lastIndexOf("PK\x01\x02") + 10]) zip.writeUInt16LE(14, method);
    files.set(`${id}.zip`, zip);
  }
  const withFullPaths = ({ id }, { bytes }, { files }) => files.set(`${id}.zip`, zipSync({ "/inbox/package": bytes }));
  function throughFourFiles(_, { bytes }, world) {
    world.turn = (world.turn ?? 0) + 1;
    world.files.set(`worker-${world.turn % 4}.zip`, bytes);
  }
  function underFirstId(item, { bytes }, world) {
    world.firstIds = { [doiOf(item)]: item.id, ...world.firstIds };
    world.files.set(`${world.firstIds[doiOf(item)]}/${world.files.size}.zip`, bytes);
  }
  test.each([
    ["that repacks only a package with odd files", "odd-articles", { keep: repackedIfOdd }],
    ["that hands packages on through a file for each of four workers", "odd-articles", { keep: throughFourFiles }],
    [
      "that keeps all versions under the first id",
      "odd-articles",
      { keep: underFirstId },
      { api: "v1", asDeployed: true },
    ],
    ["that goes on, and reports what it missed", "failing-packages", reportingAtTheEnd()],
    ["that lets a correction replace its article", "odd-articles", { keep: byDoi }],
    ["that hands each package on through one file", "failing-packages", { keep: reuseOneFile }],
    ["that has a folder for the batch, named after its first id", "several-pages", { keep: inBatch }],
    ["that names files by a time which happens to hold an id", "several-pages", { keep: byTime }],
    ["that packs each article anew", "odd-articles", { keep: repacked }],
    ["that packs each article with a method that we do not read", "several-pages", { keep: inLzma }],
    ["that packs each article under its full path", "several-pages", { keep: withFullPaths }],
    ["that pages by time", "failing-pages", { pages: paging.pastLastSecond }],
  ])("as does one %s", async (_, name, habits, options = {}) => {
    const { verdicts, played } = await audit(name, harvester(habits), options);
    expect(verdicts).toEqual(["pass"]);
    for (const { scenario, visits } of played.runs) expect(visits.some(isPassing)).toBe(Boolean(scenario.strike));
  });

  test("but for those about downloads, if it only lists", async () => {
    const client = harvester({ pick: () => [], pageSize: 2 });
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
  const [noValidation, noList] = [skipping("validate-500"), skipping("partly-failed-list", "refused-list-item")];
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
    ["feed-503", harvester({ listsWithKey: false, tries: 1 }), { api: "v4" }, /refused.*401/],
    ["failing-deposits", publisher({ article: () => ({ nonsense: 1 }), tries: 1 }), {}, /refused.*400/],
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
