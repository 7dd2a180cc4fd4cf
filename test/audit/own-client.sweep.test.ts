import { expect, test, vi } from "vitest";
import { chooseScenarios } from "../../src/audit/scenarios/index.js";
import { createClient } from "../../src/client.js";
import { quirksOn } from "../../src/differences.js";
import { sampleNotification, samplePackage } from "../../src/index.js";
import { EVERY_ROUTER } from "../client/support.js";
import { audit } from "./in-process.js";

const clock = vi.hoisted(() => ({ sleep: undefined }));
vi.mock("../../src/client/pause.js", async (original) => ({ ...(await original()), pause: (ms) => clock.sleep(ms) }));

const unless = (status) => (error) => (error.status === status ? error : Promise.reject(error));

const jobs = {
  async repository(client, { repository }) {
    for await (const notification of client.harvest({ repository }))
      await client.download(notification).catch(unless(404));
  },
  async publisher(client, { api }) {
    const { zip } = samplePackage(api);
    // v3 as deployed forbids validation.
    await client.validate({}, zip).catch(unless(403));
    await client.deposit({}, zip);
    if (api === "v1") return;
    const items = [1, 2, 3].map((id) => ({ id, notification: sampleNotification(api) }));
    const { receipt } = await client.depositList(items).catch(unless(202));
    if (receipt) await client.depositList(items.filter(({ id }) => receipt.fail_ids.includes(id)));
  },
};

test.each(EVERY_ROUTER)("our client passes every scenario on $api, as deployed: $asDeployed", async (options) => {
  for (const role of ["repository", "publisher"]) {
    for (const { name } of chooseScenarios({ api: options.api, role, quirks: quirksOn(options) })) {
      const job = (world) => {
        clock.sleep = world.sleep;
        return jobs[role](
          createClient({ api: world.api, baseUrl: world.url, apiKey: world.key, fetch: world.fetch }),
          world,
        );
      };
      const { verdicts, played, results } = await audit(name, job, options);
      expect([name, verdicts], results[0].note ?? results[0].actual).toEqual([name, ["pass"]]);
      for (const { scenario, exit, output } of played.runs) {
        if (name === "refused-list-item") expect([exit, output]).toEqual([1, expect.stringContaining("answered 400")]);
        else if (!scenario.strike) expect([name, exit, output]).toEqual([name, 0, undefined]);
      }
    }
  }
});
