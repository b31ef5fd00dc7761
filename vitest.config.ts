import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{src,web,test}/**/*.test.ts"],
    maxWorkers: "100%",
    chaiConfig: { truncateThreshold: 300 },
    // No test measures time; this only ends one that hangs, even on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
