// A page shows many cuts of one tree. The points that none of those cuts parts make one *block*, so that every cluster
// of every cut is a set of blocks, and can be summed up without another pass over the points.
import { greatest, groups, range, sort } from "d3-array";
import { countLabels, indexKeys, largestOf, totalOf } from "../../base/arrays.js";
import { cutLabels } from "../../trees/cut.js";
import { pruneTree } from "../../trees/prune.js";
import type { Cutter } from "../cuts.js";
import { FEWEST_DESCRIBED } from "./data.js";

export interface Blocks {
  blockOf: Int32Array;
  sizes: number[];
  /** For each cut, from the coarsest, each block's cluster. */
  labels: number[][];
}

export function blocksOfLabels(labels: Int32Array, clusters: number): Blocks {
  return { blockOf: labels, sizes: countLabels(labels, clusters), labels: [range(clusters)] };
}

/** The numbers of clusters must be in ascending order. */
export function blocksOfTree(cutter: Cutter, offered: number[]): Blocks {
  // A cut refines those before it, unless small branches have moved between clusters.
  const isNested = cutter.minSize === 1;
  const cuts = (isNested ? offered.slice(-1) : offered).map((clusters) => cutter.labels(clusters));
  const blockOf = cuts.reduce(
    (soFar, cut) => indexKeys(Array.from(cut, (label, point) => soFar[point] * cut.length + label)).indices,
  );
  const firsts: number[] = [];
  for (let point = 0; point < blockOf.length; point++) firsts[blockOf[point]] ??= point;
  const top = isNested && pruneTree(cutter.tree, firsts).tree;
  const labels = offered.map((clusters, at) =>
    top ? Array.from(cutLabels(top, clusters)) : firsts.map((point) => cuts[at][point]),
  );
  return { blockOf, sizes: countLabels(blockOf, firsts.length), labels };
}

/** Lists the blocks of each cluster, given each block's. */
export function blocksByCluster(labels: number[]): number[][] {
  const lists = Array.from({ length: largestOf(labels) + 1 }, (): number[] => []);
  for (const [block, label] of labels.entries()) lists[label].push(block);
  return lists;
}

/**
 * Returns, for each cut, the cluster in whose figures each block counts. That is its own, unless this would let a reader
 * isolate a few rows. Each cut splits the *parts* that the cut before it left, but a piece with too few rows stays with
 * the next smallest one. A part then counts for the cluster that has most of it. Every figure is so of whole parts of
 * the last cut, and so is every sum and difference of figures. `rows` has the rows that count in each block.
 */
export function countedWith({ labels }: Blocks, rows: number[]): number[][] {
  const rowsIn = (blocks: number[]): number => totalOf(blocks.map((block) => rows[block]));
  let parts = [range(rows.length)];
  return labels.map((labelOf) => {
    const piecesOf = (part: number[]): number[][] => groups(part, (block) => labelOf[block]).map(([, piece]) => piece);
    parts = parts.flatMap((part) => {
      const made: number[][] = [[]];
      for (const piece of sort(piecesOf(part), rowsIn)) {
        const last = made[made.length - 1];
        if (rowsIn(last) < FEWEST_DESCRIBED) made[made.length - 1] = last.concat(piece);
        else made.push(piece);
      }
      const isShort = made.length > 1 && rowsIn(made[made.length - 1]) < FEWEST_DESCRIBED;
      return isShort ? [...made.slice(0, -2), made.slice(-2).flat()] : made;
    });
    const owners = [...labelOf];
    for (const part of parts) {
      const [largest] = greatest(piecesOf(part), rowsIn) as number[];
      for (const block of part) owners[block] = labelOf[largest];
    }
    return owners;
  });
}

/** Numbers the colours of each cut's clusters. A cluster's largest part in the next cut keeps its colour. */
export function colorsOf({ labels, sizes }: Blocks): number[][] {
  let [earlier, used] = [[] as { blocks: number[]; color: number }[], 0];
  const rowsIn = (blocks: number[]): number => totalOf(blocks.map((block) => sizes[block]));
  return labels.map((labelOf) => {
    const inherited = new Map<number, number>();
    for (const { blocks, color } of sort(earlier, (cluster) => rowsIn(cluster.blocks))) {
      const pieces = groups(blocks, (block) => labelOf[block]);
      inherited.set((greatest(pieces, ([, piece]) => rowsIn(piece)) as [number, number[]])[0], color);
    }
    earlier = blocksByCluster(labelOf).map((blocks, label) => ({ blocks, color: inherited.get(label) ?? used++ }));
    return earlier.map(({ color }) => color);
  });
}
