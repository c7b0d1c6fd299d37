import { rmSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { sweepFolder } from "../support/command.js";
import { peopleCsv } from "../support/generate.js";

const HOOKS = `import { appendFileSync } from "node:fs";
export const resolve = (specifier, context, next) => (appendFileSync("loaded.txt", specifier + "\\n"), next(specifier, context));`;
const HEAVY = { pages: /^preact-render-to-string$/m, charts: /^vega$/m };

/** Runs the sweep, and names the heavy parts that it loaded. */
async function loadedBy(folder, more = "") {
  folder.write("loaded.txt", "");
  folder.write("hooks.mjs", HOOKS);
  folder.write("watch.mjs", 'import { register } from "node:module";\nregister("./hooks.mjs", import.meta.url);');
  await folder.succeeds(`run sweep.yaml --workers 1 ${more}`.trim(), { NODE_OPTIONS: "--import ./watch.mjs" });
  return Object.keys(HEAVY).filter((part) => HEAVY[part].test(folder.read("loaded.txt")));
}

test("a rerun draws no page, until something that it depends on changes", async () => {
  const folder = sweepFolder("sizes: 40\nseeds: 2");
  expect(await loadedBy(folder)).toEqual(["pages", "charts"]);
  const [page, written] = [folder.read("reports/sweep.html"), statSync(folder.path("reports/index.html")).mtimeMs];
  expect(await loadedBy(folder)).toEqual([]);
  expect(statSync(folder.path("reports/index.html")).mtimeMs).toBe(written);

  folder.write("reports/sweep.html", `${page}edited`);
  rmSync(folder.path("results/sweep/trials.csv"));
  expect(await loadedBy(folder)).toEqual(["pages", "charts"]);
  expect([folder.read("reports/sweep.html") === page, folder.has("results/sweep/trials.csv")]).toEqual([true, true]);
  expect(await loadedBy(folder, "--set title=Another")).toEqual(["pages", "charts"]);
  expect(folder.read("reports/sweep.html")).toContain("Another");
});

test("a rerun says what the first run said of the data, and a trial that it adds has the numbers of a fresh run", async () => {
  const [folder, fresh] = [sweepFolder("sizes: 40\nseeds: 2"), sweepFolder("sizes: 40\nseeds: 3")];
  const notesOf = ({ stderr }) => stderr.split("\n").filter((line) => line.startsWith("people:"));
  const first = notesOf(await folder.succeeds("run sweep.yaml"));
  const again = await folder.succeeds("run sweep.yaml --set seeds=3");
  expect([first.length > 0, notesOf(again)]).toEqual([true, first]);
  expect(again.stderr).toMatch("2 stored already, 1 to run");
  await fresh.succeeds("run sweep.yaml");
  expect(folder.numbers()).toEqual(fresh.numbers());
});

test("an edited file or definition is read again", async () => {
  const folder = sweepFolder("sizes: 40\nseeds: 1");
  await folder.succeeds("run sweep.yaml");
  folder.write("people.csv", peopleCsv(120, 1));
  expect((await folder.succeeds("run sweep.yaml")).stderr).toMatch("0 stored already, 1 to run");
  folder.write("sweep.yaml", folder.read("sweep.yaml").replace("protected: sex", "protected: sex, exclude: [age]"));
  expect((await folder.succeeds("run sweep.yaml")).stderr).toMatch("0 stored already, 1 to run");
});

test("a rerun restores another experiment's lost page, to which the overview links", async () => {
  const folder = sweepFolder("sizes: 40\nseeds: 1");
  for (const words of ["run sweep.yaml --set name=other", "run sweep.yaml"]) await folder.succeeds(words);
  rmSync(folder.path("reports/other.html"));
  await folder.succeeds("run sweep.yaml");
  expect(folder.has("reports/other.html")).toBe(true);
});
