import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { requireWritable } from "../base/files.js";
import { usableThreads } from "../base/machine.js";
import { plural } from "../base/words.js";
import type { Dataset } from "../datasets/dataset.js";
import type { Definition } from "../datasets/definition.js";
import { DatasetLoader } from "../datasets/loader.js";
import { definitionFrom, type FileReading } from "../datasets/options.js";
import { requireFeasible, truncationAdvice } from "../fairlets/constraint.js";
import { attributeFindings } from "../own-data/attribute-shares.js";
import { methodsFor, purposeOf, type TreeChoices } from "../own-data/choice.js";
import { classesFinding } from "../own-data/class-scores.js";
import { type Clustering, clusterDataset } from "../own-data/cluster/clustering.js";
import { cutWarnings, plainTitleOf, scoreFinding, sizesOf, varianceFinding } from "../own-data/cluster/findings.js";
import { ROW_FILES, rowFiles } from "../own-data/cluster/row-files.js";
import { startOnThread } from "../own-data/cluster/side-by-side.js";
import { summaryJson } from "../own-data/cluster/summary.js";
import { type Exploration, exploreClustering } from "../own-data/explorer/build.js";
import {
  defaultFolder,
  destinationOf,
  printDescriptions,
  readOwnFile,
  sayChosen,
  sayGroups,
  sayIsolated,
  sayReading,
  writeWithPage,
} from "./own-file.js";
import { say, tell } from "./progress.js";
import { showingSteps } from "./steps.js";

export interface ClusterFlags extends TreeChoices, FileReading {
  out?: string;
}

export async function cluster(path: string, flags: ClusterFlags): Promise<void> {
  if (!flags.protected && flags.fairness)
    throw new InputError(
      "--protected is required: name the column that gives each row its group, or add --no-fairness.",
    );
  const definition = definitionFrom(path, flags);
  const out = flags.out ?? defaultFolder(path, "clusters");
  const destination = destinationOf("cluster", out, definition, { outputs: ROW_FILES });
  const [dataset, file] = await readOwnFile(definition, destination, (whole) =>
    new DatasetLoader().load(whole, definition, purposeOf(flags)),
  );
  sayReading(dataset);
  if (flags.fairness) sayConstraint(dataset, definition, file.name);
  requireWritable(out);
  sayIgnored(flags);

  const options = { ...flags, threads: usableThreads(flags.threads) };
  const [clustering, explored] = await showingSteps(async (announce) => {
    const result = await clusterDataset(dataset, options, announce, startOnThread);
    announce("drawing the page");
    const exploration = exploreClustering(result);
    announce("writing the files");
    const files = { ...rowFiles(result), "summary.json": summaryJson(result) };
    await writeWithPage(destination, files, { subject: "The clusters of", exploration, dataset, file });
    return [result, exploration] as const;
  });
  sayResult(clustering, explored);
  console.log(`Report: ${join(out, "report.html")}`);
}

function sayResult(clustering: Clustering, exploration: Exploration): void {
  const { dataset, points, fairlets, cuts, isFair, options } = clustering;
  const counts = cuts.map(({ clusters }) => clusters);
  const isBroken = cuts.some(({ attributes }) => attributes.some(({ unfairClusters }) => unfairClusters > 0));
  const noun = isFair && !isBroken && !dataset.pool?.isUnprotected ? "fair cluster" : "cluster";
  const cut = counts.length > 1 ? `${counts.join(", ")} ${noun}s` : plural(counts[0], noun);
  const hint = options.clusters ? "" : " (set their number with --clusters)";
  console.log(
    `${plural(points.count, "row")}${isFair ? ` in ${plural(fairlets.count, "fairlet")}` : ""}, cut into ${cut}${hint}.`,
  );
  for (const each of cuts) {
    const { plainExplained: explained } = each;
    const plain = isFair && explained !== undefined ? { title: plainTitleOf(clustering), explained } : undefined;
    console.log(`${varianceFinding(each, plain)} Sizes: ${sizesOf(each)}.`);
    printDescriptions(exploration, each.clusters);
    for (const line of attributeFindings(each.attributes)) console.log(`  ${line}`);
  }
  if (isFair) console.log(scoreFinding(clustering));
  const classes = classesFinding(cuts, clustering.purity);
  if (classes) console.log(classes);
  sayIsolated(exploration);
  cutWarnings(clustering).forEach(tell);
}

function sayConstraint(dataset: Dataset, definition: Definition, name: string): void {
  const { constraint, counts, grouping } = dataset;
  sayGroups(dataset, name);
  requireFeasible(counts, grouping.names, constraint);
  const advice = truncationAdvice(counts, constraint);
  if (advice) say(advice);
  sayChosen(dataset, definition);
}

function sayIgnored(flags: ClusterFlags): void {
  const { tree } = methodsFor(flags);
  if (flags.search && tree.ownSearch) say(`--search has no effect, because ${tree.title} finds its own fairlets.`);
  if (flags.seed !== undefined && tree.ignoresSeed)
    say(`--seed has no effect, because ${tree.title} draws nothing at random.`);
}
