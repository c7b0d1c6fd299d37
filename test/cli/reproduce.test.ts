import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder, ROOT } from "../support/command.js";

const SMALL = "reproduce --set sizes=100,200 --set seeds=2";

test("without the UCI files, the whole pipeline runs on stand-ins, says so, and judges nothing", async () => {
  const folder = new Folder();
  const { stdout } = await folder.succeeds(SMALL);
  expect(stdout.trim().split("\n").slice(-2).join(" ")).toMatch(/SYNTHETIC.*no reproduction.*FAIRHC_DATA_DIR/);
  const pages = readdirSync(folder.path("reports"), { recursive: true }).filter((name) => name.endsWith(".html"));
  expect(pages).toHaveLength(15);
  for (const page of pages) {
    expect(folder.read(`reports/${page}`)).toContain("Synthetic data: this is no reproduction.");
    expect(folder.read(`reports/${page}`)).not.toMatch(/class="(badge|published|square)/);
  }
  expect(folder.list("results")).toEqual(["synthetic"]);
  expect(folder.has("results/synthetic/comparison.csv")).toBe(false);

  folder.write("reports/index.html", "a real overview");
  await folder.succeeds("report");
  expect(folder.read("reports/index.html")).toBe("a real overview");
});

test("--require-data refuses to go on without the files", async () => {
  const folder = new Folder();
  await folder.refuses(`${SMALL} --require-data`, /Could not download.*FAIRHC_DATA_DIR/s);
  expect(folder.list(".")).toEqual([]);
});

test("a file with the wrong checksum is always an error", async () => {
  await new Folder({ "data/raw/bank-full.csv": "age\n1\n" }).refuses(SMALL, /bank-full.csv has the wrong checksum/);
});

test("a run never takes results from the reference folder", async () => {
  await new Folder().refuses(
    [...SMALL.split(" "), "--dry-run", "--results", `${ROOT}/results/reference`],
    /for reading only/,
  );
});

test("a copy of every other shipped experiment runs from another folder", async () => {
  const folder = new Folder();
  const names = readdirSync("experiments").filter((name) => /^(?!table|swaps|runtime|unfairness).*yaml$/.test(name));
  for (const name of names) folder.write(`copies/${name}`, readFileSync(`experiments/${name}`));
  await folder.succeeds([
    "run",
    ...names.map((name) => `copies/${name}`),
    "--synthetic",
    "--set",
    "sizes=200",
    "--set",
    "seeds=1",
  ]);
  for (const name of names) {
    const statuses = folder.numbers(name.replace(".yaml", ""), "results/synthetic").map(({ status }) => status);
    expect(statuses, name).toContain("ok");
  }
  expect(folder.read("reports/synthetic/guarantees.html")).toMatch(
    /class="lead">Where one of the paper.*held in (\d+) of \1 checks/,
  );
  expect(folder.read("reports/synthetic/cost.html")).toMatch(
    /matching step fired in \d+ of.*does not cover this implementation at any size/,
  );
});
