import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // These need Chromium or a registry, so they have scripts of their own.
    exclude: ["test/browser/**", "test/package/**", "**/node_modules/**"],
    // The default leaves a core idle, which on a two-core runner is half of them.
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
