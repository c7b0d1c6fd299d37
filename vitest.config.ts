import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    setupFiles: "test/support/setup.ts",
    // The built command is loaded as Node loads it, and so runs at its own speed.
    server: { deps: { external: [/\/dist\//] } },
    // Many tests only wait, for Slurm or a browser.
    maxWorkers: "100%",
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
});
