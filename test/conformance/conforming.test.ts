import { describe, expect, test } from "vitest";
import {
  always,
  answer,
  apis,
  check,
  editItems,
  fake,
  from,
  idsWith,
  linksToStore,
  on,
  otherThan,
  redirectsToStore,
  resend,
  resultOf,
  store,
  wrap,
} from "./target.js";

test.each(apis)("the fake's %s passes every rule", async (api) => {
  const report = await check(api, fake({ count: 60 }).fetch);
  expect(otherThan(report, "pass")).toEqual([]);
  expect(report).toMatchObject({ ok: true, verdict: "passed" });
});

test("a rule that had no evidence is skipped", async () => {
  const only = [
    "feed.oldest-first*",
    "paging.splits-ties-cleanly",
    "model.is-analysed-after-receipt",
    "links.are-absolute",
  ];
  const bare = editItems((item) => Object.assign(item, { analysis_date: undefined, links: undefined }));
  const report = await check("v3", wrap(fake({ count: 30 }), bare), { only, write: false });
  expect(report.results.map(({ status }) => status)).toEqual(Array(5).fill("skip"));
});

test("one leak does not hide another", async () => {
  const leaky = on("content", from("anonymous", "stranger", "other-publisher"), resend({ as: "publisher" }));
  const report = await check("v3", wrap(fake({ count: 0 }), leaky), { only: ["*content*closed*"] });
  expect(idsWith(report, "fail")).toEqual([
    "unrouted.content-is-closed-without-a-key",
    "unrouted.content-is-closed-to-other-publishers",
    "content.is-closed-without-a-key",
    "content.is-closed-to-unknown-keys",
    "content.is-closed-to-other-publishers",
  ]);
});

test.each([
  ["before the key", on("config", always, answer(404))],
  ["after the key", on("config", from("publisher", "repository"), answer(404))],
])("a router with no /config, which looks at the path %s, gets one warning and skips", async (_, layer) => {
  const report = await check("v4", wrap(fake({ count: 0 }), layer), { only: ["config", "access.config-*"] });
  expect(idsWith(report, "warn", "fail", "pass")).toEqual(["config.exists"]);
  expect(resultOf(report, "config.exists").status).toBe("warn");
});

describe.each([
  ["redirects to", redirectsToStore],
  ["links to", linksToStore],
])("a router that %s a file store", (_, layer) => {
  const only = [
    "package.opens",
    "package.holds-what-was-sent",
    "content.is-served-to-its-repository",
    "content.is-closed-without-a-key",
  ];
  const run = (options) => check("v3", wrap(fake({ count: 5 }), layer), { only, ...options });

  test("has its packages examined if that origin is allowed", async () => {
    expect(otherThan(await run({ allowOrigin: [store] }), "pass")).toEqual([]);
  });

  test("has them skipped otherwise, with the flag and the origin named", async () => {
    const report = await run({});
    expect(idsWith(report, "skip").sort()).toEqual(only.slice(0, 3).sort());
    for (const id of only.slice(0, 3)) expect(resultOf(report, id).note).toContain(`--allow-origin ${store}`);
  });
});

test("an unmatched deposit that is deleted before the first look is replaced by another", async () => {
  const router = fake({ count: 0, routing: "manual", quirks: { "unmatched-deleted": true } });
  const route = async () => void (await router.fetch("/_fake/route", { method: "POST" }));
  let looks = 0;
  const hasty = on("notification", () => ++looks < 4, route);
  const report = await check("v4", wrap(router, hasty, on("feed", always, route)), {
    only: ["unrouted.is-served-to-sender", "unrouted.is-hidden-*"],
  });
  expect(report.results.map(({ status }) => status)).toEqual(["pass", "pass", "pass"]);
});

test("deposits that just missed a batch are skipped for want of time, and fail nothing", async () => {
  const router = fake({ count: 0, routing: "manual" });
  const route = async () => void (await router.fetch("/_fake/route", { method: "POST" }));
  const only = ["routing.routes-packages", "routing.routes-list-items"];
  const report = await check(
    "v3",
    wrap(
      router,
      on("list", ({ text }) => text.includes('"id":41'), route),
    ),
    { only },
  );
  expect(report.results).toMatchObject([{ status: "pass" }, { status: "skip", needs: ["--wait"] }]);
});

test.each(["v1", "v4"])("on %s, refusing a mistyped key of the other publisher proves nothing", async (api) => {
  const options = {
    otherPublisherKey: "mistyped",
    only: ["content.is-closed-to-other-publishers"],
    write: false,
    download: true,
  };
  const { results } = await check(api, fake({ count: 10 }).fetch, options);
  expect(results).toMatchObject([{ status: "skip", needs: ["--other-publisher-key"] }]);
});

describe("a router that ignores the case of keys", () => {
  const run = (publisherKey) => {
    const blind = ({ key, forward }) =>
      key?.toLowerCase() === publisherKey ? forward({ as: "publisher" }) : undefined;
    return check("v1", wrap(fake({ count: 0 }), blind), { publisherKey, only: ["access.validation-refuses-odd-keys"] });
  };

  test("passes if they are UUIDs", async () => {
    expect((await run("3f2b8c1e-9d4a-4e6f-b7a0-5c1d2e3f4a5b")).verdict).toBe("passed");
  });

  test("fails otherwise, with a command that shows no key", async () => {
    const report = await run("quiet-zebra-7");
    expect(report.verdict).toBe("failed");
    expect(JSON.stringify(report)).not.toMatch(/zebra/i);
    expect(report.results[0].exchanges[0].request.url).toMatch(/api_key=\$\{FAKEROUTER_PUBLISHER_KEY~~\}$/);
  });
});

test.each([false, true])(
  "a mistyped repository key fails on v1 without --download (as deployed: %s)",
  async (asDeployed) => {
    const options = {
      repositoryKey: "mistyped",
      write: false,
      only: ["*unknown*404"],
      baseline: asDeployed ? "deepgreen" : undefined,
    };
    const { results } = await check("v1", fake({ count: 0, asDeployed }).fetch, options);
    expect(results.find(({ status, known }) => status === "fail" && !known)).toMatchObject({
      expected: "status 404 for the repository",
      faults: ["status 401"],
    });
  },
);

test.each([
  [
    "does nothing passes only on limited data",
    on("config", ({ post }) => post, answer(204)),
    expect.stringContaining("last_updated"),
  ],
  ["moves last_updated passes in full", () => undefined, undefined],
])("a POST /config that %s", async (_, layer, note) => {
  const router = fake({ count: 0 });
  await router.fetch("/_fake/clock", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: '{"advance":"1h"}',
  });
  const {
    results: [result],
  } = await check("v4", wrap(router, layer), { only: ["config.takes-json"] });
  expect([result.status, result.note]).toEqual(["pass", note]);
});
