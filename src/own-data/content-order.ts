// Puts a dataset's features, groups and rows in an order that depends on their content alone.
//
// A tree depends on the order of its input: a search starts from it, ties are broken by it, and sums round by it. So
// `fairhc cluster` builds its trees on a sorted copy, and then numbers their leaves as the file does. The copy is
// sorted by hashes, which takes one numeric sort and leaves the rows as well mixed as a shuffle would. Where hashes
// are equal, values and names decide. Only rows that agree in every feature, group and id keep the file's order.

import { ascending } from "d3-array";
import { labelsByAppearance, labelsOf, type Partition, partitionByAppearance } from "../base/partition.js";
import type { GroupedPoints } from "../datasets/dataset.js";
import { type Placement, placePoints } from "../datasets/placement.js";
import { labelKey } from "../datasets/table/grid.js";
import type { Constraint, Grouping } from "../fairlets/constraint.js";
import { diameter, distance, withOwnMatrix } from "../geometry/distances.js";
import { createPoints, type Points, selectPoints, summarizeAxes } from "../geometry/points.js";
import type { Tree } from "../trees/tree.js";

/** A value is hashed as one of this many steps across its feature's range, so that its unit does not matter. */
const STEPS = 2 ** 20;
/** A 32-bit hash and a point's index share one exact double. The limit on rows is below this. */
const MOST_POINTS = 2 ** 21;

/** The sorted copy of a dataset, and the way back from it. */
export class ContentOrder {
  /** For each sorted point, its index in the dataset. */
  private readonly pointOrder: Int32Array;
  private readonly axisOrder: number[];
  private readonly groupOrder: number[];

  /** The rows are known by `seen`, which may differ from the dataset's points in what the distance ignores. */
  constructor(
    private readonly dataset: GroupedPoints,
    seen: Points = dataset.points,
  ) {
    // A row of a matrix is known by the distances that it holds, in any order.
    const content = dataset.isMatrix
      ? { ...dataset, points: hashRows(dataset.points), features: [""] }
      : { ...dataset, points: seen };
    const steps = stepsAcrossRanges(content.points);
    const { axisHashes, groupHashes } = hashAxesAndGroups(content, steps);
    this.axisOrder = sortAxes(content, axisHashes);
    this.groupOrder = sortGroups(content, groupHashes);
    this.pointOrder = sortPoints(content, steps, this.axisOrder, this.groupOrder);
  }

  /** What a method needs of the dataset. Scaling follows sorting, because a mean rounds by the order of its terms. */
  sortedInput(placement: Placement): { points: Points; grouping: Grouping } {
    return { points: placePoints(this.sortedPoints(), placement), grouping: this.sortedGrouping() };
  }

  private sortedPoints(): Points {
    if (this.dataset.isMatrix) return withOwnMatrix(selectPoints(this.dataset.points, this.pointOrder));
    const { count, dimensions, coordinates, firstUnscaled } = this.dataset.points;
    const sorted = createPoints(count, dimensions);
    this.pointOrder.forEach((point, place) => {
      for (let axis = 0; axis < dimensions; axis++)
        sorted.coordinates[place * dimensions + axis] = coordinates[point * dimensions + this.axisOrder[axis]];
    });
    return { ...sorted, firstUnscaled };
  }

  private sortedGrouping(): Grouping {
    const { groupOf, names } = this.dataset.grouping;
    const places = placesIn(this.groupOrder);
    return {
      groupOf: this.pointOrder.map((point) => places[groupOf[point]]),
      names: this.groupOrder.map((group) => names[group]),
    };
  }

  /** The same constraint, for the sorted groups. */
  sortedConstraint(constraint: Constraint): Constraint {
    const { unbounded } = constraint;
    return unbounded === undefined ? constraint : { ...constraint, unbounded: this.groupOrder.indexOf(unbounded) };
  }

  /** Takes a tree of the sorted points to the dataset's. As in SciPy, a merge names its lower node first. */
  restoreTree(tree: Tree): Tree {
    const nodeOf = (node: number): number => (node < tree.leafCount ? this.pointOrder[node] : node);
    return {
      ...tree,
      left: tree.left.map((left, merge) => Math.min(nodeOf(left), nodeOf(tree.right[merge]))),
      right: tree.left.map((left, merge) => Math.max(nodeOf(left), nodeOf(tree.right[merge]))),
    };
  }

  /** Takes labels of the sorted points to the dataset's, and renumbers them in the order in which they appear there. */
  restoreLabels(labels: Int32Array): Int32Array {
    const restored = new Int32Array(labels.length);
    for (let place = 0; place < labels.length; place++) restored[this.pointOrder[place]] = labels[place];
    return labelsByAppearance(restored);
  }

  restorePartition(partition: Partition): Partition {
    return partitionByAppearance(this.restoreLabels(labelsOf(partition)));
  }
}

/** For each item, its place in the order. */
function placesIn(order: number[]): number[] {
  return order.map((_, item) => order.indexOf(item));
}

/** The finalizer of MurmurHash3, after an offset that keeps 0 from hashing to 0. */
function hash(value: number): number {
  let bits = (value + 0x9e3779b9) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

function hashRows(points: Points): Points {
  const longest = diameter(points) || 1;
  const hashes = createPoints(points.count, 1);
  for (let point = 0; point < points.count; point++) {
    let sum = 0;
    for (let other = 0; other < points.count; other++)
      sum = (sum + hash(Math.round((STEPS * distance(points, point, other)) / longest))) | 0;
    hashes.coordinates[point] = sum;
  }
  return hashes;
}

/** Each coordinate as a whole number from 0 to `STEPS`. */
function stepsAcrossRanges(points: Points): Int32Array {
  const { dimensions, coordinates } = points;
  const axes = summarizeAxes(points);
  const steps = new Int32Array(coordinates.length);
  for (let at = 0; at < steps.length; at++) {
    const { lowest, range } = axes[at % dimensions];
    if (range > 0) steps[at] = Math.round(STEPS * ((coordinates[at] - lowest) / range));
  }
  return steps;
}

/**
 * Each hash is a sum modulo 2³², which is the same in any order. An axis's hash pairs each value with the rest of its
 * row, so it tells apart columns that hold the same values, such as the indicators of two equally common categories.
 */
function hashAxesAndGroups(
  { points: { count, dimensions }, grouping: { groupOf, names } }: GroupedPoints,
  steps: Int32Array,
): { axisHashes: Int32Array; groupHashes: Int32Array } {
  const [axisHashes, groupHashes] = [new Int32Array(dimensions), new Int32Array(names.length)];
  for (let point = 0, start = 0; point < count; point++, start += dimensions) {
    let rowHash = 0;
    for (let axis = 0; axis < dimensions; axis++) rowHash = (rowHash + hash(steps[start + axis])) | 0;
    for (let axis = 0; axis < dimensions; axis++) axisHashes[axis] += hash(rowHash + steps[start + axis]);
    groupHashes[groupOf[point]] += hash(rowHash);
  }
  return { axisHashes, groupHashes };
}

/** The indicators of categories stay behind the numeric features. */
function sortAxes({ points, features }: GroupedPoints, hashes: Int32Array): number[] {
  const isIndicator = (axis: number): boolean => axis >= (points.firstUnscaled ?? Infinity);
  return [...features.keys()].sort(
    (first, second) =>
      +isIndicator(first) - +isIndicator(second) ||
      hashes[first] - hashes[second] ||
      ascending(labelKey(features[first]), labelKey(features[second])),
  );
}

/** The dataset has ordered its groups by their counts. This reorders only those that are equally common. */
function sortGroups({ grouping: { names }, counts }: GroupedPoints, hashes: Int32Array): number[] {
  return [...names.keys()].sort(
    (first, second) =>
      counts.indexOf(counts[first]) - counts.indexOf(counts[second]) ||
      hashes[first] - hashes[second] ||
      ascending(labelKey(names[first]), labelKey(names[second])),
  );
}

function sortPoints(dataset: GroupedPoints, steps: Int32Array, axisOrder: number[], groupOrder: number[]): Int32Array {
  const { count, dimensions } = dataset.points;
  const groupPlaces = placesIn(groupOrder);
  const keys = new Float64Array(count).map((_, point) => {
    let rowHash = hash(groupPlaces[dataset.grouping.groupOf[point]]);
    for (const axis of axisOrder) rowHash = hash(rowHash + steps[point * dimensions + axis]);
    return (rowHash >>> 0) * MOST_POINTS + point;
  });
  keys.sort();
  const order = new Int32Array(count).map((_, place) => keys[place] % MOST_POINTS);
  const compare = comparisonOfPoints(dataset, axisOrder, groupPlaces);
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && keys[end] - order[end] === keys[start] - order[start]) end++;
    if (end - start > 1) order.set(Array.from(order.subarray(start, end)).sort(compare), start);
  }
  return order;
}

/** Compares two points in full. True classes have no say, because they must not change the tree. */
function comparisonOfPoints(
  { points: { dimensions, coordinates }, grouping: { groupOf }, crossed = [], ids, keptRows }: GroupedPoints,
  axisOrder: number[],
  groupPlaces: number[],
): (first: number, second: number) => number {
  return (first, second) => {
    let gap = groupPlaces[groupOf[first]] - groupPlaces[groupOf[second]];
    for (const axis of axisOrder)
      gap ||= coordinates[first * dimensions + axis] - coordinates[second * dimensions + axis];
    // Two rows of a pool count as one group, but may have different labels.
    for (const { groupOf: values, names } of crossed) gap ||= ascending(names[values[first]], names[values[second]]);
    return gap || (ids ? ascending(ids[keptRows[first]], ids[keptRows[second]]) : 0);
  };
}
