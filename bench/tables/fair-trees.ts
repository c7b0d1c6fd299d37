// Each fair method's whole tree on one thread, beside the same method in the last release.
import type { Sample } from "../../src/datasets/sample.js";
import type { FairClusterOptions } from "../../src/index.js";
import { library, RELEASE, race, releaseCheckout } from "../harness.js";
import { builtIn, sampleOf } from "../inputs.js";
import { heading, row, shown, times } from "../print.js";

export async function fairTrees(runs: number): Promise<void> {
  const [census, bank] = [await builtIn("CensusGender"), await builtIn("BankMarriage")];
  const large = sampleOf(census, 25_600);
  const cases: [string, Sample, FairClusterOptions][] = [
    ["Census 25,600, guided", large, { search: "guided" }],
    ["Census 25,600, adaptive", large, { search: "adaptive" }],
    ["Census 25,600, the paper's search", large, { search: "random" }],
    ["Census 25,600, quadtree", large, { search: "quadtree" }],
    ["Census 25,600, ward over adaptive", large, { search: "adaptive", tree: "ward" }],
    ["Census 25,600, refined over adaptive", large, { search: "adaptive", tree: "refined" }],
    ["Census 25,600, k-means", large, { tree: "k-means" }],
    ["Census 25,600, nested", large, { tree: "nested" }],
    ["Census 3,200, flow", sampleOf(census, 3_200), { search: "flow" }],
    ["Bank 45,211, guided", bank, { search: "guided" }],
    ["Bank 45,211, guided, for revenue", bank, { search: "guided", objective: "revenue" }],
  ];
  heading("fairlets and tree, balance 1:3", "fairhc", RELEASE, "speed-up");
  for (const [name, sample, choice] of cases) {
    const call = { name: "fair", options: { ...choice, balance: "1:3" } } as const;
    const [ours, released] = race(
      runs,
      library(sample, call),
      library(sample, { ...call, checkout: releaseCheckout() }),
    );
    row(name, shown(ours), shown(released), times(released, ours));
  }
}
