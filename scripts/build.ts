import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { sha256 } from "../src/base/files.js";
import { buildSplitHelper } from "./build-helper.js";
import { buildKernel } from "./build-kernel.js";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const UNUSED_BY_DANFO =
  "@tensorflow/tfjs-node node-fetch papaparse plotly.js-dist-min request stream-json stream-json/streamers/StreamArray table xlsx".split(
    " ",
  );

rmSync("dist", { recursive: true, force: true });
await Promise.all([buildKernel(), buildSplitHelper()]);

await build({
  entryPoints: {
    cli: "src/cli/main.ts",
    start: "src/cli/start.ts",
    worker: "src/experiment/executors/worker.ts",
    "chart-process": "src/report/charts/chart-process.ts",
    "tree-thread": "src/own-data/cluster/tree-thread.ts",
    "module-host": "src/experiment/own-method/module-host.ts",
    "slurm-task": "src/experiment/executors/slurm/task.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // danfojs-node installs only with our overrides, which do not reach those who install fairhc. So it is bundled.
  external: Object.keys(dependencies),
  alias: {
    ...Object.fromEntries(UNUSED_BY_DANFO.map((name) => [name, "./scripts/danfo-unused/index.cjs"])),
    mathjs: "mathjs/number",
  },
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  logLevel: "error",
});

// The library needs nothing of Node's, so that it can be bundled for a browser or as CommonJS.
await build({
  entryPoints: ["src/index.ts"],
  outdir: "dist",
  bundle: true,
  format: "esm",
  platform: "neutral",
  target: "es2023",
  packages: "external",
  logLevel: "error",
});

await build({
  entryPoints: { page: "src/report/browser/page.ts", explorer: "src/report/browser/explorer/main.tsx" },
  outdir: "dist",
  bundle: true,
  minify: true,
  target: "es2022",
  alias: { "csv-stringify/sync": "csv-stringify/browser/esm/sync" },
  logLevel: "error",
});
await build({
  entryPoints: { page: "src/report/browser/page.css", explorer: "src/report/browser/explorer/explorer.css" },
  outdir: "dist",
  bundle: true,
  minify: true,
  logLevel: "error",
});

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.types.json"], {
  stdio: "inherit",
});

// These load the kernel, so they can be imported only now.
const { configJsonSchema } = await import("../src/experiment/config/schema.js");
const { currentCommit } = await import("../src/experiment/store/provenance.js");
writeFileSync("experiments/schema.json", `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
const built = readdirSync("dist", { withFileTypes: true }).filter((entry) => entry.isFile());
const stamped = [...built.map(({ name }) => `dist/${name}`).sort(), "data/published.csv", "data/datasets.yaml"];
writeFileSync("dist/stamp.txt", sha256(stamped.map((path) => sha256(readFileSync(path))).join()));
writeFileSync("dist/commit.txt", currentCommit());
