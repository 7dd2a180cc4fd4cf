import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { findings } from "../../src/audit/findings/index.js";
import { scenarioNamed, scenarios } from "../../src/audit/scenarios/index.js";
import { Stage } from "../../src/audit/stage.js";
import { packages } from "./clients.js";

const doiOf = ({ metadata }) => (metadata.article ?? metadata).identifier?.find(({ type }) => type === "doi")?.id;

describe.each([
  ["v1", false],
  ["v1", true],
  ["v3", true],
  ["v4", false],
])("%s, as deployed: %s", (api, asDeployed) => {
  function open(name) {
    const stage = new Stage(scenarioNamed(name), { asDeployed }, "http://files.example");
    const get = (url) => stage.fetch(new Request(`${url}${url.includes("?") ? "&" : "?"}api_key=repository-key`));
    const feed = `http://router.example/api/${api}/routed/repository?since=2020-01-01&pageSize=5`;
    return { get, page: async (number) => (await get(`${feed}&page=${number}`)).json() };
  }

  test("equal timestamps lie across the boundary of the client's own pages", async () => {
    const { page } = open("equal-timestamps");
    const [first, second] = await Promise.all([page(1), page(2)]);
    expect(second.notifications[0].analysis_date).toBe(first.notifications[4].analysis_date);
    expect(second.notifications[1].analysis_date).not.toBe(second.notifications[0].analysis_date);
  });

  test("each article has a DOI of its own, which its package has too", async () => {
    const { get, page } = open("one-full-page");
    const { notifications, total } = await page(1);
    expect([total, new Set(notifications.map(doiOf)).size]).toEqual([5, 5]);
    for (const notification of notifications) {
      const files = unzipSync(new Uint8Array(await (await get(packages(notification)[0].url)).arrayBuffer()));
      expect(strFromU8(files["article.xml"])).toContain(`>${doiOf(notification)}</article-id>`);
    }
  });

  test("a repeated DOI is delivered both times", async () => {
    const { page } = open("odd-articles");
    const dois = [await page(1), await page(2)].flatMap(({ notifications }) => notifications.map(doiOf));
    expect([dois.length, new Set(dois).size]).toEqual([6, 5]);
  });

  test("a package's odd files reach the client", async () => {
    const { get, page } = open("odd-articles");
    const [{ url }] = packages((await page(1)).notifications[api === "v1" && asDeployed ? 1 : 4]);
    const names = Object.keys(unzipSync(new Uint8Array(await (await get(url)).arrayBuffer())));
    expect(names).toEqual(expect.arrayContaining(["README", "article.xml", "supplement.pdf", "source-data.zip"]));
  });

  test("just one sparse item lacks a DOI, and one a package where such items are routed", async () => {
    const { notifications } = await open("sparse-items").page(1);
    expect(notifications.filter((one) => !doiOf(one))).toHaveLength(1);
    expect(notifications.filter((one) => packages(one).length === 0)).toHaveLength(api === "v1" && asDeployed ? 0 : 1);
  });
});

test("the manual lists every scenario and finding", () => {
  const manual = readFileSync(new URL("../../docs/audit.md", import.meta.url), "utf8");
  const listed = Array.from(manual.matchAll(/^\| `([a-z][a-z\d-]+)` \|/gm), ([, name]) => name);
  expect(listed).toEqual([...scenarios.map(({ name }) => name), ...findings.map(({ id }) => id)]);
});
