import { rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../base/errors.js";
import { type Content, isSamePlace, readStandardInput, requireWritable, writeOutput } from "../base/files.js";
import { usableThreads } from "../base/machine.js";
import { formatCount, formatPercent, listOf, plural, quote } from "../base/words.js";
import { type Clustering, type ClusteringOptions, clusterDataset } from "../clustering/clustering.js";
import { clusteringFiles } from "../clustering/files.js";
import { cutWarnings, scoreFinding, sizesOf, varianceFinding } from "../clustering/findings.js";
import { type Dataset, requireSeveralColors } from "../datasets/dataset.js";
import type { Definition } from "../datasets/definition.js";
import { type DataFile, DatasetLoader, dataFile, readDataFile } from "../datasets/loader.js";
import { Bounds } from "../fairlets/bounds.js";
import {
  type Constraint,
  formatConstraint,
  NO_FAIRNESS,
  rareColorAdvice,
  requireFeasible,
  truncationAdvice,
} from "../fairlets/constraint.js";
import { commandLine } from "./interrupt.js";
import { Progress, say, tell } from "./progress.js";
import { definitionFrom, type ReadingFlags } from "./reading-flags.js";

export interface ClusterFlags extends Omit<ClusteringOptions, "constraint">, ReadingFlags {
  out: string;
  fairness: boolean;
}

export async function cluster(path: string, flags: ClusterFlags): Promise<void> {
  if (!flags.protected && flags.fairness)
    throw new InputError(
      "--protected is required: name the column that gives each row its group, or add --no-fairness.",
    );
  const definition = definitionFrom(path, flags);
  const { dataset, file } = await load(path, definition);
  dataset.notes.forEach(tell);
  const constraint = flags.fairness ? chooseConstraint(dataset, definition, file.name) : NO_FAIRNESS;
  requireWritable(flags.out);

  const options = {
    ...flags,
    constraint,
    threads: usableThreads(flags.threads),
    clusters: flags.clusters && [...new Set(flags.clusters)],
  };
  const clustering = clusterDataset(dataset, options, (step) => {
    const progress = new Progress();
    return (share) => progress.update(share, `of ${step}`);
  });
  new Progress().clear();
  const { clusteringPage, TAKEAWAY_FILES } = await import("../report/pages/clustering/page.js");
  const page = await clusteringPage(clustering, { ...file, name: basename(file.name) }, commandLine());
  replaceFiles(flags.out, { ...clusteringFiles(clustering), ...page }, TAKEAWAY_FILES, path);
  sayResult(clustering);
  console.log(`Report: ${join(flags.out, "report.html")}`);
}

/** The file's bytes and cells are let go, since a large file's take more memory than its tree. */
async function load(
  path: string,
  definition: Definition,
): Promise<{ dataset: Dataset; file: Omit<DataFile, "bytes"> }> {
  const file = path === "-" ? dataFile("standard input", await readStandardInput()) : readDataFile(path);
  return {
    dataset: await new DatasetLoader().load(file, definition),
    file: { name: file.name, checksum: file.checksum },
  };
}

function replaceFiles(folder: string, files: Record<string, Content>, everWritten: string[], input: string): void {
  const isInput = (name: string): boolean => isSamePlace(join(folder, name), input);
  const clash = Object.keys(files).find(isInput);
  if (clash)
    throw new InputError(`The output ${clash} would replace the input file. Choose another folder with --out.`);
  for (const [name, content] of Object.entries(files)) writeOutput(join(folder, name), content);
  for (const name of everWritten.filter((each) => !(each in files) && !isInput(each))) {
    if (statSync(join(folder, name), { throwIfNoEntry: false })?.isFile()) rmSync(join(folder, name));
  }
}

function sayResult(clustering: Clustering): void {
  const { points, fairlets, cuts, isFair, options } = clustering;
  const counts = cuts.map(({ clusters }) => clusters);
  const noun = isFair ? "fair cluster" : "cluster";
  const cut = counts.length > 1 ? `${counts.join(", ")} ${noun}s` : plural(counts[0], noun);
  const hint = options.clusters ? "" : " (set their number with --clusters)";
  console.log(
    `${plural(points.count, "row")}${isFair ? ` in ${plural(fairlets.count, "fairlet")}` : ""}, cut into ${cut}${hint}.`,
  );
  for (const each of cuts) console.log(`${varianceFinding(clustering, each)} Sizes: ${sizesOf(each)}.`);
  if (isFair) console.log(scoreFinding(clustering));
  cutWarnings(clustering).forEach(tell);
}

function chooseConstraint(dataset: Dataset, { alpha, balance, delta }: Definition, name: string): Constraint {
  const { constraint, counts, coloring } = dataset;
  requireSeveralColors(dataset, name);
  say(`Colours: ${listOf(coloring.names.map((color, at) => `${quote(color)} ${formatCount(counts[at])}`))}.`);
  requireFeasible(counts, coloring.names, constraint);
  const advice = truncationAdvice(counts, constraint) ?? rareColorAdvice(counts, coloring.names, constraint);
  if (advice) say(advice);
  if (!alpha && !balance && !delta) {
    say(
      `Chose ${formatConstraint(constraint)}: no colour above ${formatPercent(new Bounds(constraint, dataset.counts).cap)} of any cluster. Set your own with --alpha, --balance or --delta.`,
    );
  }
  return constraint;
}
