import { defineConfig } from "vitest/config";

/** For the second command: the sweeps, and what starts dozens of processes or goes through a long table again. */
const SWEEPS = [
  "test/**/*.sweep.test.ts",
  "test/{readme,docs/examples,audit/command,cli/check,cli/validate,data/crash,data/refusals}.test.ts",
  "test/{properties/requests,apis/as-deployed/order,apis/as-deployed/switches}.test.ts",
  "test/conformance/{baseline,safety}.test.ts",
];
/** These need Chromium or a registry, so they have scripts of their own. */
const APART = ["test/browser/**", "test/package/**"];
/** These replace modules or globals. The others share a process, and so load and warm up the router only once. */
const ALONE = ["test/**/{jsdom,page-size,fake-timers,proxy,zip}.test.ts", "test/msw/*.test.ts"];

export default defineConfig({
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: "quick",
          include: ["test/**/*.test.ts"],
          exclude: [...SWEEPS, ...APART, ...ALONE],
          isolate: false,
        },
      },
      { extends: true, test: { name: "alone", include: ALONE, exclude: APART } },
      { extends: true, test: { name: "sweeps", include: SWEEPS } },
    ],
    // The default leaves a core idle, which on a two-core runner is half of them.
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
