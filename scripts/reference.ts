// make reference: runs the reproduction and the named experiments afresh, and replaces the committed run with them.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { takePictures } from "./pictures.js";

const { values: flags, positionals: names } = parseArgs({
  options: { folder: { type: "string" } },
  allowPositionals: true,
});
const TRACKED_PAGES = ["index", "compare", "alpha-sweep"];
const OTHER_PAGES =
  "<p>This finished run keeps only the pages that are linked. To draw another, run <code>make NAME</code> with the " +
  "name that follows its title, or <code>make reproduce</code> for the paper's experiments.</p>";

// A folder laid out like the checkout, so that the pages show the commands as a user types them.
const scratch = flags.folder ?? mkdtempSync(join(tmpdir(), "fairhc-reference-"));
mkdirSync(scratch, { recursive: true });
for (const folder of ["experiments", "data"]) {
  rmSync(join(scratch, folder), { force: true });
  symlinkSync(resolve(folder), join(scratch, folder));
}
const env = { ...process.env, FAIRHC_DATA_DIR: resolve(process.env.FAIRHC_DATA_DIR ?? "data/raw") };
const fairhc = (...words: string[]): unknown =>
  execFileSync(process.execPath, [resolve("dist/cli.js"), ...words], { cwd: scratch, env, stdio: "inherit" });

fairhc("reproduce", "--require-data");
// The overview lists the newest first.
for (const name of names.toReversed()) fairhc("run", `experiments/${name}.yaml`);

for (const folder of ["results", "reports"]) rmSync(join(folder, "reference"), { recursive: true, force: true });
cpSync(join(scratch, "results"), "results/reference", {
  recursive: true,
  filter: (path) => !["records", "experiment.json", "cuts.csv"].includes(basename(path)),
});
cpSync(join(scratch, "reports"), "reports/reference/all", { recursive: true });
for (const name of TRACKED_PAGES) {
  cpSync(`reports/reference/all/${name}-files`, `reports/reference/${name}-files`, { recursive: true });
  // A link to a page that a checkout lacks becomes plain text.
  const page = readFileSync(`reports/reference/all/${name}.html`, "utf8").replace(
    /<a href="([\w-]+)\.html">([^<]*)<\/a>/g,
    (link, target, text) => (TRACKED_PAGES.includes(target) ? link : text),
  );
  writeFileSync(`reports/reference/${name}.html`, page.replace(/<h2 id="pages">.*?<\/h2>/, `$&${OTHER_PAGES}`));
}

await takePictures(scratch, fairhc);
if (!flags.folder) rmSync(scratch, { recursive: true });
