import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonBytes } from "../../src/apis/json-bytes.js";
import { createRouter } from "../../src/index.js";
import { Cache } from "../../src/router/cache.js";

const isAsStringify = (value) => Buffer.from(jsonBytes(value)).equals(Buffer.from(JSON.stringify(value)));

test("any JSON is written as JSON.stringify writes it", () => {
  fc.assert(fc.property(fc.array(fc.jsonValue({ stringUnit: "binary" })), isAsStringify), { seed: 1, numRuns: 200 });
  const everyUnit = Array.from({ length: 2 ** 16 }, (_, unit) => String.fromCharCode(unit));
  const odd = [{ a: undefined }, [undefined, [], {}], { a: undefined, b: new Date(0) }, JSON.parse('{"__proto__":1}')];
  expect([everyUnit, ...odd].map(isAsStringify)).not.toContain(false);
});

test("so is JSON that just fits the writer's buffer, or just does not", () => {
  for (const last of ["é€", "\n😀", 12, { a: [] }]) {
    for (let short = 0; short < 16; short++) expect(isAsStringify(["x".repeat(2 ** 19 - short), last])).toBe(true);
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
