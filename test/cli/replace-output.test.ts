// A second run into one folder replaces all of the first run's files, or none of them.
import { cpSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { sha256 } from "../../src/base/files.js";
import { CLI, Folder } from "../support/command.js";
import { peopleCsv } from "../support/generate.js";

const CLUSTER = "cluster people.csv --protected sex --out out";
const AUDIT = "audit people.csv --protected sex --linkage out/linkage.csv --out audit";
const COMMANDS = [
  [CLUSTER, "out"],
  [AUDIT, "audit"],
];

/** Sends the process a signal just after it has written summary.json, or just after it has moved its first file. */
const SIGNAL_HOOK = `const fs = require("node:fs");
const { AFTER, SIGNAL } = process.env;
const original = fs[AFTER];
let isSent = false;
fs[AFTER] = (path, content, ...rest) => {
  original(path, content, ...rest);
  if (isSent || (AFTER === "writeFileSync" && !String(content).includes('"rows_used"'))) return;
  isSent = true;
  process.kill(process.pid, SIGNAL);
};
require("node:module").syncBuiltinESMExports();`;

const first = new Folder({ "people.csv": peopleCsv(60), "signal.cjs": SIGNAL_HOOK });

beforeAll(async () => {
  await first.succeeds(`${CLUSTER} --clusters 2,3`);
  await first.succeeds(`${AUDIT} --clusters 2`);
});

function afterFirstRun() {
  const folder = new Folder();
  cpSync(first.root, folder.root, { recursive: true });
  return folder;
}

/** Every entry under `out`, hidden ones too, with a checksum for each file. */
function contentsOf(folder, out) {
  const checksumOf = (path) => (statSync(folder.path(path)).isFile() ? sha256(folder.read(path)) : "a folder");
  const names = readdirSync(folder.path(out), { recursive: true });
  return Object.fromEntries(names.map((name) => [name, checksumOf(`${out}/${name}`)]));
}

function runWithSmallFiles(folder, words) {
  const script = 'ulimit -f 150; exec "$@"';
  return folder.spawn("sh", ["-c", script, "sh", process.execPath, CLI, ...words.split(" ")]).ended;
}

test.each(COMMANDS)("a failed write leaves the folder as it was: %s", async (command, out) => {
  const folder = afterFirstRun();
  const { status, stderr } = await runWithSmallFiles(folder, `${command} --clusters 4`);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/Cannot write \w+\/report.html: the file would be larger/),
  ]);
  expect(contentsOf(folder, out)).toEqual(contentsOf(first, out));
});

test("a failed first run leaves its folder empty", async () => {
  const folder = new Folder({ "people.csv": peopleCsv(60) });
  expect((await runWithSmallFiles(folder, CLUSTER)).status).toBe(1);
  expect(folder.list("out")).toEqual([]);
});

test("if the last file cannot be moved into place, the earlier files are put back", async () => {
  const folder = afterFirstRun();
  rmSync(folder.path("out/report.html"));
  mkdirSync(folder.path("out/report.html"));
  const before = contentsOf(folder, "out");
  await folder.refuses(`${CLUSTER} --clusters 4`, /Cannot write out\/report.html: that is a folder/, 1);
  expect(contentsOf(folder, "out")).toEqual(before);
});

test.each([
  ["SIGINT", CLUSTER, "out"],
  ["SIGINT", AUDIT, "audit"],
  ["SIGTERM", CLUSTER, "out"],
  ["SIGHUP", CLUSTER, "out"],
])("%s while the files are written leaves the folder as it was: %s", async (SIGNAL, command, out) => {
  const folder = afterFirstRun();
  const env = { NODE_OPTIONS: "--require ./signal.cjs", AFTER: "writeFileSync", SIGNAL };
  const { status, stderr } = await folder.run(`${command} --clusters 4`, env);
  expect(contentsOf(folder, out)).toEqual(contentsOf(first, out));
  expect([status, stderr]).toEqual([1, expect.stringContaining(`Interrupted. Nothing in ${out} has changed.`)]);
});

test.each(["SIGINT", "SIGTERM"])("%s after the first file has moved lets the new run finish", async (SIGNAL) => {
  const [folder, unbroken] = [afterFirstRun(), afterFirstRun()];
  await unbroken.succeeds(`${CLUSTER} --clusters 4`, {});
  await folder.run(`${CLUSTER} --clusters 4`, { NODE_OPTIONS: "--require ./signal.cjs", AFTER: "renameSync", SIGNAL });
  // The page tells when it was written.
  expect(contentsOf(folder, "out")).toEqual({ ...contentsOf(unbroken, "out"), "report.html": expect.any(String) });
  expect(folder.read("out/report.html")).toContain("4 clusters explain");
});

test.each(["assignments.csv", "report-files/profiles.csv"])(
  "an input named %s is refused before it is read",
  async (name) => {
    const folder = new Folder({ [name]: "This is no table." });
    await folder.refuses(`cluster ${name} --protected sex --out .`, `The output ${name} would replace the input file.`);
    expect(folder.read(name)).toBe("This is no table.");
  },
);
