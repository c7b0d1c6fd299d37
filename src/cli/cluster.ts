import { basename, join } from "node:path";
import { type ClusteringOptions, clusterDataset } from "../clustering/clustering.js";
import { type Dataset, requireSeveralColors } from "../datasets/dataset.js";
import type { Definition } from "../datasets/definition.js";
import { DatasetLoader, readDataFile } from "../datasets/loader.js";
import { InputError } from "../errors.js";
import { Bounds } from "../fairlets/bounds.js";
import {
  type Constraint,
  formatConstraint,
  NO_FAIRNESS,
  requireFeasible,
  truncationAdvice,
} from "../fairlets/constraint.js";
import { isSamePlace, requireWritable, writeOutput } from "../files.js";
import { clusteringFiles } from "../report/clustering-files.js";
import { ratioOf } from "../trees/objectives.js";
import { formatCount, formatPercent, listOf, plural, quote } from "../words.js";
import { commandLine } from "./interrupt.js";
import { Progress, say } from "./progress.js";
import { definitionFrom, type ReadingFlags } from "./reading-flags.js";

export interface ClusterFlags extends Omit<ClusteringOptions, "constraint">, ReadingFlags {
  out: string;
  fairness: boolean;
}

export async function cluster(path: string, flags: ClusterFlags): Promise<void> {
  const definition = definitionFrom(path, flags);
  const file = readDataFile(path);
  const dataset = await new DatasetLoader().load(file, definition);
  dataset.notes.forEach(say);
  const constraint = flags.fairness ? chooseConstraint(dataset, definition, file.name) : NO_FAIRNESS;
  requireWritable(flags.out);

  const progress = new Progress();
  const clustering = clusterDataset(dataset, { ...flags, constraint }, (share, step) => progress.update(share, step));
  progress.clear();
  const { clusteringPage } = await import("../report/clustering-page.js");
  const files = {
    ...clusteringFiles(clustering),
    ...(await clusteringPage(clustering, { ...file, name: basename(path) }, commandLine())),
  };
  const clash = Object.keys(files).find((name) => isSamePlace(join(flags.out, name), path));
  if (clash)
    throw new InputError(`The output ${clash} would replace the input file. Choose another folder with --out.`);
  for (const [name, content] of Object.entries(files)) writeOutput(join(flags.out, name), content);

  const { fair, plain, fairlets, clusters, isFair } = clustering;
  const cut = `${plural(clusters, isFair ? "fair cluster" : "cluster")}${flags.clusters ? "" : " (set their number with --clusters)"}`;
  console.log(
    `${plural(dataset.points.count, "row")}${isFair ? ` in ${plural(fairlets.count, "fairlet")}` : ""}, cut into ${cut}.`,
  );
  if (isFair)
    console.log(
      `The fair tree has ${formatPercent(ratioOf(fair.score, plain.score), 2)} of plain average linkage's ${flags.objective}.`,
    );
  console.log(`Report: ${join(flags.out, "report.html")}`);
}

function chooseConstraint(dataset: Dataset, { alpha, balance }: Definition, name: string): Constraint {
  const { constraint, counts, coloring } = dataset;
  requireSeveralColors(dataset, name);
  say(`Colours: ${listOf(coloring.names.map((color, at) => `${quote(color)} ${formatCount(counts[at])}`))}.`);
  requireFeasible(counts, coloring.names, constraint);
  const advice = truncationAdvice(counts, constraint);
  if (advice) say(advice);
  if (!alpha && !balance) {
    say(
      `Chose ${formatConstraint(constraint)}: no colour above ${formatPercent(new Bounds(constraint, dataset.counts).cap)} of any cluster. Set your own with --alpha or --balance.`,
    );
  }
  return constraint;
}
