// Assembles a whole tree from two layers: a subtree inside each fairlet, and the merges above the fairlets. The merges
// inside come first and have the height 0. Those above follow in order of height, so a cut never splits a fairlet.
import { membersOf, type Partition, setSizes, singletons } from "../base/partition.js";
import { distanceAt, type Proximity } from "../geometry/distances.js";
import { type Points, selectPoints } from "../geometry/points.js";
import { averageMerges } from "./linkage/average.js";
import type { ChainOptions } from "./linkage/chain.js";
import { LARGEST_SMALL, type Linkage, SmallLinkage } from "./linkage/small.js";
import { wardMerges } from "./linkage/ward.js";
import { type Merges, orderByHeight } from "./merges.js";
import type { Tree } from "./tree.js";

/** The points of a fairlet either get a subtree by linkage, or are all children of one flat cluster. */
export const INSIDES = ["linkage", "flat"] as const;
export type Inside = (typeof INSIDES)[number];

/** The relative step by which a merge is raised above its child. It exceeds rounding error, and is too small to see. */
const HEIGHT_STEP = 1e-10;

/** A tree that has, for each merge, the proximity summed over the pairs that it joins. Any score follows from those. */
export interface SummedTree {
  readonly tree: Tree;
  readonly proximity: Proximity;
  readonly sums: Float64Array;
  /** Is set if building the tree moved points between the fairlets that it was given. */
  readonly movedFairlets?: Partition;
}

export function plainTree(points: Points, proximity: Proximity, options?: ChainOptions): SummedTree {
  return linkedTree(points, singletons(points.count), proximity, "linkage", options);
}

/** Builds average linkage inside each fairlet, and weighted average linkage over the fairlets. */
export function linkedTree(
  points: Points,
  fairlets: Partition,
  proximity: Proximity,
  inside: Inside,
  options?: ChainOptions,
): SummedTree {
  return assembleTree(points, fairlets, proximity, inside, averageMerges(points, fairlets, proximity, options));
}

/** Puts `above`, a tree over the fairlets, on top of a subtree for each fairlet. */
export function assembleTree(
  points: Points,
  fairlets: Partition,
  proximity: Proximity,
  inside: Inside,
  above: Merges,
): SummedTree {
  const heights = heightsOf(points, above, fairlets, proximity);
  const { tree, sums } = stackTree(fairlets, inside, insideLinker(points, proximity), above, heights);
  // A spread here would give every result a new hidden class in Node 20, and its readers would lose their compiled code.
  return { tree, proximity, sums };
}

/** Returns a function that builds the subtree of one fairlet. Its result is valid only until the next call. */
export function insideLinker(points: Points, linkage: Linkage): (members: Int32Array) => Merges {
  const small = new SmallLinkage(points, linkage);
  return (members) => {
    if (members.length <= LARGEST_SMALL) return small.link(members);
    const [own, each] = [selectPoints(points, members), singletons(members.length)];
    return linkage === "ward" ? wardMerges(own, each) : averageMerges(own, each, linkage);
  };
}

/** Does the work of `assembleTree`. `heights` are those of the merges `above`, and none may be below a child's. */
export function stackTree(
  fairlets: Partition,
  inside: Inside,
  linkInside: (members: Int32Array) => Merges,
  above: Merges,
  heights: Float64Array,
): Omit<SummedTree, "proximity"> {
  const leafCount = fairlets.members.length;
  const left = new Int32Array(leafCount - 1);
  const right = new Int32Array(leafCount - 1);
  const size = new Int32Array(leafCount - 1);
  const height = new Float64Array(leafCount - 1);
  const sums = new Float64Array(leafCount - 1);
  let made = 0;
  const sizeOf = (node: number): number => (node < leafCount ? 1 : size[node - leafCount]);
  const add = (first: number, second: number, sum: number): number => {
    left[made] = Math.min(first, second);
    right[made] = Math.max(first, second);
    size[made] = sizeOf(first) + sizeOf(second);
    sums[made] = sum;
    return leafCount + made++;
  };

  const { count, offsets, members } = fairlets;
  const nodeOf = new Int32Array(2 * count - 1);
  for (let fairlet = 0; fairlet < count; fairlet++) {
    const start = offsets[fairlet];
    const length = offsets[fairlet + 1] - start;
    nodeOf[fairlet] = members[start];
    if (length === 1) continue;
    const merges = linkInside(membersOf(fairlets, fairlet));
    const shift = leafCount + made - length;
    const globalNode = (local: number): number => (local < length ? members[start + local] : local + shift);
    for (let merge = 0; merge < length - 1; merge++) {
      nodeOf[fairlet] = add(globalNode(merges.left[merge]), globalNode(merges.right[merge]), merges.sum[merge]);
    }
  }

  const insideMerges = made;
  for (const merge of orderByHeight(heights)) {
    height[made] = heights[merge];
    nodeOf[count + merge] = add(nodeOf[above.left[merge]], nodeOf[above.right[merge]], above.sum[merge]);
  }
  return { tree: { leafCount, left, right, height, size, insideMerges, flat: inside === "flat" }, sums };
}

/** A merge's height is its mean distance, or the distance that has its mean similarity, but at least its children's. */
function heightsOf(
  points: Points,
  { left, right, sum }: Merges,
  fairlets: Partition,
  proximity: Proximity,
): Float64Array {
  const sizes = new Float64Array(2 * fairlets.count - 1);
  sizes.set(setSizes(fairlets));
  const heights = new Float64Array(sizes.length);
  for (let merge = 0; merge < sum.length; merge++) {
    const mean = sum[merge] / (sizes[left[merge]] * sizes[right[merge]]);
    const own = proximity === "distance" ? mean : distanceAt(points, mean);
    sizes[fairlets.count + merge] = sizes[left[merge]] + sizes[right[merge]];
    const below = Math.max(heights[left[merge]], heights[right[merge]]);
    // SciPy cuts by height, and could not cut between a merge and a child that it tied with.
    heights[fairlets.count + merge] =
      own < below * (1 - HEIGHT_STEP) ? below * (1 + HEIGHT_STEP) : Math.max(own, below);
  }
  return heights.subarray(fairlets.count);
}
