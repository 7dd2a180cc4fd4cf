import { expect, test, vi } from "vitest";
import { clientOf, collect, EVERY_ROUTER, routerWith } from "./support.js";

vi.mock("../../src/generated/operations.js", async (original) => {
  const { operations } = await original();
  for (const { query } of Object.values(operations).flat()) {
    for (const parameter of query) if (parameter.name === "pageSize") parameter.maximum = 30;
  }
  return { operations };
});

test.each(EVERY_ROUTER)(
  "a harvest of $api, as deployed: $asDeployed, takes its page size from the spec",
  async (one) => {
    const router = routerWith({ asDeployed: one.asDeployed, count: 0 });
    const service = one.api === "v1" ? "deepgreen" : "pubrouter";
    await router.generate({ service, count: 150 });
    const sizes = [];
    const fetch = (request) =>
      sizes.push(Number(new URL(request.url).searchParams.get("pageSize"))) && router.fetch(request);
    const harvested = await collect(clientOf(one.api, fetch).harvest({ repository: "repository" }));
    const { items } = router.notifications({ service, repository: "repository", pageSize: 1000 });
    expect(items.length).toBeGreaterThan(30);
    expect(harvested.map(({ id }) => `${id}`).sort()).toEqual(items.map(({ id }) => id).sort());
    expect(Math.max(...sizes)).toBe(30);
  },
);
