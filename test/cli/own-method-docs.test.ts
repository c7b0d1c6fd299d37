import { chmodSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Folder } from "../support/command.js";
import { lacks, pathOf, pythonWith } from "../support/tools.js";

const python = pythonWith("scipy, sklearn");

/** Writes the page's files and runs its commands. Returns what the last one printed. */
async function follow(page, folder) {
  let printed;
  for (const [, language, text] of readFileSync(page, "utf8").matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    if (language !== "sh") folder.write(/^# (\S+)/.exec(text)[1], text);
    for (const line of language === "sh" ? text.trim().split("\n") : []) {
      const [, words] = /^fairhc (.*?) *(#|$)/.exec(line) ?? [];
      const { status, stdout, stderr } = await (words ? folder.run(words) : folder.spawn("sh", ["-c", line]).ended);
      expect(status, `${line}\n${stderr}`).toBe(0);
      printed = stdout;
    }
  }
  return printed;
}

test.skipIf(lacks("SciPy", python))(
  "the docs lead from ten lines of Python to a curve of its metric, and from an export to its score in SciPy",
  async () => {
    const folder = new Folder({
      "data/example.csv": readFileSync("data/example.csv"),
      "bin/python3": `#!/bin/sh\nexec "${pathOf(python)}" "$@"\n`,
    });
    chmodSync(folder.path("bin/python3"), 0o755);
    vi.stubEnv("PATH", `${folder.path("bin")}:${process.env.PATH}`);
    const sciPyScore = Number(await follow("docs/own-method.md", folder));
    expect(folder.read("stretch.py").match(/^[^#\n]/gm)).toHaveLength(10);

    const trials = folder.csv("results/mine/trials.csv");
    const meanAt = (lam) => {
      const [first, second] = trials.filter((trial) => Number(trial.option_lam) === lam);
      return (Number(first.metric_cophenetic) + Number(second.metric_cophenetic)) / 2;
    };
    const [firstChart] = /mine-files\/[^"]*\.vl\.json/.exec(folder.read("reports/mine.html"));
    const { vconcat, datasets } = JSON.parse(folder.read(`reports/${firstChart}`));
    const curve = vconcat.find(({ spec }) => /"title":\["lam\b.*"title":"cophenetic"/.test(JSON.stringify(spec)));
    expect(datasets[curve.data.name].filter(({ kind }) => kind === "point").map(({ x, y }) => [x, y])).toEqual(
      [0.1, 1, 10].map((lam) => [lam, expect.closeTo(meanAt(lam), 5)]),
    );
    expect(new Set([0.1, 1, 10].map(meanAt)).size).toBe(3);

    const exported = trials.find(({ option_lam, seed }) => option_lam === "1" && seed === "0");
    expect(sciPyScore / Number(exported.score)).toBeCloseTo(1, 12);
    expect(JSON.parse(folder.read(`exported/${folder.list("exported")}/metrics.json`))).toEqual({
      cophenetic: Number(exported.metric_cophenetic),
    });
  },
);
