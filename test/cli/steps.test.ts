import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { StepLine } from "../../src/cli/step-line.js";
import { Folder, ROOT } from "../support/command.js";

test("a log hears of a step after two seconds, with its share if it has one", () => {
  let [written, now] = ["", 0];
  const line = new StepLine({ write: (text) => (written += text) }, () => now);
  const script = [
    [0, { step: "being quick" }],
    [1_900, undefined],
    [1_950, { step: "reading the file" }],
    [4_000, undefined],
    [4_100, undefined],
    [5_000, { step: "finding fairlets" }],
    [7_000, { share: 0.25 }],
  ];
  for (const [time, news] of script) {
    now = time;
    line.show(news);
  }
  expect(written).toBe("Still reading the file, after 2 s\n25% of finding fairlets, about 6 s left\n");
});

test("a step that never yields is still shown", async () => {
  // The step blocks the main thread until its line is in the log.
  const contents = `import { readFileSync } from "node:fs";
import { showingSteps } from "./src/cli/steps.ts";
await showingSteps((announce) => {
  announce("blocking");
  for (let turn = 0; turn < 600 && !readFileSync("log", "utf8"); turn++) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
});`;
  const outfile = `${ROOT}/dist/blocking-step.mjs`;
  buildSync({ stdin: { contents, resolveDir: ROOT }, outfile, bundle: true, format: "esm", platform: "node" });
  const folder = new Folder();
  await folder.spawn("sh", ["-c", '"$1" "$2" 2>log; rm "$2"', "sh", process.execPath, outfile]).ended;
  expect(folder.read("log")).toMatch(/^Still blocking, after \d+ s\n/);
});
