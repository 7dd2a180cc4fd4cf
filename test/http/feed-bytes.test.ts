import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonPieces } from "../../src/apis/json-pieces.js";
import { createRouter, sampleOutgoing } from "../../src/index.js";
import { Cache } from "../../src/router/cache.js";

const isAsStringify = (list) =>
  [JSON.stringify, (item) => JSON.stringify(item)].every((stringify) =>
    Buffer.concat([...jsonPieces({ head: "[", tail: "]" }, list, stringify)]).equals(Buffer.from(JSON.stringify(list))),
  );

test("any JSON is written as JSON.stringify writes it", () => {
  fc.assert(fc.property(fc.array(fc.jsonValue({ stringUnit: "binary" })), isAsStringify), { seed: 1, numRuns: 200 });
  const everyUnit = Array.from({ length: 2 ** 16 }, (_, unit) => String.fromCharCode(unit));
  const odd = [{ a: undefined }, [undefined, [], {}], { a: undefined, b: new Date(0) }, JSON.parse('{"__proto__":1}')];
  expect([everyUnit, odd, []].map(isAsStringify)).not.toContain(false);
});

test("so is JSON that just fits the writer's buffer, or just does not", () => {
  for (const last of ["é€", "\n😀", 12, { a: [] }]) {
    for (let short = 0; short < 24; short++)
      expect(isAsStringify([["x".repeat(2 ** 19 - short)], last, last])).toBe(true);
  }
});

test.each([false, true])("a page from the cache is the page made afresh, as deployed: %s", async (asDeployed) => {
  const options = { count: 12, now: "2026-03-05", asDeployed };
  const [cached, fresh] = [createRouter(options), createRouter({ ...options, config: { limits: { cache_bytes: 1 } } })];
  for (const query of ["since=2020-01-01", "since_id=1", "since=2021-01-01&pageSize=100", "since=2030-01-01"]) {
    for (const advance of ["0s", "0s", "0s", "1s"]) {
      const [one, other] = await Promise.all(
        [cached, fresh].map(async (router) => {
          router.clock({ advance });
          return (await router.fetch(`/api/v4/routed/repository?${query}&api_key=repository-key`)).text();
        }),
      );
      expect(one).toBe(other);
      expect(JSON.parse(one).timestamp).toBe(cached.health().now);
    }
  }
});

test("what is offered to the cache is kept from the second time", () => {
  const cache = new Cache(10_000);
  const entry = { bytes: new Uint8Array(10) };
  cache.offer("a", entry);
  expect(cache.get("a")).toBeUndefined();
  cache.offer("a", entry);
  expect(cache.get("a")).toBe(entry);
});

test("a very large page is whole, lets another request in, and is not mistaken for a later one", async () => {
  const router = createRouter({ count: 0, now: "2026-03-05" });
  const read = async () => (await router.fetch("/api/v3/routed?since=2020-01-01")).json();
  const add = (title) =>
    router.addNotifications(
      "v3",
      [1, 2, 3].map((id) => sampleOutgoing("v3", { id: `${id}`, title })),
    );
  const titlesIn = ({ notifications }) => notifications.map(({ metadata }) => metadata.article.title.length);
  add("x".repeat(9 * 2 ** 20));
  const large = [read(), read()];
  router.reset();
  add("small");
  expect(titlesIn(await read())).toEqual([5, 5, 5]);
  expect(router.requests()).toHaveLength(1);
  for (const page of await Promise.all(large)) expect(titlesIn(page)).toEqual(Array(3).fill(9 * 2 ** 20));
  expect(titlesIn(await read())).toEqual([5, 5, 5]);
});
