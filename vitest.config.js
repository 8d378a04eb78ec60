import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  resolve: {
    // Tests import the packages' source, so that an edit needs no build.
    alias: [
      { find: /^@bfsim\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@bfsim\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/*.test.ts"],
    // Loading every plugin anew for each test file would take longer than the tests.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
  },
});
