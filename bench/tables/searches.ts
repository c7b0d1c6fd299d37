// The quality of our two fairlet searches on some 260 samples, beside the same searches in the last release.
import { pathToFileURL } from "node:url";
import { cross, deviation, group, mean, min } from "d3-array";
import { countLabels } from "../../src/base/arrays.js";
import { partitionByLabel } from "../../src/base/partition.js";
import type { Sample } from "../../src/datasets/sample.js";
import { automaticCap } from "../../src/fairlets/constraint.js";
import { type FairClusterOptions, fairCluster } from "../../src/index.js";
import { linkedTree, plainTree, type SummedTree } from "../../src/trees/assemble.js";
import { auditedScoreOf } from "../../src/trees/audited-score.js";
import { LINKED_OBJECTIVES, type Objective, proximityOf } from "../../src/trees/objectives.js";
import { RELEASE, releaseCheckout } from "../harness.js";
import { builtIn, groupedBy, rowsOf, sampleOf, standardized } from "../inputs.js";
import { heading, row } from "../print.js";

const DATASETS = "CensusGender CensusRace BankMarriage BankAge CensusMultiColor BankMultiColor CensusSexRace";
const LIMITS = ["tight cap", "loose cap", "delta 0.2"] as const;
/** This size takes only standardised points and revenue, which tell searches apart best. */
const LARGE = 6_400;
const MOST_LOST = 0.05;

interface Case extends Sample {
  limit: (typeof LIMITS)[number];
  options: FairClusterOptions & { objective: Objective };
}

/** Crosses the datasets, scalings, sizes, constraints and objectives. Each case has a sample and a seed of its own. */
async function allCases(): Promise<Case[]> {
  const names = [...DATASETS.split(" "), "TwoTowns", "Segregated"];
  const rare = await builtIn("CensusGender", groupedBy("race"));
  const cases: Case[] = [];
  for (const raw of [...(await Promise.all(names.map((name) => builtIn(name)))), rare]) {
    for (const dataset of [raw, standardized(raw)]) {
      for (const size of [400, 1_600, LARGE].filter((each) => each <= raw.points.count)) {
        for (const [limit, objective] of cross(LIMITS, LINKED_OBJECTIVES)) {
          if (size === LARGE && (dataset === raw || objective === "value" || raw === rare)) continue;
          const [seed, sample] = [cases.length, sampleOf(dataset, size, cases.length)];
          cases.push({ ...sample, limit, options: { ...constraintFor(limit, sample), objective, seed } });
        }
      }
    }
  }
  return cases;
}

/** The tight cap is the default one, and the loose cap is halfway from there to none. */
function constraintFor(limit: Case["limit"], { grouping }: Sample): { alpha: number } | { delta: number } {
  if (limit === "delta 0.2") return { delta: 0.2 };
  const { numerator, denominator } = automaticCap(countLabels(grouping.groupOf, grouping.names.length)).cap;
  return { alpha: limit === "tight cap" ? numerator / denominator : (numerator + denominator) / (2 * denominator) };
}

/** Takes the fairlets that `cluster` finds, and gives their tree's audited score in percent of plain linkage's. */
function scoreOf({ points, grouping, options }: Case, search: "adaptive" | "guided", cluster = fairCluster): number {
  // Ward's is the quickest tree to throw away.
  const { fairlets } = cluster(rowsOf(points), grouping.groupOf, { ...options, search, tree: "ward" });
  const labels = new Int32Array(points.count);
  for (const [fairlet, members] of fairlets.entries()) for (const point of members) labels[point] = fairlet;
  const measure = proximityOf(options.objective);
  const audited = (tree: SummedTree): number => auditedScoreOf(points, tree, options.objective);
  const fair = linkedTree(points, partitionByLabel(labels, fairlets.length), measure, "flat");
  return (100 * audited(fair)) / audited(plainTree(points, measure));
}

export async function searches(): Promise<void> {
  const released = await import(pathToFileURL(`${releaseCheckout()}/dist/index.js`).href);
  const cases = await allCases();
  const signed = (points = 0): string => `${points < 0 ? "−" : "+"}${Math.abs(points).toFixed(2)}`;
  heading("audited score, in % of plain linkage's", "samples", "mean", `change from ${RELEASE}`, "worst", "target");
  for (const search of ["adaptive", "guided"] as const) {
    const scored = cases.map((each) => {
      const score = scoreOf(each, search);
      return { ...each, score, change: score - scoreOf(each, search, released.fairCluster) };
    });
    const bySize = group(scored, ({ points }) => `${points.count} points`);
    for (const [part, chosen] of [["all", scored] as const, ...bySize, ...group(scored, ({ limit }) => limit)]) {
      const changes = chosen.map(({ change }) => change);
      const error = (deviation(changes) ?? 0) / Math.sqrt(changes.length);
      row(
        `${search}, ${part}`,
        String(chosen.length),
        mean(chosen, ({ score }) => score)?.toFixed(2) ?? "",
        `${signed(mean(changes))} ± ${error.toFixed(2)}`,
        signed(min(changes)),
        part === "all" ? `at least ${signed(-MOST_LOST)}` : "",
      );
    }
  }
}
