// Refines a tree over fairlets from the top down, a window at a time. A window is the top of a subtree, down to a
// bounded number of tips. Only triples in three different tips depend on its shape, so regrafting inside it needs just
// the sums between its tips, and raises the whole tree's score by what it gains. Fairlets stay whole.

import { type Groups, groupSizes, indicesBelow, membersOf, totalOf } from "../../base/groups.js";
import { phase } from "../../base/progress.js";
import type { Sharing } from "../../base/threads.js";
import type { Measure } from "../../geometry/distances.js";
import { type Points, selectPoints } from "../../geometry/points.js";
import { LargeSums } from "../../kernel/large-sums.js";
import { withKernel } from "../../kernel/workspace.js";

import { createMerges, type Merges } from "../merges.js";
import { type Links, leavesBelow, linksOf, mergesOf } from "./links.js";
import { Regrafter } from "./regraft.js";

/** A window of so many tips takes 64 MB. */
export const LARGEST_WINDOW = 2_048;
const SMALLEST_WINDOW = 512;
/** Regrafting and linkage are both quadratic, so with this many points for each tip it takes a fixed share of the time. */
const POINTS_PER_TIP = 24;

export interface RegraftOptions extends Pick<Sharing, "threads" | "onProgress"> {
  mostTips?: number;
}

/** Nodes of the whole tree. `forks` has children before parents. */
interface Window {
  tips: number[];
  forks: number[];
}

/** A small sample is one window, since even that takes under a second. */
export function mostTipsFor(count: number): number {
  if (count <= LARGEST_WINDOW) return count;
  return Math.min(LARGEST_WINDOW, Math.max(SMALLEST_WINDOW, Math.floor(count / POINTS_PER_TIP)));
}

/** The sums of `start` are not read. */
export function refineMerges(
  points: Points,
  fairlets: Groups,
  measure: Measure,
  start: Merges,
  { mostTips = mostTipsFor(points.count), threads, onProgress }: RegraftOptions = {},
): Merges {
  const links = linksOf(start, groupSizes(fairlets));
  let shareDone = 0;
  for (const tops = [links.root]; tops.length > 0; ) {
    const window = windowBelow(links, tops.pop() as number, mostTips);
    const { tips } = window;
    if (tips.length < 2) continue;
    const members = tips.flatMap((tip) => leavesBelow(links, tip).flatMap((leaf) => [...membersOf(fairlets, leaf)]));
    const sizes = tips.map((tip) => links.size[tip]);
    const before = shareDone;
    shareDone += pairsBetween(sizes) / (points.count ** 2 / 2);
    const sharing = { threads, onProgress: phase(onProgress, before, shareDone) };
    const affinities = affinitiesOf(selectPoints(points, members), sizes, measure, sharing);
    const regrafter = new Regrafter(shapeOf(links, window), sizes, affinities);
    regrafter.settle();
    reshape(links, window, regrafter.merges(), measure);
    tops.push(...tips);
  }
  return mergesOf(links);
}

/** Splits the largest tip until there are enough. */
function windowBelow({ leafCount, left, right, size }: Links, top: number, mostTips: number): Window {
  const tips = [top];
  const forks: number[] = [];
  while (tips.length < mostTips) {
    let largest = -1;
    for (let at = 0; at < tips.length; at++) {
      if (tips[at] >= leafCount && (largest < 0 || size[tips[at]] > size[tips[largest]])) largest = at;
    }
    if (largest < 0) break;
    const fork = tips[largest];
    forks.push(fork);
    tips.splice(largest, 1, left[fork], right[fork]);
  }
  return { tips, forks: forks.reverse() };
}

/** The window as a tree over its tips, without sums. */
function shapeOf({ left, right }: Links, { tips, forks }: Window): Merges {
  const numbers = new Map([...tips, ...forks].map((node, number) => [node, number]));
  const shape = createMerges(tips.length);
  forks.forEach((fork, merge) => {
    shape.left[merge] = numbers.get(left[fork]) as number;
    shape.right[merge] = numbers.get(right[fork]) as number;
  });
  return shape;
}

function reshape({ left, right, size, sum }: Links, { tips, forks }: Window, shape: Merges, measure: Measure): void {
  const nodes = [...tips, ...forks];
  forks.forEach((fork, merge) => {
    left[fork] = nodes[shape.left[merge]];
    right[fork] = nodes[shape.right[merge]];
    size[fork] = size[left[fork]] + size[right[fork]];
    sum[fork] = measure === "distance" ? 0 - shape.sum[merge] : shape.sum[merge];
  });
}

/** s, or −d, summed between any two runs of the points, which have these sizes. */
function affinitiesOf(
  points: Points,
  sizes: number[],
  measure: Measure,
  { threads, onProgress }: Sharing,
): Float64Array[] {
  const rows = sizes.map(() => new Float64Array(sizes.length));
  withKernel(
    points,
    measure,
    LargeSums.bytesNeeded(points.count),
    (workspace) => {
      const large = new LargeSums(workspace, points.count);
      large.list.set(indicesBelow(points.count));
      workspace.threadPool.showProgress(pairsBetween(sizes), onProgress);
      for (let run = 1, start = sizes[0]; run < sizes.length; start += sizes[run++]) {
        const address = large.byPoint(large.list.byteOffset, start, 8 * workspace.paddedDimensions * start, sizes[run]);
        const sums = new Float64Array(large.list.buffer, address, start);
        for (let earlier = 0, point = 0; earlier < run; earlier++) {
          let affinity = 0;
          for (const end = point + sizes[earlier]; point < end; point++) affinity -= sums[point];
          rows[run][earlier] = rows[earlier][run] = affinity;
        }
      }
    },
    threads,
  );
  return rows;
}

function pairsBetween(sizes: number[]): number {
  return (totalOf(sizes) ** 2 - totalOf(sizes.map((size) => size ** 2))) / 2;
}
