import { defineConfig } from "vitest/config";

// Nothing listens there, so no test can fall back to the hosted registry.
const env = { SUFLEUR_ENDPOINT: "http://127.0.0.1:9/graphql" };

const shared = {
  env,
  testTimeout: 300_000,
  hookTimeout: 300_000,
  // A worker keeps its modules and its warm checkers from one file to the next.
  isolate: false,
  unstubEnvs: true,
  setupFiles: ["test/support/clean-up.ts"],
};

// The rules that run in the test's own process, and one pass through each step of the main job.
const QUICK = [
  "test/architecture.test.ts",
  "test/{check,source}/*.test.ts",
  "test/apis/{conversations,requests}.test.ts",
  "test/codegen/{inputs,own-fields}.test.ts",
  "test/commands/{init,main-job}.test.ts",
  "test/compat/{edits,rules,tag-changes}.test.ts",
  "test/importer/{formats,messages,refusals}.test.ts",
  "test/legacy/stored-formats.test.ts",
  "test/release/{publishing,versions}.test.ts",
  "test/render/render.test.ts",
];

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
      { test: { ...shared, name: "quick", include: QUICK } },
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
