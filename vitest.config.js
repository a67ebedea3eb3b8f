import { configDefaults, defineConfig } from "vitest/config";
import { compiledSource } from "./test/support/compiled-source.js";

// The tests that fetch from the npm registry, and those on very large inputs or real programs, have commands of their own.
const APART = ["install", "slow"];

export default defineConfig(({ mode }) => ({
  plugins: [compiledSource()],
  test: {
    include: [APART.includes(mode) ? `test/${mode}/**/*.test.ts` : "test/**/*.test.ts"],
    exclude: [...configDefaults.exclude, ...APART.filter((each) => each !== mode).map((each) => `test/${each}/**`)],
    testTimeout: mode === "install" ? 600_000 : 60_000,
    hookTimeout: 600_000,
    // Node reads extra certificates at every start, which doubles the time of each command that a test runs.
    env: mode === "install" ? {} : { NODE_EXTRA_CA_CERTS: "" },
    isolate: false,
    maxWorkers: "100%",
  },
}));
