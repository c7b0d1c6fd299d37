// Checks what a user's method wrote. Messages go on from "The method ".

import { indexKeys, indicesBelow } from "../../base/arrays.js";
import { InputError } from "../../base/errors.js";
import { labelsOf, type Partition, partitionByLabel, setSizes } from "../../base/partition.js";
import { formatCount, plural, quote } from "../../base/words.js";
import { LinkageError, treeOfLinkage } from "../../trees/linkage-matrix.js";
import { sizeOf, type Tree } from "../../trees/tree.js";
import { isMapping } from "../config/yaml-source.js";

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const NO_LABEL = /^([-+]?(nan|inf|infinity)|null|none|undefined|na|)$/i;
const METRIC_NAME = /^\P{Cc}{1,100}$/u;
const MOST_METRICS = 20;

export function parseLabels(text: string, count: number, of: "fairlet" | "cluster" = "fairlet"): Partition {
  const trimmed = text.trimEnd();
  // Counted first, since a file of empty lines would make a list far larger than itself.
  let given = trimmed === "" ? 0 : 1;
  for (let at = trimmed.indexOf("\n"); at >= 0; at = trimmed.indexOf("\n", at + 1)) given++;
  if (given !== count) {
    throw new InputError(
      `gave ${plural(given, `${of} label`)} for ${plural(count, "point")}. Give one for each point, without a header`,
    );
  }
  const lines = trimmed.split("\n").map((line) => line.trim());
  const wrong = lines.findIndex((line) => NO_LABEL.test(line) || line.includes(","));
  if (wrong >= 0) throw new InputError(`gave point ${wrong} the label ${quote(lines[wrong])}. Give it one ${of}`);
  const { indices, distinct } = indexKeys(lines.map((line) => (NUMBER.test(line) ? Number(line) : line)));
  return partitionByLabel(indices, distinct.length);
}

/** A null is a metric that this trial has no value of. */
export function parseMetrics(text: string): Record<string, number> {
  const refuse = (problem: string): never => {
    throw new InputError(`gave ${problem}. Metrics are names with finite numbers or null, as in {"loss": 0.25}`);
  };
  let given: unknown;
  try {
    given = JSON.parse(text.trim());
  } catch {
    refuse(`a metrics.json that is not JSON, which has no NaN or Infinity: ${quote(text)}`);
  }
  if (!isMapping(given)) return refuse(`the metrics ${quote(text)}`);
  const metrics = Object.entries(given).filter(([, value]) => value !== null);
  if (metrics.length > MOST_METRICS)
    throw new InputError(`gave ${formatCount(metrics.length)} metrics, over the limit of ${MOST_METRICS}. Give fewer`);
  for (const [name, value] of metrics) {
    if (!METRIC_NAME.test(name))
      throw new InputError(`gave a metric the name ${quote(name)}. Give it one line of 1 to 100 characters`);
    const shown = quote(typeof value === "object" ? JSON.stringify(value) : String(value));
    if (!Number.isFinite(value)) refuse(`the metric ${quote(name)} the value ${shown}`);
  }
  return Object.fromEntries(metrics) as Record<string, number>;
}

/** SciPy lets a height fall below an earlier one. No score reads heights, so such a one is raised, and keeps its row. */
export function parseLinkage(text: string, leafCount: number): Tree {
  try {
    const rows: number[][] = [];
    let [given, highest] = [0, 0];
    for (const [line] of text.matchAll(/^[^#\S\r\n]*[^#\s].*/gm)) {
      const [first, second, height, ...rest] = line
        .trim()
        .split(/\s*,\s*|\s+/, 5)
        .map((cell) => (NUMBER.test(cell) ? Number(cell) : cell)) as number[];
      highest = Math.max(highest, height);
      if (++given < leafCount) rows.push([first, second, height > -1e-6 ? highest : height, ...rest]);
    }
    if (given === leafCount - 1) return treeOfLinkage(rows);
    throw new InputError(
      `gave a linkage of ${plural(given, "row")}. ${formatCount(leafCount)} points need ${formatCount(leafCount - 1)}`,
    );
  } catch (error) {
    throw error instanceof LinkageError ? new InputError(`gave a linkage whose ${error.message}`) : error;
  }
}

/** The same tree with the merges inside fairlets first. Each fairlet must be one of its clusters. */
export function withFairlets(tree: Tree, fairlets: Partition, flat: boolean): Tree {
  const { leafCount, left, right } = tree;
  const sizes = setSizes(fairlets);
  const fairletOf = new Int32Array(2 * leafCount - 1).fill(-1);
  fairletOf.set(labelsOf(fairlets));
  const isInside = (merge: number): boolean => fairletOf[leafCount + merge] >= 0;
  left.forEach((first, merge) => {
    if (fairletOf[first] === fairletOf[right[merge]]) fairletOf[leafCount + merge] = fairletOf[first];
    else if ([first, right[merge]].some((node) => sizeOf(tree, node) < sizes[fairletOf[node]])) {
      throw new InputError(
        `gave a linkage whose row ${merge + 1} takes part of a fairlet. Each fairlet must be a cluster of the tree`,
      );
    }
  });
  const order = indicesBelow(leafCount - 1).sort((a, b) => +isInside(b) - +isInside(a) || a - b);
  const renamed = indicesBelow(2 * leafCount - 1);
  order.forEach((merge, place) => {
    renamed[leafCount + merge] = leafCount + place;
  });
  return {
    leafCount,
    left: order.map((merge) => renamed[left[merge]]),
    right: order.map((merge) => renamed[right[merge]]),
    size: order.map((merge) => tree.size[merge]),
    height: Float64Array.from(order, (merge) => (isInside(merge) ? 0 : tree.height[merge])),
    insideMerges: leafCount - fairlets.count,
    flat,
  };
}
