import { defineConfig } from "vitest/config";

const SWEEPS = "test/**/*.sweep.test.ts";

export default defineConfig({
  test: {
    projects: [
      // Those left out need Chromium or a registry, so they have scripts of their own.
      {
        extends: true,
        test: {
          name: "quick",
          include: ["test/**/*.test.ts"],
          exclude: [SWEEPS, "test/browser/**", "test/package/**"],
        },
      },
      { extends: true, test: { name: "sweeps", include: [SWEEPS] } },
    ],
    // The default leaves a core idle, which on a two-core runner is half of them.
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
