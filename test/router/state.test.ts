import { expect, test } from "vitest";
import { routerOf } from "../../src/create-router.js";
import { createRuntime } from "../../src/create-runtime.js";
import { sampleNotification } from "../../src/index.js";
import { openDataFile } from "../../src/node/data/data-file.js";
import { newFile } from "../data/server.js";
import { routerFor } from "../support/router.js";

const names = Array.from({ length: 200 }, (_, index) => `College ${index}`);
const accounts = [
  { id: "publisher", role: "publisher" },
  { id: "repository", role: "repository", match: { name_variants: [...names, "University of Northwold"] } },
];
const matchingAll = () => sampleNotification("v3", { affiliation: names.join("; ") });
const outcomes = ({ router }) => router.notifications().items.map(({ status, notes }) => [status, ...notes].join(": "));

test("a notification whose routing fails is set aside, and the one behind it is routed", async () => {
  const runtime = createRuntime({ count: 0, routing: "manual" });
  const policy = runtime.state.settings.policies.pubrouter;
  const { finish } = policy;
  policy.finish = (received, ...rest) => {
    if (received.submission.metadata.article.title === "Poison") throw new RangeError("Invalid string length");
    return finish(received, ...rest);
  };
  const api = routerFor("v3", {}, routerOf(runtime));
  for (const title of ["Poison", "Sound"]) await api.deposit(sampleNotification("v3", { title }));
  expect(api.router.route()).toEqual({ routed: 2 });
  expect(outcomes(api)).toEqual([
    "routed",
    "unmatched: It could not be routed, and was set aside. Invalid string length",
  ]);
});

test("the results of routing count against the memory limit", async () => {
  const sent = async (routing) => {
    const api = routerFor("v3", { routing, config: { accounts, limits: { memory_bytes: 1_500_000 } } });
    let count = 0;
    while ((await api.post("/notification", "publisher", matchingAll())).status === 201) {
      if (routing === "instant") api.router.route();
      count++;
    }
    return { api, count };
  };
  const [queued, routed] = [await sent("manual"), await sent("instant")];
  expect(routed.count).toBeLessThan(queued.count * 0.75);
  queued.api.router.route();
  expect(outcomes(queued.api)[0]).toMatch(/set aside. The router is full: the limit memory_bytes/);
});

test("after a restart with other accounts, generated notifications are for those", async () => {
  const file = newFile();
  const first = await openDataFile(file, { count: 3 });
  first.keep();
  first.close();
  const library = { id: "library", role: "repository", match: { name_variants: ["Fenmouth Polytechnic"] } };
  const { runtime, close } = await openDataFile(file, {
    config: { accounts: [{ id: "press", role: "publisher" }, library] },
  });
  const router = routerOf(runtime);
  const { ids } = await router.generate({ count: 2 });
  const made = ids.map((id) => router.notifications({ id }).items[0]);
  close();
  expect(made).toMatchObject(Array(4).fill({ publisher: "press", repositories: ["library"] }));
});
