// Sums up each cut of one tree, or one flat clustering, for the page.
import { range, sort } from "d3-array";
import { distinct, totalOf } from "../../base/arrays.js";
import { plural } from "../../base/words.js";
import type { Dataset } from "../../datasets/dataset.js";
import { Bounds } from "../../fairlets/bounds.js";
import type { Constraint } from "../../fairlets/constraint.js";
import type { Points } from "../../geometry/points.js";
import { coresOf } from "../../trees/sized-cut.js";
import { attributeShares } from "../attribute-shares.js";
import type { Labelling } from "../audit/audit.js";
import { ariOf } from "../class-scores.js";
import { type Cut, Cutter } from "../cuts.js";
import { type Blocks, blocksByCluster, blocksOfLabels, blocksOfTree, colorsOf, countedWith } from "./blocks.js";
import {
  type CutOutline,
  type CutWords,
  type Description,
  type ExactFigures,
  FEWEST_DESCRIBED,
  type OutlineRows,
} from "./data.js";
import type { Masked } from "./isolated.js";
import { spreadsIn } from "./spread.js";
import { describerOf, sumsByBlock } from "./traits.js";

const MOST_LISTED = 100;

/** A cut with its figures, which has no words yet. */
export interface MeasuredCut extends Omit<Cut, "labels">, Pick<ExactFigures, "groupDistances"> {
  outline: Omit<CutOutline, keyof CutWords | "explained">;
  /** This is the explained variance of the clusters as their descriptions count them. The exact one could give a row away. */
  countedExplained: number;
  nameOf(label: number): string;
}

export interface MeasuredOutline {
  cuts: MeasuredCut[];
  rows: Omit<OutlineRows, "exact">;
  /** From this many clusters on, the explained variance could give away what the descriptions leave out. */
  revealingFrom: number;
}

export interface Setting {
  dataset: Dataset;
  /** As scaled. */
  points: Points;
  constraint: Constraint;
  /** The descriptions are of this dataset. */
  masked: Masked;
}

/** A tree gets those of the `offered` cuts that it has. */
export function measureOutline(given: Cutter | Labelling, offered: number[], setting: Setting): MeasuredOutline {
  const { dataset, points, constraint, masked } = setting;
  const { grouping, keptRows } = dataset;
  const [cutter, names] = given instanceof Cutter ? [given] : [undefined, given.names];
  const blocks =
    given instanceof Cutter
      ? blocksOfTree(
          given,
          offered.filter((clusters) => clusters <= given.most),
        )
      : blocksOfLabels(given.labels, given.names.length);
  const { blockOf, sizes: blockSizes } = blocks;
  const blockCounts = blockSizes.map(() => grouping.names.map(() => 0));
  for (let point = 0; point < blockOf.length; point++) blockCounts[blockOf[point]][grouping.groupOf[point]]++;
  const [bounds, colors, owners] = [
    new Bounds(constraint, dataset.counts),
    colorsOf(blocks),
    countedWith(blocks, blockSizes),
  ];
  const [spreadOf, blockSums] = [spreadsIn(points, grouping, blocks), sumsByBlock(dataset, blocks)];
  const describedSums = masked.dataset === dataset ? blockSums : sumsByBlock(masked.dataset, blocks);
  const describer = dataset.features.length > 0 ? describerOf(masked.dataset, blocks, describedSums) : undefined;
  const totalSquares = spreadOf(range(blockSizes.length)).squares;
  const explainedBy = (sets: number[][]): number =>
    totalSquares > 0 ? 1 - totalOf(sets.map((set) => spreadOf(set).squares)) / totalSquares : 0;
  const areNumbered = names?.every((name) => /^-?\d+$/.test(name) && Math.abs(Number(name)) <= names.length);
  const typical: number[][][] = [];

  const cuts = blocks.labels.map((labelOf, cut): MeasuredCut => {
    const [sets, counted] = [blocksByCluster(labelOf), blocksByCluster(owners[cut])];
    const clusters = sets.length;
    const groupCounts = sets.map((set) =>
      grouping.names.map((_, group) => totalOf(set.map((block) => blockCounts[block][group]))),
    );
    const [sizes, isFair, spreads] = [
      groupCounts.map(totalOf),
      groupCounts.map((counts) => bounds.holds(counts)),
      sets.map(spreadOf),
    ];
    // The label of a few rows is a cell of theirs, and could be a name or an age.
    const nameOf = (label: number): string =>
      !names ? String(label) : sizes[label] >= FEWEST_DESCRIBED || areNumbered ? names[label] : `#${label}`;

    const describe = (label: number, traits: Description["traits"]): Description => {
      const owner = owners[cut][sets[label][0]];
      if (points.count < FEWEST_DESCRIBED) return { traits, remark: "It has too few rows to describe." };
      if (!counted[label]?.length)
        return { traits: [], remark: `It has too few rows to describe, and counts with cluster ${nameOf(owner)}.` };
      const rowsIn = (set: number[]): string => plural(totalOf(set.map((block) => blockSizes[block])), "row");
      const others = counted[label].filter((block) => labelOf[block] !== label);
      const lost = sets[label].filter((block) => owners[cut][block] !== label);
      const whose = distinct(others.map((block) => nameOf(labelOf[block])));
      const changes = [
        ...(others.length > 0
          ? [`with ${rowsIn(others)} of ${whose.length > 1 ? "other clusters" : `cluster ${whose}`}`]
          : []),
        ...(lost.length > 0 ? [`without ${rowsIn(lost)} of its own`] : []),
      ];
      if (traits.length === 0)
        return { traits, remark: "No column sets it apart, among those that would give no row away." };
      return { traits, remark: changes.length > 0 ? `Counted ${changes.join(", and ")}:` : undefined };
    };
    const drawn = cutter && clusters <= MOST_LISTED ? orderOfTree(cutter, blocks, cut) : undefined;
    const byNeed = (): number[] =>
      sort(
        range(clusters),
        (label) => isFair[label],
        (label) => -sizes[label],
      );
    const order = drawn?.order ?? (clusters > MOST_LISTED ? byNeed().slice(0, MOST_LISTED) : range(clusters));
    typical.push(order.map((label) => spreads[label].typical.map((point) => keptRows[point])));

    const distances = spreads.map((spread) => spread.distances);
    const meanDistanceOf = (count: number, group: number): number | null =>
      count < FEWEST_DESCRIBED ? null : Number((totalOf(distances.map((each) => each[group])) / count).toPrecision(3));
    const labels = dataset.classes || dataset.crossed ? blockOf.map((block) => labelOf[block]) : undefined;
    return {
      ...{ clusters, sizes, groupCounts, nameOf },
      explained: explainedBy(sets),
      countedExplained: explainedBy(counted),
      groupDistances: describer ? dataset.counts.map(meanDistanceOf) : undefined,
      ari: labels && ariOf(dataset, labels, clusters),
      attributes: labels ? attributeShares(dataset, constraint, { labels, clusters }) : [],
      outline: {
        clusters,
        unfair: isFair.filter((each) => !each).length,
        gaps: drawn?.gaps,
        listed: order.map((label) => ({
          ...{ label, name: nameOf(label), size: sizes[label], counts: groupCounts[label], color: colors[cut][label] },
          description: describer ? describe(label, describer.traitsOf(cut, label)) : undefined,
        })),
      },
    };
  });

  const ofRows = new Array<number>(keptRows.length + dataset.rowsDropped).fill(-1);
  for (let point = 0; point < keptRows.length; point++) ofRows[keptRows[point]] = blockOf[point];
  const { sums, filled } = blockSums;
  const revealing = cuts.find((_, cut) => masked.columns.length > 0 || describer?.hidesColumn(cut));
  return {
    cuts,
    revealingFrom: revealing?.clusters ?? Infinity,
    rows: { blocks: ofRows, labels: blocks.labels, names, sums, filled, typical },
  };
}

/** Returns the labels of a cut from the top of its drawing down, and the splits between them. */
function orderOfTree(cutter: Cutter, { blockOf, labels }: Blocks, cut: number): { order: number[]; gaps: number[] } {
  const { leafCount, left } = cutter.tree;
  const { cores, gaps } = coresOf(cutter.tree, cutter.splitsOf(new Set(labels[cut]).size));
  const order = cores.map((core) => {
    let node = core;
    while (node >= leafCount) node = left[node - leafCount];
    return labels[cut][blockOf[node]];
  });
  return { order, gaps };
}
