import { describe, expect, test } from "vitest";
import { checkBatched, entriesFor, nameFor, surprises } from "./shipped.js";
import { apis, check, fake, keys, noKeys } from "./target.js";

describe.each(apis)("the shipped baseline for %s", (api) => {
  const baseline = nameFor(api);

  test.each(entriesFor(api))("is right that $quirk causes $rule", async ({ rule, quirk, faults }) => {
    const isFaulty = async (options) => {
      const { results } = await checkBatched(api, { count: 40, ...options }, { only: [rule] });
      return faults.some((fault) => results[0].faults?.includes(fault));
    };
    // Some faults have two causes, and some quirks show only among the others.
    const isEnough = () => isFaulty({ quirks: { [quirk]: true } });
    const isNeeded = async () =>
      (await isFaulty({ asDeployed: true })) && !(await isFaulty({ asDeployed: true, quirks: { [quirk]: false } }));
    expect((await isEnough()) || (await isNeeded())).toBe(true);
  });

  test.each([
    ["only the suite's deposits", { count: 0 }],
    ["a few notifications", { count: 3, seed: 5 }],
    ["other notifications, on a running clock", { count: 700, seed: 9, now: undefined }],
    ["instant routing", { routing: "instant" }],
  ])("leaves nothing to report with %s", async (_, options) => {
    expect(surprises(await checkBatched(api, { asDeployed: true, ...options }, { baseline }))).toEqual([]);
  });

  test("leaves nothing to report if no batch runs in time", async () => {
    expect(surprises(await check(api, fake({ asDeployed: true, routing: "manual" }).fetch, { baseline }))).toEqual([]);
  });

  test.each([0, 60])("leaves nothing to report with fewer options and %i notifications", async (count) => {
    const oneKey = Object.entries(keys).map(([name, key]) => ({ ...noKeys, [name]: key }));
    const oneMissing = Object.keys(keys).map((name) => ({ [name]: undefined }));
    for (const options of [
      noKeys,
      ...oneKey,
      ...oneMissing,
      { write: false },
      { write: false, readOnly: true },
      { write: false, download: true },
    ]) {
      const report = await checkBatched(api, { asDeployed: true, count }, { ...options, baseline });
      expect(surprises(report), JSON.stringify(options)).toEqual([]);
    }
  });
});
