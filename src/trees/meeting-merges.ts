// Finds the merge that joins two leaves, which is their lowest common ancestor, in constant time. Put the leaves in the
// order in which the tree is drawn. Each merge then bridges one gap between neighbours, and two leaves meet at the last
// merge among the gaps between them. That is a range maximum query, which is answered from blocks of leaves and a
// sparse table over the blocks (Bender and Farach-Colton, 2000).
import { largestOf } from "../base/arrays.js";
import { leafOrder, startsInLeafOrder, type Tree } from "./tree.js";

const BLOCK = 64;

export function meetingMerges(tree: Tree): (first: number, second: number) => number {
  const { leafCount, right } = tree;
  const starts = startsInLeafOrder(tree);
  const bridges = new Int32Array(leafCount);
  for (let merge = 0; merge < leafCount - 1; merge++) bridges[starts[right[merge]] - 1] = merge;
  // Each leaf has three cells: its position, the last merge from there to its block's end, and the last from the
  // block's start to there. `spans[k][b]` is the last merge in the 2ᵏ blocks from block b.
  const order = leafOrder(tree, starts);
  const leaves = new Int32Array(3 * leafCount);
  const spans = [new Int32Array(Math.ceil(leafCount / BLOCK))];
  for (let start = 0; start < leafCount; start += BLOCK) {
    const end = Math.min(leafCount, start + BLOCK);
    for (let at = start, last = 0; at < end; last = Math.max(last, bridges[at++])) leaves[3 * order[at] + 2] = last;
    for (let at = end - 1, last = 0; at >= start; at--) {
      last = Math.max(last, bridges[at]);
      leaves[3 * order[at]] = at;
      leaves[3 * order[at] + 1] = spans[0][start / BLOCK] = last;
    }
  }
  for (let half = 1; half < spans[0].length; half *= 2)
    spans.push(spans[spans.length - 1].map((last, block, shorter) => Math.max(last, shorter[block + half] ?? 0)));

  return (first, second) => {
    const low = 3 * (leaves[3 * first] < leaves[3 * second] ? first : second);
    const high = 3 * (first + second) - low;
    const after = Math.floor(leaves[low] / BLOCK) + 1;
    const end = Math.floor(leaves[high] / BLOCK);
    if (after > end) return largestOf(bridges.subarray(leaves[low], leaves[high]));
    const level = 31 - Math.clz32(end - after);
    const between = level < 0 ? 0 : Math.max(spans[level][after], spans[level][end - (1 << level)]);
    return Math.max(leaves[low + 1], between, leaves[high + 2]);
  };
}
