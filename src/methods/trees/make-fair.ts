// MakeFair (Knittel, Springer, Dickerson and Hajiaghayi, NeurIPS 2023), as corrected in the 2026 rewrite of its code.
// It repairs a tree of average linkage by similarity, from the top down. A subtree is split into h parts of nearly
// equal size. For each group in turn, the parts are then *folded*: those with a high share of the group are united with
// those with a low share. The results are the node's children, and each is repaired in the same way. A subtree that is
// too small becomes a *star*, whose children are single points. The method takes no constraint, so its tree need not
// meet one. docs/methods.md has its parameters.
import type { Grouping } from "../../fairlets/constraint.js";
import type { Tree } from "../../trees/tree.js";
import { type WideNode, wideTree } from "../../trees/wide.js";
import type { TreeMethod } from "../method.js";
import { noFairlets, plainTreeFor } from "../steps.js";

/** A binary subtree. Subtrees are ordered by size, then by their lowest point. */
interface Subtree {
  size: number;
  lowest: number;
  /** The smaller child comes first. A single point has no children. */
  children?: [Subtree, Subtree];
}

/** A fold unites FOLD parts into one, and a node has CHILDREN children after all its folds. */
const FOLD = 2;
const CHILDREN = 4;
const ROUNDING = 1e-12;

export const makeFair: TreeMethod = {
  name: "make-fair",
  title: "MakeFair",
  version: 1,
  promisesFairness: false,
  seconds: ({ linkageSeconds }) => 3 * linkageSeconds,
  ownSearch: noFairlets,
  build: (task) => ({ tree: repair(plainTreeFor(task, "similarity").tree, task.grouping) }),
};

export function repair(unfair: Tree, { groupOf, names }: Grouping): Tree {
  const foldOrder = [...names.keys()].sort((first, second) => (names[first] < names[second] ? -1 : 1));
  const partCount = CHILDREN * FOLD ** names.length;
  const repairSubtree = (branch: Subtree): WideNode => {
    const parts = splitEvenly(branch, partCount);
    if (!parts) return { points: pointsOf(branch) };
    return { children: foldOrder.reduce((each, group) => fold(each, groupOf, group), parts).map(repairSubtree) };
  };
  return wideTree(repairSubtree(subtreeOf(unfair)), unfair.leafCount);
}

function bySize(first: Subtree, second: Subtree): number {
  return first.size - second.size || first.lowest - second.lowest;
}

function join(first: Subtree, second: Subtree): Subtree {
  return {
    size: first.size + second.size,
    lowest: Math.min(first.lowest, second.lowest),
    children: bySize(first, second) < 0 ? [first, second] : [second, first],
  };
}

function subtreeOf({ leafCount, left, right }: Tree): Subtree {
  const branches: Subtree[] = Array.from({ length: leafCount }, (_, lowest) => ({ size: 1, lowest }));
  for (let merge = 0; merge < leafCount - 1; merge++)
    branches.push(join(branches[left[merge]], branches[right[merge]]));
  return branches[branches.length - 1];
}

function pointsOf(root: Subtree): number[] {
  const points: number[] = [];
  for (const pending = [root]; pending.length > 0; ) {
    const { children, lowest } = pending.pop() as Subtree;
    if (children) pending.push(...children);
    else points.push(lowest);
  }
  return points;
}

/**
 * Splits a subtree into `count` parts of nearly equal size, by moving subtrees from the largest part to the smallest.
 * Returns undefined if that is impossible, and the subtree then becomes a star.
 */
function splitEvenly(root: Subtree, count: number): Subtree[] | undefined {
  const { size, children } = root;
  const slack = 1 / (4 * count);
  const [least, most] = [size * (1 / count - slack) - ROUNDING, size * (1 / count + slack) + ROUNDING];
  const isDivisible = count * Math.ceil(least) <= size && size <= count * Math.floor(most);
  if (!children || size < Math.max(count, 1 / (2 * slack)) || !isDivisible) return undefined;
  const parts = [...children];
  for (;;) {
    parts.sort(bySize);
    const smallest = parts.length < count ? undefined : parts[0];
    const largest = parts[parts.length - 1];
    if (smallest && smallest.size >= least && largest.size <= most) return parts;
    const allowed = Math.min(size / count - (smallest?.size ?? 0), largest.size - size / count) + ROUNDING;
    if (allowed < 1) return undefined;
    const [moved, rest] = cutOut(largest, allowed);
    parts[parts.length - 1] = rest;
    if (smallest) parts[0] = graft(smallest, moved);
    else parts.push(moved);
  }
}

/** Descends through the larger children to the first subtree of at most `allowed` points. Returns it, and the rest. */
function cutOut(root: Subtree, allowed: number): [Subtree, Subtree] {
  const passed: Subtree[] = [];
  let reached = root;
  for (; reached.size > allowed && reached.children; reached = reached.children[1]) passed.push(reached.children[0]);
  return [reached, passed.reduceRight(join)];
}

/** Descends through the smaller children, and attaches `moved` at the first node whose children are both smaller. */
function graft(root: Subtree, moved: Subtree): Subtree {
  const passed: Subtree[] = [];
  let reached = root;
  for (; reached.children && reached.children[1].size >= moved.size; reached = reached.children[0])
    passed.push(reached.children[1]);
  return passed.reduceRight(join, join(reached, moved));
}

/** Unites parts that have a high share of the group with parts that have a low share. */
function fold(parts: Subtree[], groupOf: Int32Array, group: number): Subtree[] {
  const ranked = parts
    .map((part) => ({ part, count: pointsOf(part).filter((point) => groupOf[point] === group).length }))
    .sort((a, b) => b.count * a.part.size - a.count * b.part.size || a.part.lowest - b.part.lowest);
  const width = parts.length / FOLD;
  return Array.from({ length: width }, (_, first) =>
    unite(ranked.filter((_, rank) => rank % width === first).map(({ part }) => part)),
  );
}

function unite(parts: Subtree[]): Subtree {
  let unjoined = parts.flatMap((part) => part.children ?? [part]);
  while (unjoined.length > 1) {
    unjoined = unjoined
      .sort(bySize)
      .flatMap((each, at, all) => (at % 2 === 1 ? [] : all[at + 1] ? join(each, all[at + 1]) : each));
  }
  return unjoined[0];
}
