// Finds fairlets with a quadtree (Backurs, Indyk, Onak, Schieber, Vakilian and Wagner, ICML 2019), for two groups. A
// randomly shifted grid is halved on every axis, again and again. Each box keeps a *surplus* of as few points as will
// leave its children balanced, and cuts that surplus into fairlets. The surplus is balanced too, so every fairlet is fair.
// Each level of the grid takes linear time.
import { largestOf } from "../../base/arrays.js";
import { partitionByLabel } from "../../base/partition.js";
import { createRandom, randomFraction } from "../../base/random.js";
import { type Points, summarizeAxes } from "../../geometry/points.js";
import type { SearchMethod } from "../method.js";
import { balanceFor, unsearched } from "../steps.js";

/** A set's points of each of the two groups. */
type Pair = [number[], number[]];
/** The balance p:q, with the smaller number first. */
type Balance = [few: number, many: number];

interface GridBox {
  members: Pair;
  corner: number[];
  depth: number;
}

const SETTING = "search: quadtree";
/** A box is not halved further once its longest side is at most this long. */
const SMALLEST_SIDE = 1e-4;

export const quadtreeSearch: SearchMethod<"quadtree"> = {
  name: "quadtree",
  title: "the quadtree",
  version: 1,
  promisesFairness: true,
  ignoresObjective: true,
  takesOnlyCap: true,
  needsCoordinates: true,
  requireFeasible: (counts, { constraint }) => void balanceFor(SETTING, counts.length, constraint),
  seconds: ({ size }) => 1e-5 * size,
  find({ points, grouping, constraint, seed }) {
    const balance = balanceFor(SETTING, 2, constraint);
    const random = createRandom("quadtree", seed);
    const axes = summarizeAxes(points);
    const sides = axes.map(({ range }) => 2 * range);
    const longest = largestOf(sides);
    const members: Pair = [[], []];
    for (const [point, group] of grouping.groupOf.entries()) members[group].push(point);
    const corner = axes.map(({ lowest, range }) => lowest - range * randomFraction(random));
    const labels = new Int32Array(points.count);
    let fairlets = 0;
    for (const pending: GridBox[] = [{ members, corner, depth: 0 }]; pending.length > 0; ) {
      const box = pending.pop() as GridBox;
      const children = longest / 2 ** box.depth > SMALLEST_SIDE ? childrenOf(points, box, sides) : undefined;
      const surplus = children
        ? drawSurplus(
            children.map((child) => child.members),
            balance,
          )
        : box.members;
      for (const fairlet of cutSurplus(surplus, balance)) {
        for (const point of fairlet) labels[point] = fairlets;
        fairlets++;
      }
      for (const child of children ?? []) if (child.members[0].length > 0) pending.push(child);
    }
    return unsearched(partitionByLabel(labels, fairlets));
  },
};

function childrenOf(
  { coordinates, dimensions }: Points,
  { members, corner, depth }: GridBox,
  sides: number[],
): GridBox[] {
  const middle = corner.map((low, axis) => low + sides[axis] / 2 ** (depth + 1));
  const children = new Map<string, GridBox>();
  members.forEach((ofGroup, group) => {
    for (const point of ofGroup) {
      let key = "";
      for (let axis = 0; axis < dimensions; axis++)
        key += coordinates[point * dimensions + axis] > middle[axis] ? "1" : "0";
      const child = children.get(key) ?? {
        members: [[], []],
        corner: corner.map((low, axis) => (key[axis] === "1" ? middle[axis] : low)),
        depth: depth + 1,
      };
      children.set(key, child);
      child.members[group].push(point);
    }
  });
  return [...children.values()];
}

function majorityOf([first, second]: Pair): number {
  return first.length >= second.length ? 0 : 1;
}

/** Takes points out of the children, so that each of them, and the surplus, is balanced or empty. */
function drawSurplus(children: Pair[], [few, many]: Balance): Pair {
  const surplus: Pair = [[], []];
  const take = (child: Pair, group: number, count: number): void => {
    for (let taken = 0; taken < count; taken++) surplus[group].push(child[group].pop() as number);
  };
  for (const child of children) {
    const major = majorityOf(child);
    take(child, major, child[major].length - Math.floor((child[1 - major].length * many) / few));
  }
  const major = majorityOf(surplus);
  const minor = 1 - major;
  const spare = (set: Pair): number => set[minor].length - Math.ceil((set[major].length * few) / many);
  for (const child of children) take(child, minor, Math.min(-spare(surplus), spare(child)));
  for (const child of children) {
    if (spare(surplus) >= 0) break;
    const full = Math.floor(child[major].length / many);
    take(child, major, child[major].length - full * many);
    take(child, minor, child[minor].length - full * few);
  }
  return surplus;
}

/** Cuts a balanced surplus into fairlets of at most p + q points. */
function* cutSurplus(surplus: Pair, [few, many]: Balance): Generator<number[]> {
  const [major, minor] = [surplus[majorityOf(surplus)].toReversed(), surplus[1 - majorityOf(surplus)].toReversed()];
  const next = (ofMinor: number, ofMajor: number): number[] => minor.splice(-ofMinor).concat(major.splice(-ofMajor));
  while (major.length - minor.length >= many - few && minor.length >= few) yield next(few, many);
  if (minor.length > 0 && major.length + minor.length <= few + many) yield next(minor.length, major.length);
  if (major.length > minor.length) yield next(few, few + major.length - minor.length);
  while (minor.length > 0) yield next(1, 1);
}
