import fs, { cpSync, rmSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { CLI, Folder, sabotage, sweepFolder, until } from "../support/command.js";

const RUN = "run sweep.yaml --workers 2";
// Nothing but the seed varies, so the page has no curves to draw.
const SWEEP = "sizes: 40\nseeds: 6";
let finished;
let unbroken;

beforeAll(async () => {
  finished = sweepFolder(SWEEP);
  await finished.succeeds(RUN);
  unbroken = finished.numbers();
});

afterEach(() => vi.unstubAllEnvs());

function copyOfFinished() {
  const folder = new Folder();
  cpSync(finished.root, folder.root, { recursive: true });
  return folder;
}

async function expectResumes(folder, toRun) {
  const { stderr } = await folder.succeeds(RUN);
  expect(stderr).toMatch(`${toRun} to run`);
  expect(folder.numbers()).toEqual(unbroken);
  return { stderr };
}

test.concurrent("after each signal in the middle of a trial, the same command computes only what is left", async () => {
  const folder = sweepFolder(SWEEP);
  folder.write("busy", "");
  let before = {};
  for (const [signal, hang, stored] of [
    ["SIGINT", [2, 3, 4, 5], 2],
    ["SIGKILL", [4, 5], 4],
    ["SIGTERM", [4, 5], 4],
  ]) {
    const running = folder.start("run sweep.yaml --workers 3", sabotage({ hang, while: "busy" }));
    await until(() => Object.keys(folder.records()).length === stored && folder.has("busy.reached"));
    running.signal(signal);
    // The workers would never finish, so to end at all the command must have stopped them.
    const { status, stderr } = await running.ended;
    rmSync(folder.path("busy.reached"));
    expect(stderr).toMatch(`${6 - Object.keys(before).length} to run`);
    expect(folder.records()).toMatchObject(before);
    before = folder.records();
    if (signal === "SIGKILL") continue;
    expect(status).toBe(1);
    expect(stderr).toMatch(/To resume, run the same command again:\n {2}fairhc run sweep.yaml --workers 3/);
  }
  await folder.succeeds("report");
  expect(folder.read("reports/sweep.html")).toMatch(/\(4 of 6 seeds\)/);
  await expectResumes(folder, 2);
  expect(folder.records()).toMatchObject(before);
});

test.concurrent("kill -9 at one moment after another loses nothing", async () => {
  const folder = sweepFolder(SWEEP);
  for (const path of [
    "results/records",
    "results/sweep/experiment.json",
    "results/sweep/trials.csv",
    "reports/sweep-files",
  ]) {
    const running = folder.start(RUN);
    await until(() => folder.has(path));
    running.signal("SIGKILL");
    await running.ended;
  }
  expect((await expectResumes(folder, 0)).stderr).not.toMatch(/corrupt/);
});

test.concurrent("truncated, empty and altered records are set aside and recomputed", async () => {
  const folder = copyOfFinished();
  const damages = [(text) => text.slice(0, 200), () => "", (text) => text.replace('"swaps":', '"swaps":1')];
  const paths = Object.keys(folder.records()).map((name) => `results/records/${name}`);
  for (const [at, damage] of damages.entries()) folder.write(paths[at], damage(folder.read(paths[at])));
  expect((await expectResumes(folder, 3)).stderr.match(/is corrupt/g)).toHaveLength(3);
  expect(folder.list("results/records").filter((name) => name.endsWith(".corrupt"))).toHaveLength(3);
});

test.concurrent("a record of a newer format is refused and left alone, even by --force", async () => {
  const folder = copyOfFinished();
  const path = `results/records/${Object.keys(folder.records())[0]}`;
  folder.write(path, '{"formatVersion":99}');
  for (const words of [RUN, `${RUN} --force`, "report"]) await folder.refuses(words, /format version 99, newer than/);
  expect(folder.read(path)).toBe('{"formatVersion":99}');
});

test.concurrent("so does the system's own refusal, part-way through a page", async () => {
  const folder = copyOfFinished();
  const page = folder.read("reports/sweep.html").slice(0, 2_000);
  folder.write("reports/sweep.html", page);
  const limited = await folder.spawn("sh", ["-c", 'ulimit -f 40; exec "$@"', "sh", process.execPath, CLI, "report"])
    .ended;
  expect([limited.status, limited.stderr]).toEqual([1, expect.stringMatching(/^fairhc: Cannot write reports/)]);
  expect(folder.read("reports/sweep.html")).toBe(page);
});

test.concurrent("a folder that cannot be written is refused before any work", async () => {
  const folder = sweepFolder(SWEEP);
  await folder.refuses(`${RUN} --reports people.csv/pages`, /Cannot write people.csv/, 1);
  await folder.refuses(`${RUN} --results people.csv`, /Cannot write people.csv/, 1);
  expect(folder.records()).toEqual({});
});

test.concurrent("copying one results folder into another merges them", async () => {
  const folder = copyOfFinished();
  await folder.succeeds(`${RUN} --set seeds=[5] --set name=other --results elsewhere`);
  for (const name of Object.keys(folder.records("elsewhere"))) rmSync(folder.path(`results/records/${name}`));
  cpSync(folder.path("elsewhere"), folder.path("results"), { recursive: true });
  rmSync(folder.path("reports"), { recursive: true });
  await expectResumes(folder, 0);
  expect(folder.has("reports/other.html")).toBe(true);
});

// The rest change this process, or need its turn at once, so they run alone.

test("a trial that throws and a worker that dies are recorded, and retried by the next run", async () => {
  const folder = sweepFolder(SWEEP);
  for (const entry of Object.entries(sabotage({ throw: [0, 3], die: [1, 4] }))) vi.stubEnv(...entry);
  await folder.refuses(RUN, /4 trials failed/, 1);
  vi.unstubAllEnvs();
  const outcomes = [
    ["failed", expect.stringMatching(/null/)],
    ["failed", expect.stringMatching(/worker process died \(SIGKILL\)/)],
    ["ok", ""],
  ];
  expect(folder.numbers().map(({ status, reason }) => [status, reason])).toEqual([...outcomes, ...outcomes]);
  expect(folder.read("reports/sweep.html")).toContain("seed 1: failed");
  await expectResumes(folder, 4);
  expect(folder.list("results/records")).toHaveLength(6);
});

test("a full disk gives a clear error, and leaves what was stored whole", async () => {
  const folder = sweepFolder(SWEEP);
  const { writeFileSync } = fs;
  let records = 0;
  const fullDisk = vi.spyOn(fs, "writeFileSync").mockImplementation((path, content, options) => {
    if (!String(content).includes('"outcome"') || ++records <= 2) return writeFileSync(path, content, options);
    writeFileSync(path, content.slice(0, 100));
    throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
  });
  syncBuiltinESMExports();
  await folder.refuses(RUN, /Cannot write.*the disk is full/, 1).finally(() => {
    fullDisk.mockRestore();
    syncBuiltinESMExports();
  });
  expect(folder.list("results/records")).toHaveLength(2);
  await expectResumes(folder, 4);
});

test("two runs may share a folder at once", async () => {
  const folder = sweepFolder(SWEEP);
  await Promise.all([
    folder.succeeds(RUN, {}),
    until(() => folder.has("results/sweep")).then(() => folder.succeeds(`${RUN} --force`)),
  ]);
  expect(folder.numbers()).toEqual(unbroken);
  expect((await folder.succeeds(`${RUN} --dry-run`)).stdout).toMatch("0 to run");
});
