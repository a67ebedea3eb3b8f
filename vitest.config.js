import { configDefaults, defineConfig } from "vitest/config";

// The tests that fetch from the npm registry, and those on very large inputs, have commands of their own.
const APART = ["install", "slow"];

export default defineConfig(({ mode }) => ({
  test: {
    include: [APART.includes(mode) ? `test/${mode}/**/*.test.ts` : "test/**/*.test.ts"],
    exclude: [...configDefaults.exclude, ...APART.filter((each) => each !== mode).map((each) => `test/${each}/**`)],
    testTimeout: mode === "install" ? 600_000 : 60_000,
    hookTimeout: 600_000,
    isolate: false,
    maxWorkers: "100%",
  },
}));
