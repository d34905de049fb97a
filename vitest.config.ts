import { defineConfig } from "vitest/config";

// Nothing listens there, so no test can fall back to the hosted registry.
const env = { SUFLEUR_ENDPOINT: "http://127.0.0.1:9/graphql" };

const shared = { env, testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...shared,
          name: "product",
          include: ["test/**/*.test.ts"],
          exclude: ["test/packages/**"],
        },
      },
      {
        test: {
          ...shared,
          name: "packages",
          include: ["test/packages/*.test.ts"],
          fileParallelism: false,
        },
      },
    ],
  },
});
