import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { replaceFiles, requireInputsKept, requireWritable } from "../base/files.js";
import { usableThreads } from "../base/machine.js";
import { plural } from "../base/words.js";
import type { Dataset } from "../datasets/dataset.js";
import type { Definition } from "../datasets/definition.js";
import { DatasetLoader } from "../datasets/loader.js";
import {
  type Constraint,
  NO_FAIRNESS,
  rareGroupAdvice,
  requireFeasible,
  truncationAdvice,
} from "../fairlets/constraint.js";
import { methodNamed, TREES } from "../methods/list.js";
import { attributeFindings } from "../own-data/attribute-shares.js";
import { classesFinding } from "../own-data/class-scores.js";
import { type Clustering, type ClusteringOptions, clusterDataset } from "../own-data/cluster/clustering.js";
import { cutWarnings, scoreFinding, sizesOf, varianceFinding } from "../own-data/cluster/findings.js";
import { ROW_FILES, rowFiles } from "../own-data/cluster/row-files.js";
import { summaryJson } from "../own-data/cluster/summary.js";
import { defaultSearchFor } from "../own-data/tree-builder.js";
import { TAKEAWAY_FILES } from "../report/pages/own-data/takeaways.js";
import { inputsOf, readOwnFile, sayChosen, sayGroups, sourceOf } from "./own-file.js";
import { say, tell } from "./progress.js";
import { definitionFrom, type ReadingFlags } from "./reading-flags.js";
import { showingSteps } from "./steps.js";

export interface ClusterFlags extends Omit<ClusteringOptions, "constraint" | "search">, ReadingFlags {
  search?: string;
  out: string;
  fairness: boolean;
}

/** Every file that the command may write or remove. */
const OUTPUTS = [...ROW_FILES, "summary.json", "report.html", ...TAKEAWAY_FILES];

export async function cluster(path: string, flags: ClusterFlags): Promise<void> {
  if (!flags.protected && flags.fairness)
    throw new InputError(
      "--protected is required: name the column that gives each row its group, or add --no-fairness.",
    );
  const definition = definitionFrom(path, flags);
  const inputs = inputsOf(definition);
  requireInputsKept(flags.out, OUTPUTS, inputs);
  const [dataset, file] = await readOwnFile(definition, (whole) => new DatasetLoader().load(whole, definition));
  dataset.notes.forEach(tell);
  const constraint = flags.fairness ? chooseConstraint(dataset, definition, file.name) : NO_FAIRNESS;
  requireWritable(flags.out);
  if (flags.search && methodNamed(TREES, flags.tree).ownSearch)
    say(`--search has no effect, because --tree ${flags.tree} finds its own fairlets.`);

  const options = {
    ...flags,
    constraint,
    search: flags.search ?? defaultSearchFor(dataset, constraint),
    threads: usableThreads(flags.threads),
    clusters: flags.clusters && [...new Set(flags.clusters)],
  };
  const clustering = await showingSteps(async (announce) => {
    const result = clusterDataset(dataset, options, announce);
    announce("drawing the page");
    const { clusteringPage } = await import("../report/pages/own-data/page.js");
    const page = await clusteringPage(result, sourceOf(file));
    announce("writing the files");
    replaceFiles(flags.out, { ...rowFiles(result), "summary.json": summaryJson(result), ...page }, OUTPUTS, inputs);
    return result;
  });
  sayResult(clustering);
  console.log(`Report: ${join(flags.out, "report.html")}`);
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
  for (const each of cuts) {
    console.log(`${varianceFinding(clustering, each)} Sizes: ${sizesOf(each)}.`);
    for (const line of attributeFindings(each.attributes)) console.log(`  ${line}`);
  }
  if (isFair) console.log(scoreFinding(clustering));
  const classes = classesFinding(cuts, clustering.purity);
  if (classes) console.log(classes);
  cutWarnings(clustering).forEach(tell);
}

function chooseConstraint(dataset: Dataset, definition: Definition, name: string): Constraint {
  const { constraint, counts, grouping } = dataset;
  sayGroups(dataset, name);
  requireFeasible(counts, grouping.names, constraint);
  const advice = truncationAdvice(counts, constraint) ?? rareGroupAdvice(counts, grouping.names, constraint);
  if (advice) say(advice);
  sayChosen(dataset, definition);
  return constraint;
}
