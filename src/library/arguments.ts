import { countLabels, indexKeys } from "../base/arrays.js";
import { InputError } from "../base/errors.js";
import { enforceLimit, LARGEST_COORDINATE } from "../base/limits.js";
import { plural, quote, suggestName } from "../base/words.js";
import type { GroupedPoints } from "../datasets/dataset.js";
import { groupingOfCells, inSamplingOrder } from "../datasets/grouping.js";
import { constraintOrDefault, poolSmallGroups } from "../datasets/pool.js";
import { type Constraint, parseAlpha, parseBalance, parseDelta } from "../fairlets/constraint.js";
import { checkedMatrix } from "../geometry/checked-matrix.js";
import { DISTANCES, pointsOfMatrix, toUnitVectors } from "../geometry/distances.js";
import { createPoints, type Points } from "../geometry/points.js";
import { LinkageError, treeOfLinkage } from "../trees/linkage-matrix.js";
import { rootOf, sizeOf, type Tree } from "../trees/tree.js";

export type NumberRows = readonly ArrayLike<number>[];
export type Labels = ArrayLike<string | number>;

export interface ConstraintOptions {
  /** The largest share of a cluster that one group may hold: 0.75, 1/3 or "1/3". */
  alpha?: number | string;
  /** In place of `alpha`, for two groups: "1:3" is alpha 3/4. */
  balance?: string;
  /** In place of either: a group with the share p of all points holds from (1 − δ)·p to p/(1 − δ) of a cluster. It is 0.2 by default. */
  delta?: number | string;
  /** Pools the groups of fewer points into one, which has no bounds if it is still smaller. */
  minGroup?: number;
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function shown(value: unknown): string {
  return typeof value === "string" ? `the text ${quote(value)}` : String(value);
}

export interface DistanceOptions {
  /** With `precomputed`, the points are the square matrix of their distances, as in scikit-learn. */
  distance?: "euclidean" | "cosine" | "precomputed";
}

/** Checks the points, and leaves them as they were given. */
export function givenPoints(rows: unknown, options: DistanceOptions): Points {
  const distance = choiceFrom("distance", options.distance ?? "euclidean", [...DISTANCES, "precomputed"]);
  return distance === "precomputed" ? matrixFrom(numbersFrom(rows, true)) : numbersFrom(rows, false);
}

/** Checks the points, and makes them ready for their distance. */
export function pointsFrom(rows: unknown, options: DistanceOptions): Points {
  const points = givenPoints(rows, options);
  if (options.distance !== "cosine") return points;
  return toUnitVectors(points, (point) => {
    throw new InputError(`points[${point}] is all zeros, so it has no direction and no cosine distance. Remove it.`);
  });
}

function matrixFrom({ count, dimensions, coordinates }: Points): Points {
  if (count !== dimensions) {
    throw new InputError(
      `With distance: "precomputed", points must be a square matrix, and it has ${plural(count, "row")} of ${plural(dimensions, "number")}.`,
    );
  }
  return pointsOfMatrix(
    checkedMatrix(coordinates, count, "distances", {
      name: "points",
      cellName: (row, column) => `points[${row}][${column}]`,
      howToGiveSimilarities: "Subtract them from their greatest to get distances.",
    }),
  );
}

function numbersFrom(rows: unknown, isMatrix: boolean): Points {
  if (!Array.isArray(rows))
    throw new InputError("points must be an array of rows of numbers, such as [[0, 1], [2, 3]].");
  if (rows.length === 0) throw new InputError("points is empty. Give at least one point.");
  const dimensions = isList(rows[0]) ? rows[0].length : 0;
  enforceLimit("rows", rows.length, "points", "Cluster a sample.");
  if (isMatrix) enforceLimit("matrixRows", Math.max(rows.length, dimensions), "points", "Cluster a sample.");
  else {
    enforceLimit("features", dimensions, "points[0]", "Reduce the dimensions first.");
    enforceLimit("cells", rows.length * dimensions, "points", "Cluster a sample, or reduce the dimensions.");
  }
  const points = createPoints(rows.length, dimensions);
  for (const [index, row] of rows.entries()) {
    if (!isList(row) || row.length === 0)
      throw new InputError(`points[${index}] must be an array of one or more numbers.`);
    if (row.length !== dimensions) {
      throw new InputError(
        `points[${index}] has ${plural(row.length, "coordinate")}, and points[0] has ${dimensions}. Give all the same length.`,
      );
    }
    for (let axis = 0; axis < dimensions; axis++) {
      const value = row[axis];
      if (typeof value !== "number" || !(Math.abs(value) <= LARGEST_COORDINATE)) {
        throw new InputError(
          `points[${index}][${axis}] is ${shown(value)}. It must be a finite number within ±${LARGEST_COORDINATE}.`,
        );
      }
      points.coordinates[index * dimensions + axis] = value;
    }
  }
  return points;
}

interface Labelling {
  indices: Int32Array;
  distinct: unknown[];
}

function labelsFrom(name: string, list: ArrayLike<unknown>): (string | number)[] {
  const labels = Array.from(list);
  const wrong = labels.findIndex((label) => typeof label !== "string" && !Number.isFinite(label));
  if (wrong >= 0)
    throw new InputError(`${name}[${wrong}] is ${shown(labels[wrong])}. It must be a string or a finite number.`);
  return labels as (string | number)[];
}

/** A tree of ours, a linkage matrix, or each point's label. */
export function clusteringFrom(clustering: unknown): Tree | Labelling {
  if (!isList(clustering)) {
    requireTree(clustering as Tree, " To audit another tool's clustering, give its linkage matrix or its labels.");
    return clustering as Tree;
  }
  if (clustering.length === 0) throw new InputError("The clustering is empty. Give a linkage matrix, or labels.");
  if (!isList(clustering[0])) return indexKeys(labelsFrom("labels", clustering));
  try {
    return treeOfLinkage(clustering as NumberRows);
  } catch (error) {
    if (!(error instanceof LinkageError)) throw error;
    throw new InputError(`This is no linkage matrix: its ${error.message}.`);
  }
}

/** The groups are folded, pooled and ordered as those of a table are. */
export function groupsFrom(
  groups: unknown,
  count: number,
  options: ConstraintOptions,
  takesOnlyCap = false,
): Pick<GroupedPoints, "grouping" | "counts" | "pool" | "constraint"> {
  if (!isList(groups) || groups.length !== count) {
    const found = isList(groups) ? `, not ${groups.length}` : "";
    throw new InputError(`groups must be an array with one group for each of the ${plural(count, "point")}${found}.`);
  }
  const minGroup = options.minGroup === undefined ? undefined : requireWholeNumber("minGroup", options.minGroup, 1);
  const { grouping: pooled, pool } = poolSmallGroups([groupingOfCells(labelsFrom("groups", groups))], { minGroup });
  enforceLimit(
    "colors",
    pooled.names.length,
    "groups",
    "Group the values into fewer, or pool rare ones with minGroup.",
  );
  if (pooled.names.length === 1) {
    throw new InputError(
      `Every point has the one group ${quote(pooled.names[0])}. Fairness needs two or more; averageLinkage needs none.`,
    );
  }
  const grouping = inSamplingOrder(pooled);
  const counts = countLabels(grouping.groupOf, grouping.names.length);
  return {
    grouping,
    counts,
    pool,
    constraint: constraintOrDefault({ grouping, counts, pool }, constraintFrom(options), takesOnlyCap),
  };
}

function constraintFrom({ alpha, balance, delta }: ConstraintOptions): Constraint | undefined {
  if (alpha !== undefined && balance !== undefined) throw new InputError("Give alpha or balance, not both.");
  if (delta !== undefined && (alpha ?? balance) !== undefined)
    throw new InputError("Give delta in place of alpha or balance, not beside one.");
  if (delta !== undefined) return parseDelta(delta);
  if (alpha !== undefined) return parseAlpha(alpha);
  return balance === undefined ? undefined : parseBalance(balance);
}

/** A misspelt option must not pass for an absent one: the tree would be fair under another cap than was meant. */
export function requireKnownOptions(options: unknown, known: string[]): void {
  if (typeof options !== "object" || options === null)
    throw new InputError(`options must be an object with any of ${known.join(", ")}.`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new InputError(`There is no option ${quote(unknown)}. ${suggestName(unknown, known)}`);
}

export function choiceFrom<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new InputError(`${name} cannot be ${quote(String(value))}. ${suggestName(String(value), choices)}`);
}

export function requireWholeNumber(name: string, value: unknown, least: number): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  throw new InputError(`${name} must be a whole number from ${least} up, not ${shown(value)}.`);
}

export function requireTree(tree: Tree, hint = ""): void {
  const isShaped = [tree?.left, tree?.right, tree?.height, tree?.size].every(
    (array) => isList(array) && array.length === tree.leafCount - 1,
  );
  if (!isShaped || sizeOf(tree, rootOf(tree)) !== tree.leafCount) {
    throw new InputError(
      `tree must be what averageLinkage returns, or the tree property of what fairCluster returns.${hint}`,
    );
  }
}
