import { configDefaults, defineConfig } from "vitest/config";

// The tests in test/install fetch from the npm registry, so they have a command of their own.
const install = "test/install/**/*.test.ts";

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "install" ? install : "test/**/*.test.ts"],
    exclude: mode === "install" ? configDefaults.exclude : [...configDefaults.exclude, install],
    testTimeout: mode === "install" ? 600_000 : 60_000,
    hookTimeout: 600_000,
    isolate: false,
  },
}));
