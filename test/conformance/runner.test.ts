import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { describe, expect, test } from "vitest";
import { rulesPage } from "../../conformance/catalogue.js";
import { apisOf, sourceOf } from "../../conformance/rule.js";
import { rules } from "../../conformance/rules/index.js";
import { always, answer, check, edit, fake, idsWith, noKeys, on, resultOf, wrap } from "./target.js";

const sources = readdirSync("conformance", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => ({ path: join("conformance", name), text: readFileSync(join("conformance", name), "utf8") }));

test("docs/rules.md is current (npm run docs:rules)", () => {
  expect(readFileSync("docs/rules.md", "utf8")).toBe(rulesPage());
});

test("the suite shares only the specs and the sample builders with the fake", () => {
  const imports = sources.flatMap(({ path, text }) =>
    [...text.matchAll(/(?:from |import\()"(\.[^"]+)"/g)].map(([, target]) => normalize(join(dirname(path), target))),
  );
  expect(imports.filter((path) => !/^(conformance|src\/generated|src\/samples)\//.test(path))).toEqual([]);
});

test("every rule has an id of its own, and a source for each of its APIs", () => {
  expect(new Set(rules.map(({ id }) => id)).size).toBe(rules.length);
  expect(rules.filter((rule) => apisOf(rule).some((api) => !sourceOf(rule, api))).map(({ id }) => id)).toEqual([]);
});

test("every rule id that the suite mentions exists", () => {
  const topics = [...new Set(rules.map(({ id }) => id.split(".")[0]))].join("|");
  const mentions = sources.flatMap(
    ({ text }) => text.match(new RegExp(`(?<=")(${topics})\\.[a-z]+(-[a-z0-9]+)+(?=")`, "g")) ?? [],
  );
  const named = [...mentions, ...rules.flatMap(({ after = [] }) => after)];
  expect(named.filter((id) => !rules.some((rule) => rule.id === id))).toEqual([]);
});

test("when a precondition breaks, its rule fails and the dependants are skipped, naming it", async () => {
  const report = await check(
    "v4",
    wrap(
      fake(),
      on("feed", ({ as }) => as === "repository", answer(500)),
    ),
  );
  expect(idsWith(report, "fail")).toEqual(["feed.lists-for-a-repository"]);
  expect(resultOf(report, "since.is-inclusive")).toMatchObject({
    status: "skip",
    note: "Depends on feed.lists-for-a-repository, which failed.",
  });
  expect(resultOf(report, "returned.title").status).toBe("pass");
});

test("a failure has its source, expected and actual, and a curl line", async () => {
  const report = await check(
    "v3",
    wrap(
      fake({ count: 0 }),
      on("feed", ({ query }) => query.page === "abc", answer(500, { error: "Boom" })),
    ),
    { only: ["parameters"] },
  );
  expect(resultOf(report, "parameters.page-is-a-number")).toMatchObject({
    status: "fail",
    source: 'Publications Router v3: API for retrieving notifications, "Possible Responses"',
    sourceUrl: expect.stringMatching(/^https:\/\/github.com\/jisc-services\/.*\/v3\/Retrieve.md/),
    expected: "status 400 for a caller without a key",
    actual: 'status 500 with the body {"error":"Boom"}',
    exchanges: [
      { curl: "curl -i 'http://router.example/api/v3/routed?since=2000-01-01&page=abc'", response: { status: 500 } },
    ],
  });
});

test("a skipped rule names every flag that it lacks", async () => {
  const report = await check("v3", fake().fetch, noKeys);
  expect(resultOf(report, "unrouted.is-hidden-from-other-publishers").note).toBe(
    "Needs --publisher-key, --other-publisher-key and --write.",
  );
  expect(report).toMatchObject({ ok: true, verdict: "incomplete" });
});

describe("require", () => {
  const run = (options) =>
    check("v3", fake({ count: 5 }).fetch, { ...noKeys, only: ["deposit", "parameters"], ...options });
  const id = "deposit.accepts-metadata";

  test("makes a failure of a skip that it names, and of no other", async () => {
    const report = await run({ require: [id, "parameters"] });
    expect([report.ok, idsWith(report, "fail")]).toEqual([false, [id]]);
    expect(resultOf(report, id)).toMatchObject({ required: true, needs: ["--publisher-key", "--write"] });
  });

  test("is not excused by a baseline, nor written to one", async () => {
    const baseline = { known: [{ rule: id, reason: "Answers 500." }] };
    const report = await run({ require: ["deposit"], baseline, updateBaseline: true });
    expect([report.counts.known, report.updatedBaseline]).toEqual([0, baseline]);
  });
});

test("a report says when it was made, by what, of what, and how long it took", async () => {
  const before = Date.now();
  const report = await check("v3", fake({ count: 0 }).fetch, { only: ["feed.is-public"] });
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(report).toMatchObject({ version, target: "http://router.example/api/v3" });
  expect(Date.parse(report.date)).toBeGreaterThanOrEqual(before);
  expect(report.durationMs).toBeLessThanOrEqual(Date.now() - before + 1);
});

test("a run in which nothing could run is not ok", async () => {
  expect(await check("v3", fake().fetch, { ...noKeys, only: ["deposit"] })).toMatchObject({
    ok: false,
    verdict: "empty",
  });
});

test("only and skip take ids, topics and wildcards", async () => {
  const { results } = await check("v4", fake().fetch, {
    only: ["since", "*.fits-spec"],
    skip: ["since.*s-*", "config"],
  });
  expect(results.map(({ id }) => id)).toEqual([
    "since.may-be-in-the-future",
    "envelope.fits-spec",
    "notification.fits-spec",
  ]);
});

test("a warning fails only a strict run", async () => {
  const quoted = () =>
    wrap(
      fake(),
      on(
        "feed",
        always,
        edit((body) => Object.assign(body, { page: `${body.page}` })),
      ),
    );
  expect((await check("v1", quoted(), { only: ["envelope"] })).ok).toBe(true);
  expect((await check("v1", quoted(), { only: ["envelope"], strict: true })).ok).toBe(false);
});

test("a wait for routing reports its progress", async () => {
  const messages = [];
  await check("v3", fake({ routing: "manual", count: 0 }).fetch, {
    waitMs: 300,
    only: ["routing.happens"],
    onProgress: (message) => messages.push(message),
  });
  expect(messages[0]).toMatch(/^Waiting for routing: 0 of \d+ deposits, 0s of 0.3s$/);
});
