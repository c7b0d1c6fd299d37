// What a second thread gains, and what many could gain at most, by Amdahl's law.
import type { Sample } from "../../src/datasets/sample.js";
import { treesAgree } from "../agreement.js";
import type { Call } from "../contender.js";
import { library, race } from "../harness.js";
import { builtIn, gaussianSample, standardized } from "../inputs.js";
import { heading, row, shown, times, verdict } from "../print.js";

const MANY_CORES = 48;

export async function threads(runs: number): Promise<void> {
  const [bank, large] = [await builtIn("BankMarriage"), gaussianSample(200_000, 7)];
  const fairWard: Call = { name: "fair", options: { search: "adaptive", tree: "ward", balance: "1:3" } };
  const cases: [string, Sample, Call, string][] = [
    ["average linkage, Bank 45,211", bank, { name: "average" }, ""],
    ["average linkage, 100,000 Gaussian, 2 dimensions", gaussianSample(100_000, 2), { name: "average" }, "1.7×"],
    ["average linkage, 100,000 Gaussian, 7 dimensions", gaussianSample(100_000, 7), { name: "average" }, "1.7×"],
    ["Ward, Bank 45,211, standardised", standardized(bank), { name: "ward" }, ""],
    ["Ward, 200,000 Gaussian, 7 dimensions", large, { name: "ward" }, ""],
    ["Ward over adaptive fairlets, the same points", large, fairWard, ""],
  ];
  heading("threads", "one", "two", "speed-up", "target", "serial share", `on ${MANY_CORES} cores, at most`, "trees");
  for (const [name, sample, single, target] of cases) {
    const call = { ...single, options: { ...single.options, threads: 2 } };
    const [one, two] = race(runs, library(sample, { ...call, measuresSharing: true }), library(sample, call));
    const serial = 1 - (one?.sharedShare ?? 0);
    const onPaper = [`${Math.round(100 * serial)}%`, `${(1 / (serial + (1 - serial) / MANY_CORES)).toFixed(1)}×`];
    row(name, shown(one), shown(two), times(one, two), target, ...onPaper, verdict(treesAgree(one, two)));
  }
}
