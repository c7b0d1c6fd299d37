import { countLabels, indexKeys } from "../base/arrays.js";
import { InputError } from "../base/errors.js";
import { enforceLimit, LARGEST_COORDINATE } from "../base/limits.js";
import { plural, quote, suggestName } from "../base/words.js";
import {
  type Constraint,
  defaultConstraint,
  type Grouping,
  parseAlpha,
  parseBalance,
  parseDelta,
} from "../fairlets/constraint.js";
import { checkedMatrix } from "../geometry/checked-matrix.js";
import { DISTANCES, pointsOfMatrix, toUnitVectors } from "../geometry/distances.js";
import { createPoints, type Points } from "../geometry/points.js";
import { requireCuttable } from "../trees/cut.js";
import { LinkageError, treeOfLinkage } from "../trees/linkage-matrix.js";
import { fairletCount, rootOf, sizeOf, type Tree } from "../trees/tree.js";

export type NumberRows = readonly ArrayLike<number>[];
export type Colors = ArrayLike<string | number>;

export interface ConstraintOptions {
  /** The largest share of a cluster that one group may hold: 0.75, 1/3 or "1/3". By default, a tight feasible one. */
  alpha?: number | string;
  /** In place of `alpha`, for two groups: "1:3" is alpha 3/4. */
  balance?: string;
  /** In place of either: a group with the share p of all points holds from (1 − δ)·p to p/(1 − δ) of a cluster. */
  delta?: number | string;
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

export function pointsFrom(rows: unknown, options: DistanceOptions): Points {
  const distance = choiceFrom("distance", options.distance ?? "euclidean", [...DISTANCES, "precomputed"]);
  const points = numbersFrom(rows, distance === "precomputed");
  if (distance === "euclidean") return points;
  if (distance === "precomputed") return matrixFrom(points);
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

interface Labels {
  indices: Int32Array;
  distinct: unknown[];
}

function labelsFrom(name: string, list: ArrayLike<unknown>): Labels {
  const labels = Array.from(list);
  const wrong = labels.findIndex((label) => typeof label !== "string" && !Number.isFinite(label));
  if (wrong >= 0)
    throw new InputError(`${name}[${wrong}] is ${shown(labels[wrong])}. It must be a string or a finite number.`);
  return indexKeys(labels);
}

/** A tree of ours, a linkage matrix, or each point's label. */
export function clusteringFrom(clustering: unknown): Tree | Labels {
  if (!isList(clustering)) {
    requireTree(clustering as Tree, " To audit another tool's clustering, give its linkage matrix or its labels.");
    return clustering as Tree;
  }
  if (clustering.length === 0) throw new InputError("The clustering is empty. Give a linkage matrix, or labels.");
  if (!isList(clustering[0])) return labelsFrom("labels", clustering);
  try {
    return treeOfLinkage(clustering as NumberRows);
  } catch (error) {
    if (!(error instanceof LinkageError)) throw error;
    throw new InputError(`This is no linkage matrix: its ${error.message}.`);
  }
}

export function groupingFrom(colors: unknown, count: number): Grouping {
  if (!isList(colors) || colors.length !== count) {
    const found = isList(colors) ? `, not ${colors.length}` : "";
    throw new InputError(`colors must be an array with one group for each of the ${plural(count, "point")}${found}.`);
  }
  const { indices, distinct } = labelsFrom("colors", colors);
  enforceLimit("colors", distinct.length, "colors", "Group the values into fewer.");
  if (distinct.length === 1) {
    throw new InputError(
      `Every point has the one group ${quote(String(distinct[0]))}. Fairness needs two or more; averageLinkage needs none.`,
    );
  }
  return { groupOf: indices, names: distinct.map(String) };
}

export function constraintFrom({ alpha, balance, delta }: ConstraintOptions, { groupOf, names }: Grouping): Constraint {
  if (alpha !== undefined && balance !== undefined) throw new InputError("Give alpha or balance, not both.");
  if (delta !== undefined && (alpha ?? balance) !== undefined)
    throw new InputError("Give delta in place of alpha or balance, not beside one.");
  if (delta !== undefined) return parseDelta(delta);
  if (alpha !== undefined) return parseAlpha(alpha);
  return balance === undefined ? defaultConstraint(countLabels(groupOf, names.length)) : parseBalance(balance);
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

export function requireClusters(tree: Tree, clusters: number): void {
  requireCuttable(clusters, fairletCount(tree), tree.leafCount, "by giving them one group");
}
