import { describe, expect, test } from "vitest";
import { dialects } from "../../conformance/dialect.js";
import { answer, apis, check, fake, from, idsWith, on, origin, requestsOf, resultOf, wrap } from "./target.js";

const isValidation = (path) => /^\/+validate/i.test(decodeURIComponent(path));

const read = async (router, path) => (await router.fetch(origin + path)).json();

describe.each(apis)("on %s", (api) => {
  test("a run without flags posts only to validation, with nothing routable and no links, and downloads nothing", async () => {
    const { requests } = await requestsOf(api, { write: false });
    const posts = requests.filter(({ post, text }) => post && text !== "[]");
    expect(posts.length).toBeGreaterThan(0);
    expect(posts.filter(({ path, text }) => !isValidation(path) || /Northwold|"links"/.test(text))).toEqual([]);
    const content = requests.filter(({ endpoint }) => endpoint === "content");
    expect(content.length).toBeGreaterThan(0);
    expect(content.filter(({ method, status }) => status === 200 && method !== "OPTIONS")).toEqual([]);
    // On v1, nothing else shows that the repository's key is known.
    expect(content.filter(from("repository")).map(({ id }) => id)).toEqual(api === "v1" ? [dialects.v1.unknownId] : []);
  });

  test("download adds downloads, but no deposit", async () => {
    const { requests } = await requestsOf(api, { write: false, download: true });
    expect(
      requests.some(({ endpoint, as, status }) => endpoint === "content" && as === "repository" && status === 200),
    ).toBe(true);
    expect(requests.filter(({ post, path, text }) => post && !isValidation(path) && text !== "[]")).toEqual([]);
  });

  test("write routes few deposits, all marked as tests, and uses no control route", async () => {
    const { requests, router } = await requestsOf(api, {});
    const accepted = requests.filter(({ endpoint, status }) => ["deposit", "list"].includes(endpoint) && status < 300);
    expect(accepted.filter(({ text }) => text !== "[]").length).toBeLessThanOrEqual(22);
    expect(requests.filter(({ url }) => !url.pathname.startsWith(`/api/${api}/`))).toEqual([]);
    const { notifications } = await read(
      router,
      `/api/${api}/routed/repository?since=2026-03-17T14:25:36Z&api_key=repository-key`,
    );
    expect(notifications.length).toBe({ v1: 7, v3: 8, v4: 9 }[api]);
    for (const { metadata } of notifications) {
      const { title, identifier } = metadata.article ?? metadata;
      expect(title).toMatch(/^TEST, please ignore/);
      expect(identifier[0].id).toMatch(/^10\.5555\/fakerouter-test\./);
    }
  });
});

test("DeepGreen, which would record it, is asked for no content in the repository's name without --download", async () => {
  const { requests } = await requestsOf("v1", { write: false, only: ["content"], router: { asDeployed: true } });
  expect(requests.filter(({ endpoint, as }) => endpoint === "content" && as === "repository")).toEqual([]);
});

test.each([
  [undefined, 0, "skip"],
  [true, 1, "pass"],
])("with writeAsOther %s, a stranger's second publisher deposits %i times", async (writeAsOther, count, status) => {
  const accounts = ["publisher", "other-publisher"].map((id) => ({ id, role: "publisher", key: `${id}-secret` }));
  const router = fake({ count: 0, config: { accounts } });
  const keys = { publisherKey: "publisher-secret", otherPublisherKey: "other-publisher-secret" };
  const id = "deposit.belongs-to-its-sender";
  const report = await check("v3", router.fetch, { ...keys, writeAsOther, only: [id] });
  expect(resultOf(report, id).status).toBe(status);
  expect(router.notifications().items.filter(({ publisher }) => publisher === "other-publisher")).toHaveLength(count);
});

test("--read-only sends only GET and HEAD, and fails nothing", async () => {
  const { requests, report } = await requestsOf("v4", { write: false, readOnly: true });
  expect(new Set(requests.map(({ method }) => method))).toEqual(new Set(["GET", "HEAD"]));
  expect(idsWith(report, "fail", "warn")).toEqual([]);
});

describe.each(["v3", "v4"])("on %s, a publisher that may be in auto-test mode", (api) => {
  const only = ["validate", "validate-list", "responses.*valid*"];
  const autoTest = on("list", from("publisher"), answer(403, { error: "This account may only validate." }));
  const byPublisher = (requests) => requests.filter(({ as, post }) => post && as === "publisher");

  test("is asked with an empty list, and then validates nothing", async () => {
    const { requests, report } = await requestsOf(api, { write: false, only }, autoTest);
    expect(byPublisher(requests)).toMatchObject([{ path: "/notification/list", text: "[]", type: "application/json" }]);
    expect(resultOf(report, "validate.accepts-metadata")).toMatchObject({ status: "skip", needs: ["--write"] });
    expect(idsWith(report, "pass").filter((id) => !id.includes("closed"))).toEqual([]);
  });

  test("validates under --write", async () => {
    const { report } = await requestsOf(api, { only: ["validate.accepts-metadata"] }, autoTest);
    expect(report.verdict).toBe("passed");
  });
});

test("a router that accepts a broken zip is sent no routable one", async () => {
  const isBroken = ({ text }) => text.includes("not a zip");
  const lax = on("deposit", isBroken, answer(202, { id: "1" }));
  const { requests } = await requestsOf("v1", { only: ["routing.ignores-refused"] }, lax);
  expect(requests.filter(isBroken).map(({ text }) => text.includes("Northwold"))).toEqual([false]);
});

test("the large deposits are sent only for a rule that needs them", async () => {
  const { requests } = await requestsOf("v1", { only: ["returned.title"] });
  expect(Math.max(...requests.map(({ size }) => size))).toBeLessThan(10_000);
});

describe("/config", () => {
  const parameters = async (router) => ({
    ...(await read(router, "/api/v4/config?api_key=repository-key")),
    last_updated: 0,
  });

  test.each(["v3", "v4"])("is as it was after every %s request, so a run can be killed at any point", async (api) => {
    const router = fake({ count: 0 });
    const before = await parameters(router);
    const states = [];
    const watch = on(
      "config",
      ({ post }) => post,
      async (hit) => {
        const response = await hit.forward();
        states.push(await parameters(router));
        return response;
      },
    );
    await check(api, wrap(router, watch), { only: ["config", "access.config-*"] });
    expect(states.length).toBeGreaterThan(2);
    for (const state of states) expect(state).toEqual(before);
  });

  test("is put back if the server loses part of it", async () => {
    const router = fake({ count: 0 });
    const before = await parameters(router);
    const lossy = on(
      "config",
      ({ type }) => type.startsWith("multipart"),
      (hit) => hit.forward({ json: { grants: [] } }),
    );
    const report = await check("v4", wrap(router, lossy), { only: ["config"] });
    expect(resultOf(report, "config.takes-csv")).toMatchObject({
      status: "fail",
      expected: '`grants` to stay ["NG/1234/A"]',
    });
    expect(await parameters(router)).toEqual(before);
  });
});
