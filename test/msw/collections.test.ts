import { expect, test } from "vitest";
import { createRouter, samplePackage } from "../../src/index.js";
import { createCollections } from "../../src/msw.js";

test("notifications, deliveries and requests can be queried", async () => {
  const router = createRouter({ count: 5, routing: "instant" });
  const { body } = samplePackage("v3", { doi: "10.5555/queried" });
  const deposit = await router.fetch("/api/v3/notification?api_key=publisher-key", { method: "POST", body });
  const id = `${(await deposit.json()).id}`;
  await router.fetch(`/api/v3/notification/${id}/content?api_key=repository-key`);
  await router.fetch(`/api/v3/notification/${id}/content`);

  const { notifications, deliveries, requests } = await createCollections(router);
  expect(notifications.findMany((q) => q.where({ doi: "10.5555/queried" }))).toMatchObject([
    { id, repositories: ["repository"] },
  ]);
  expect(deliveries.findMany((q) => q.where({ repository: "repository" }))).toMatchObject([{ notification: id }]);
  expect(requests.findMany((q) => q.where({ status: (status) => status >= 400 }))).toMatchObject([
    { operation: "getContent", status: 401 },
  ]);
});

test("every notification is there once, however many pages they fill", async () => {
  const router = createRouter({ count: 600 });
  const { notifications } = await createCollections(router);
  const ids = notifications.all().map(({ service, id }) => service + id);
  expect([ids.length, new Set(ids).size]).toEqual(Array(2).fill(router.health().notifications));
  expect(ids.length).toBeGreaterThanOrEqual(1200);
});

test("the collections are a copy of the moment of the call", async () => {
  const router = createRouter({ count: 1 });
  const pending = createCollections(router);
  await router.fetch("/api/v3/routed?since=2020-01-01");
  const { notifications, requests } = await pending;
  expect(requests.count()).toBe(0);
  const held = notifications.count();
  notifications.clear();
  expect(router.notifications().total).toBe(held);
});
