import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { LIMITS } from "../src/base/limits.js";
import { CLI, Folder, ROOT } from "./support/command.js";
import { lacks, pathOf, pythonWith } from "./support/tools.js";

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const blocksOf = (page) =>
  Array.from(readFileSync(page, "utf8").matchAll(/^```(\w+)\n(.*?)^```/gms), ([, language, text]) => ({
    language,
    text,
  }));

// Experiments run small and on stand-ins. The shipped ones and Slurm run in tests of their own, and are only planned
// here. Targets that would rebuild or test are only listed.
const SHIMS = {
  fairhc: `case "$*" in *slurm* | reproduce* | "run experiments/"*) dry=--dry-run;; esac
case $1 in run | reproduce) set -- "$@" --synthetic --set sizes=100 --set seeds=1 $dry;; esac
exec "${process.execPath}" "${CLI}" "$@"`,
  make: `case $1 in test* | check | bench | build) exec "${pathOf("make")}" -C "${ROOT}" --dry-run "$@";; esac
exec "${pathOf("make")}" -f "${ROOT}/Makefile" --old-file=build SOURCES= FAIRHC=fairhc "$@"`,
};

const python = pythonWith("scipy, pandas, sklearn");
if (python) SHIMS.python3 = `exec "${pathOf(python)}" "$@"`;
const TOOLS = { python3: python, "rsvg-convert": pathOf("rsvg-convert") };
const canRun = (page) =>
  blocksOf(page).some(({ language }) => language === "sh") &&
  !Object.entries(TOOLS).some(
    ([tool, found]) => readFileSync(page, "utf8").includes(`\n${tool} `) && lacks(tool, found),
  );

test.each(PAGES.filter(canRun))("the commands in %s run", async (page) => {
  const folder = new Folder({ "node_modules/.keep": "" });
  for (const [name, script] of Object.entries(SHIMS)) {
    folder.write(`bin/${name}`, `#!/bin/sh\n${script}\n`);
    chmodSync(folder.path(`bin/${name}`), 0o755);
  }
  for (const name of ["experiments", "examples", "dist"]) symlinkSync(join(ROOT, name), folder.path(name));
  symlinkSync(ROOT, folder.path("node_modules/fairhc"));
  for (const name of readdirSync("data").filter((each) => each.endsWith(".csv")))
    folder.write(`data/${name}`, readFileSync(`data/${name}`));
  for (const { language, text } of blocksOf(page)) {
    if (language === "sh") {
      const { status, stderr } = await folder.spawn("sh", ["-ec", text], {
        PATH: `${folder.path("bin")}:${process.env.PATH}`,
        // What was given to `make test` must not reach the commands of the docs.
        MAKEFLAGS: "",
        ARGS: "",
      }).ended;
      expect(status, `${text}\n${stderr}`).toBe(0);
    } else folder.write(/^(?:#|\/\/) (\S+)/.exec(text)[1], text);
  }
  if (page.endsWith("results.md")) expect(folder.read("choice.pdf")).toMatch(/^%PDF-/);
});

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  for (const [, path, anchor] of readFileSync(page, "utf8").matchAll(/\]\((?!https:)([^)#]+)(?:#([^)]+))?\)/g)) {
    const target = join(dirname(page), path);
    expect(existsSync(target), target).toBe(true);
    if (anchor)
      expect(readFileSync(target, "utf8")).toMatch(new RegExp(`^#+ ${anchor.replaceAll("-", "[- ]")}$`, "im"));
  }
});

test.each(["docs/paper.md", "docs/architecture.md"])("%s names source files that exist", (page) => {
  const named = Array.from(readFileSync(page, "utf8").matchAll(/`(\S+\.tsx?)`/g), ([, path]) =>
    join(path.includes(".test.") ? "test" : "src", path),
  );
  expect(named.length).toBeGreaterThan(10);
  expect(named.filter((path) => !existsSync(path))).toEqual([]);
});

test("the package, its citation and the docs give one version", () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(readFileSync("CITATION.cff", "utf8")).toContain(`\nversion: ${version}\n`);
  expect(readFileSync("docs/library.md", "utf8")).toContain(`fairhc-${version}.tgz`);
});

test("the table of limits has each limit beside its name, and no other", () => {
  const rows = Array.from(readFileSync("docs/long-runs.md", "utf8").matchAll(/^\| (.+) \| ([\d,]+) \|$/gm));
  const stated = rows.map(([, unit, most]) => ({ unit, most: Number(most.replaceAll(",", "")) }));
  expect(stated).toEqual(Object.values(LIMITS));
});

test("the finished pages in the checkout are light, and have no dead link", () => {
  const names = readdirSync("reports/reference", { recursive: true }).filter((name) => !/^all\b/.test(name));
  const paths = names.map((name) => join("reports/reference", name));
  expect(paths.reduce((bytes, path) => bytes + statSync(path).size, 0)).toBeLessThan(10e6);
  const pages = paths.filter((path) => path.endsWith(".html"));
  expect(pages).toHaveLength(3);
  const links = pages.flatMap((page) =>
    Array.from(readFileSync(page, "utf8").matchAll(/<a [^>]*href="([^"#$]+)"/g), ([, link]) => link),
  );
  expect(links.filter((link) => !names.includes(link))).toEqual([]);
});
