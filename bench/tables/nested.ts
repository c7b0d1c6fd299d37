// How far the one nested tree is behind k-means trees that are each tuned for their own K, and what it costs.
import { join } from "node:path";
import { range } from "d3-array";
import { mean } from "simple-statistics";
import type { Sample } from "../../src/datasets/sample.js";
import { cutTree, type FairClusterOptions, fairCluster } from "../../src/index.js";
import { command, race, SCRATCH } from "../harness.js";
import {
  builtIn,
  embeddedSample,
  gaussianSample,
  groupedBy,
  rowsOf,
  sampleOf,
  standardized,
  writeSample,
  writeWholeFile,
} from "../inputs.js";
import { heading, row, shown, times } from "../print.js";
import { explainedBy } from "./k-means.js";

const CUTS = [2, 3, 4, 6, 8, 10, 15, 20, 30];
/** The method was tuned on the samples with seeds below this one. */
const FIRST_SEED = 100;

/** For the nested tree and for Ward's, this gives the gap to k-means at each cut, as a mean over the samples. */
function gapsOf(dataset: Sample, samples: number, size: number): number[][] {
  const all = range(FIRST_SEED, FIRST_SEED + samples).map((seed) => {
    const sample = sampleOf(dataset, size, seed);
    const explained = (options: FairClusterOptions, cuts: number[]): number[] => {
      const settings = { delta: 0.2, search: "adaptive", seed, ...options } as const;
      const { tree } = fairCluster(rowsOf(sample.points), sample.grouping.groupOf, settings);
      return cuts.map((clusters) => explainedBy(sample, cutTree(tree, clusters)));
    };
    const tuned = CUTS.flatMap((clusters) => explained({ tree: "k-means", clusters }, [clusters]));
    return (["nested", "ward"] as const).map((tree) => explained({ tree }, CUTS).map((own, at) => tuned[at] - own));
  });
  return [0, 1].map((tree) => CUTS.map((_, at) => mean(all.map((gaps) => gaps[tree][at]))));
}

export async function nestedQuality(runs: number): Promise<void> {
  const summary = (gaps: number[]): string => `${mean(gaps).toFixed(2)} (${Math.max(...gaps).toFixed(1)})`;
  const measure = (name: string, dataset: Sample, size = 5_000): number[][] => {
    const gaps = gapsOf(standardized(dataset), runs, size);
    row(name, ...gaps.map(summary), "");
    return gaps;
  };
  const title = `points behind k-means, as the mean (and worst) over K; ${runs} standardised samples of 5,000, delta 0.2`;
  heading(title, "nested", "ward", "target");
  const real = [
    measure("Census by sex", await builtIn("CensusGender")),
    measure("Bank by marital status", await builtIn("BankMarriage", groupedBy("marital"))),
    measure("Credit by sex", await builtIn("CreditSex")),
    measure("Diabetes by gender", await builtIn("DiabetesGender")),
  ];
  row("those four files", ...[0, 1].map((tree) => summary(real.flatMap((gaps) => gaps[tree]))), "at most 1.2 (2.5)");
  // Two races have under 1% of the rows, so 5,000 rows would not allow 30 fair clusters.
  measure("Census by race, 10,000 rows", await builtIn("CensusGender", groupedBy("race")), 10_000);
  measure("Segregated", await builtIn("Segregated"));
  measure("unit vectors around 40 centres, 64 dimensions", embeddedSample(5_000, 64, 40));
}

export async function nestedTime(runs: number): Promise<void> {
  const measure = (name: string, file: string[], count: number, memory = ""): void => {
    const words = [
      "cluster",
      ...file,
      "--scale",
      "standard",
      "--delta",
      "0.2",
      "--out",
      join(SCRATCH, "out"),
      "--tree",
    ];
    const [nested, ward] = race(count, command([...words, "nested"]), command([...words, "ward"]));
    row(name, shown(nested), shown(ward), times(nested, ward), `at most 2×${memory}`);
  };
  heading("fairhc cluster, delta 0.2", "--tree nested", "--tree ward", "ratio", "target");
  measure("Bank 45,211", [await writeWholeFile(SCRATCH, "BankMarriage"), "--protected", "marital"], runs);
  measure("8,000 unit vectors, 384 dimensions, one run", writeSample(SCRATCH, embeddedSample(8_000, 384, 40)), 1);
  measure("1,000,000 Gaussian rows, one run", writeSample(SCRATCH, gaussianSample(1e6, 7)), 1, ", and 1,500 MB");
}
