// A trial's folder: what a user's method finds there, and what it leaves.
import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { type Content, readInput, writeOutput } from "../../base/files.js";
import { formatCount, plural } from "../../base/words.js";
import type { Sample } from "../../datasets/sample.js";
import { formatConstraint } from "../../fairlets/constraint.js";
import { toNumber } from "../../fairlets/fraction.js";
import { distance, distanceNameOf, similarity } from "../../geometry/distances.js";
import type { Points } from "../../geometry/points.js";
import { methodNamed, TREES } from "../../methods/list.js";
import { boundsFor } from "../../trees/audit.js";
import type { Parameters } from "../parameters.js";
import { parseLabels, parseLinkage, parseMetrics, withFairlets } from "./output.js";
import type { OwnOutput } from "./replay.js";

export const OUTPUT_FILES = ["linkage.csv", "fairlets.csv", "metrics.json", "labels.csv"];

/** NumPy prints a row of a linkage in 100 bytes. The least number of points leaves room for metrics. */
const OUTPUT_BYTES_PER_POINT = 1_000;
const LEAST_POINTS = 10;
const KEPT_BYTES = 10e6;

/** The rows of a CSV of numbers, without a header. */
export function* numberRows(count: number, rowAt: (row: number) => number | Iterable<number>): Generator<string> {
  for (let row = 0; row < count; row++) yield `${rowAt(row)}\n`;
}

/** Points that have only a matrix come as their distances, and as their similarities too if the user gave those. */
function pointFiles(points: Points): Record<string, Content> {
  const { count, dimensions, coordinates, matrix } = points;
  if (!matrix)
    return { "points.csv": numberRows(count, (row) => coordinates.subarray(row * dimensions, (row + 1) * dimensions)) };
  const squareOf = (proximity: typeof distance): Content =>
    numberRows(count, (row) => Array.from({ length: count }, (_, column) => proximity(points, row, column)));
  return {
    "distances.csv": squareOf(distance),
    ...(matrix.greatestSimilarity !== undefined && { "similarities.csv": squareOf(similarity) }),
  };
}

export function inputFiles({ points, grouping }: Sample, parameters: Parameters): Record<string, Content> {
  const { count } = points;
  const { constraint, objective, seed, epsilon, code } = parameters;
  const bounds = boundsFor(constraint, grouping);
  const settings = {
    size: count,
    seed,
    clusters: code?.flat && parameters.clusters,
    objective,
    distance: distanceNameOf(points),
    epsilon,
    constraint: formatConstraint(constraint),
    alpha: bounds.cap,
    delta: constraint.kind === "delta" ? toNumber(constraint.delta) : null,
    color_names: grouping.names,
    shares: grouping.names.map((_, group) => bounds.sharesOf(group)),
    options: { ...code?.options, ...code?.swept },
  };
  return {
    ...pointFiles(points),
    "colors.csv": numberRows(count, (row) => grouping.groupOf[row]),
    "settings.json": `${JSON.stringify(settings, null, 2)}\n`,
  };
}

export function writeFiles(folder: string, files: Record<string, Content>): void {
  for (const [name, content] of Object.entries(files)) writeOutput(join(folder, name), content);
}

/** Messages go on from "The method ". */
export function readOutput(folder: string, count: number, parameters: Parameters): Omit<OwnOutput, "seconds"> {
  const { inside, tree, code, clusters: asked = 0 } = parameters;
  const [linkage, labels, reported, flat] = OUTPUT_FILES.map((name) => readWithinLimit(folder, name, count));
  const fairlets = labels === undefined ? undefined : parseLabels(labels, count);
  const metrics = reported === undefined ? undefined : parseMetrics(reported);
  if (code?.flat) {
    if (flat === undefined) throw new InputError("is flat, and wrote no labels.csv in the folder that it was given");
    const clusters = parseLabels(flat, count, "cluster");
    if (clusters.count <= asked) return { clusters, metrics };
    throw new InputError(
      `made ${plural(clusters.count, "cluster")}, and was asked for ${asked}. Read clusters from settings.json`,
    );
  }
  if (flat !== undefined && (linkage ?? labels) === undefined)
    throw new InputError("wrote only labels.csv. If it makes flat clusters, give it flat: true in the config");
  if (linkage !== undefined) {
    const parsed = parseLinkage(linkage, count);
    return { fairlets, metrics, tree: fairlets ? withFairlets(parsed, fairlets, inside === "flat") : parsed };
  }
  if (!fairlets) throw new InputError("wrote neither linkage.csv nor fairlets.csv in the folder that it was given");
  if (methodNamed(TREES, tree).ownSearch)
    throw new InputError(
      `gave only fairlets, which tree: ${tree} does not use. Give a linkage, or choose another tree`,
    );
  return { fairlets, metrics };
}

function readWithinLimit(folder: string, name: string, count: number): string | undefined {
  const path = join(folder, name);
  if (!existsSync(path)) return undefined;
  const [{ size }, most] = [statSync(path), OUTPUT_BYTES_PER_POINT * Math.max(count, LEAST_POINTS)];
  if (size > most) {
    throw new InputError(
      `wrote a ${name} of ${formatCount(size)} bytes, over the limit of ${formatCount(most)} for ${plural(count, "point")}. Write only the result there`,
    );
  }
  return readInput(path, "fileBytes").toString();
}

/** The files that a method left, smallest first, for as long as they are worth keeping. */
export function filesLeftIn(folder: string, inputNames: string[]): Record<string, Content> {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => !inputNames.includes(name)) : [];
  const files = names.map((name) => ({ name, stats: lstatSync(join(folder, name)) }));
  const kept: [string, Content][] = [];
  let bytes = 0;
  for (const { name, stats } of files.sort((first, second) => first.stats.size - second.stats.size)) {
    if (!stats.isFile()) continue;
    // Even an empty file takes a block.
    bytes += Math.max(stats.size, stats.blksize);
    if (bytes <= KEPT_BYTES) kept.push([name, readFileSync(join(folder, name))]);
  }
  return Object.fromEntries(kept);
}
