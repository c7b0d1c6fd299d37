// Refines a tree over fairlets from the top down, a window at a time. A *window* is the top of a subtree, down to a
// bounded number of nodes, called its *tips*. Only triples of points in three different tips depend on how the window
// is arranged. So regrafting inside it (`regraft.ts`) needs just the sums between its tips, and improves the whole
// tree's score by what it gains. Fairlets stay whole, so the tree stays fair. Each pair of points is measured at most
// once.

import { totalOf } from "../../base/arrays.js";
import { membersOf, type Partition, setSizes } from "../../base/partition.js";
import { phase } from "../../base/progress.js";
import type { Sharing } from "../../base/threads.js";
import type { Proximity } from "../../geometry/distances.js";
import { type Points, selectPoints } from "../../geometry/points.js";
import { LargeSums } from "../../kernel/large-sums.js";
import { withKernel } from "../../kernel/workspace.js";
import { createMerges, type Merges } from "../merges.js";
import { type Links, leavesBelow, linksOf, mergesOf } from "./links.js";
import { Regrafter } from "./regraft.js";

/** The most tips in a window. A window of this size takes 64 MB. */
export const LARGEST_WINDOW = 2_048;
const SMALLEST_WINDOW = 512;
/** A window has one tip for this many points. Regrafting and linkage are both quadratic, so their ratio stays fixed. */
const POINTS_PER_TIP = 24;

export interface RegraftOptions extends Sharing {
  mostTips?: number;
}

/** Both lists hold nodes of the whole tree. `forks` has children before parents. */
interface Window {
  tips: number[];
  forks: number[];
}

/** Returns the most tips in a window, for this many points. A small sample is one window, and takes under a second. */
export function mostTipsFor(count: number): number {
  if (count <= LARGEST_WINDOW) return count;
  return Math.min(LARGEST_WINDOW, Math.max(SMALLEST_WINDOW, Math.floor(count / POINTS_PER_TIP)));
}

/** Returns the refined merges, with their sums. The sums of `start` are not read. */
export function refineMerges(
  points: Points,
  fairlets: Partition,
  proximity: Proximity,
  start: Merges,
  { mostTips = mostTipsFor(points.count), threads, onProgress }: RegraftOptions = {},
): Merges {
  const links = linksOf(start, setSizes(fairlets));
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
    const affinities = affinitiesOf(selectPoints(points, members), sizes, proximity, sharing);
    const regrafter = new Regrafter(mergesIn(links, window), sizes, affinities);
    regrafter.settle();
    rearrange(links, window, regrafter.merges(), proximity);
    tops.push(...tips);
  }
  return mergesOf(links);
}

/** Grows a window from `top`, by splitting its largest tip until there are `mostTips`, or all are fairlets. */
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

/** Returns the window as a tree over its tips, without sums. */
function mergesIn({ left, right }: Links, { tips, forks }: Window): Merges {
  const numbers = new Map([...tips, ...forks].map((node, number) => [node, number]));
  const merges = createMerges(tips.length);
  forks.forEach((fork, merge) => {
    merges.left[merge] = numbers.get(left[fork]) as number;
    merges.right[merge] = numbers.get(right[fork]) as number;
  });
  return merges;
}

/** Writes the window's new merges into the whole tree. */
function rearrange(
  { left, right, size, sum }: Links,
  { tips, forks }: Window,
  merges: Merges,
  proximity: Proximity,
): void {
  const nodes = [...tips, ...forks];
  forks.forEach((fork, merge) => {
    left[fork] = nodes[merges.left[merge]];
    right[fork] = nodes[merges.right[merge]];
    size[fork] = size[left[fork]] + size[right[fork]];
    sum[fork] = proximity === "distance" ? 0 - merges.sum[merge] : merges.sum[merge];
  });
}

/** Returns the affinity (s, or −d) summed between each two runs of the points. The runs have these sizes. */
function affinitiesOf(
  points: Points,
  sizes: number[],
  proximity: Proximity,
  { threads, onProgress }: Sharing,
): Float64Array[] {
  const rows = sizes.map(() => new Float64Array(sizes.length));
  withKernel(
    points,
    proximity,
    LargeSums.bytesNeeded(points.count),
    (workspace) => {
      const large = new LargeSums(workspace, points.count);
      workspace.team.showProgress(pairsBetween(sizes), onProgress);
      for (let run = 1, start = sizes[0]; run < sizes.length; start += sizes[run++]) {
        const sums = large.byPoint(0, start, start, sizes[run]);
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
