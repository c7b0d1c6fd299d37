// Says what sets each cluster apart, in the manner of FactoMineR's catdes. Every column is compared with the whole file,
// and the largest differences come first. A difference is in standard deviations. A share's is at most Cohen's h,
// which is on the same scale, so that a rare value does not outrank a common one. Gaps count in no figure.
import { greatest, range, sort } from "d3-array";
import { distinct, totalOf } from "../../base/arrays.js";
import { remembered } from "../../base/remembered.js";
import { formatCount, formatFixed, formatPercent } from "../../base/words.js";
import type { Dataset } from "../../datasets/dataset.js";
import type { Variable } from "../../datasets/encode.js";
import { summarizeAxes } from "../../geometry/points.js";
import { type Blocks, blocksByCluster, countedWith } from "./blocks.js";
import { FEWEST_DESCRIBED, type OutlineRows, type Trait } from "./data.js";
import { shorten } from "./shorten.js";

/** This is what Cohen calls a small effect. A smaller difference is shown only if it is a cluster's largest. */
const LEAST_DIFFERENCE = 0.2;
const MOST_TRAITS = 12;
const LONGEST_NAME = 40;
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });

interface BlockSums extends Pick<OutlineRows, "sums" | "filled"> {
  /** For each block and axis, this counts the rows above the axis's least value. In a category, those rows have the axis's value. */
  raised: number[][];
  /** This likewise counts the rows below the greatest value. */
  lowered: number[][];
  /** This has each axis's standard deviation over all the rows. */
  deviations: number[];
}

function axesOf({ firstAxis, values }: Variable): number[] {
  return range(firstAxis, firstAxis + (values?.length ?? 1));
}

export function sumsByBlock({ points, features, variables, keptRows }: Dataset, { blockOf, sizes }: Blocks): BlockSums {
  const [{ coordinates, count }, width] = [points, features.length];
  const [sums, raised, lowered] = range(3).map(() => sizes.map(() => new Array<number>(width).fill(0)));
  const summaries = summarizeAxes(points);
  const [least, most] = [summaries.map(({ lowest }) => lowest), summaries.map(({ highest }) => highest)];
  const filled = sizes.map((size) => new Array<number>(width).fill(size));
  const gapped = variables.flatMap((each) => (each.gaps ? { gaps: each.gaps, axes: axesOf(each) } : []));
  for (let point = 0; point < count; point++) {
    const [block, start] = [blockOf[point], point * width];
    const [own, above, below] = [sums[block], raised[block], lowered[block]];
    for (let axis = 0; axis < width; axis++) {
      own[axis] += coordinates[start + axis];
      above[axis] += +(coordinates[start + axis] > least[axis]);
      below[axis] += +(coordinates[start + axis] < most[axis]);
    }
    for (const { gaps, axes } of gapped) {
      if (!gaps[keptRows[point]]) continue;
      for (const axis of axes) {
        own[axis] -= coordinates[start + axis];
        above[axis] -= +(coordinates[start + axis] > least[axis]);
        below[axis] -= +(coordinates[start + axis] < most[axis]);
        filled[block][axis]--;
      }
    }
  }
  return { sums, filled, raised, lowered, deviations: summaries.map(({ variance }) => Math.sqrt(variance)) };
}

export interface Describer {
  /** Gives the traits of a cluster, by the index of its cut and its label. */
  traitsOf(cut: number, label: number): Trait[];
  /** Says whether some column has too few known cells in a cluster of this cut to be described there. */
  hidesColumn(cut: number): boolean;
}

export function describerOf(
  dataset: Dataset,
  blocks: Blocks,
  { sums, filled, raised, lowered, deviations }: BlockSums,
): Describer {
  const totalIn = (table: number[][], set: number[], axis: number): number =>
    totalOf(set.map((block) => table[block][axis]));
  const setsUnder = (rows: number[]): number[][][] => countedWith(blocks, rows).map(blocksByCluster);
  const [all, usualSets] = [range(sums.length), setsUnder(blocks.sizes)];
  const varying = dataset.variables.filter(({ firstAxis, values }) => values || deviations[firstAxis] > 0);
  const compared = varying.map((variable) => {
    const rows = filled.map((counts) => counts[variable.firstAxis]);
    const overall = axesOf(variable).map((axis) => totalIn(sums, all, axis) / totalOf(rows));
    const [above, below] = [raised, lowered].map((table) => totalIn(table, all, variable.firstAxis));
    // Only a number with more than two values has rows that are at neither end.
    const hasAmounts = !variable.values && above + below > totalOf(rows);
    return { ...variable, overall, hasAmounts, sets: variable.gaps ? setsUnder(rows) : usualSets };
  });
  // A column with gaps may pool other clusters than the description says, and is then left out.
  const isPooled = ({ firstAxis, sets }: (typeof compared)[0], cut: number, label: number): boolean => {
    const known = (set: number[] = []): string => set.filter((block) => filled[block][firstAxis] > 0).join();
    return sets !== usualSets && known(sets[cut][label]) !== known(usualSets[cut][label]);
  };

  const traitsOf = (cut: number, label: number): Trait[] => {
    const set = usualSets[cut][label] ?? [];
    const differences = compared.flatMap((column) => {
      const { name, firstAxis, values, overall, hasAmounts } = column;
      const rows = totalIn(filled, set, firstAxis);
      // Among zeros, the mean of a few amounts gives their sum.
      const isFew = (others: number): boolean => others > 0 && others < Math.min(FEWEST_DESCRIBED, rows / 2);
      const restsOnFew = hasAmounts && [raised, lowered].some((table) => isFew(totalIn(table, set, firstAxis)));
      if (rows < FEWEST_DESCRIBED || restsOnFew || isPooled(column, cut, label)) return [];
      const each = overall.map((usual, at) => {
        const own = totalIn(sums, set, firstAxis + at) / rows;
        // The mean of a few ones among zeros, or of a few zeros among ones, describes those few.
        const [higher, lower] = own > usual ? [set, all] : [all, set];
        const isCommon =
          Math.min(totalIn(raised, higher, firstAxis + at), totalIn(lowered, lower, firstAxis + at)) >=
          FEWEST_DESCRIBED;
        const deviation = deviations[firstAxis + at];
        const gap = (own - usual) / (deviation || Infinity);
        const size = +isCommon * (values ? Math.min(gap, angleOf(own) - angleOf(usual)) : Math.abs(gap));
        return { name, value: values?.[at], own, usual, deviation, size };
      });
      return greatest(each, ({ size }) => size) ?? [];
    });
    const telling = sort(
      differences.filter(({ size }) => size > 1e-9),
      ({ size }) => -size.toFixed(9),
      ({ name }) => name,
    ).filter(({ size }, at) => at === 0 || size >= LEAST_DIFFERENCE);
    return telling.slice(0, MOST_TRAITS).map(({ name, value, own, usual, deviation }, at) => {
      const [column, whose] = [shorten(name, LONGEST_NAME), at === 0 ? " overall" : ""];
      return value === undefined
        ? [`${column} ${formatMean(own, deviation)}`, `against ${formatMean(usual, deviation)}${whose}`]
        : [`${column}: ${shorten(value, LONGEST_NAME)}`, `${formatShare(own)}, against ${formatShare(usual)}${whose}`];
    });
  };

  // Most clusters of a cut are also in the next.
  const countings = distinct([usualSets, ...compared.map(({ sets }) => sets)]);
  return {
    traitsOf: remembered(traitsOf, (cut, label) => countings.map((sets) => sets[cut][label]).join(";")),
    hidesColumn: (cut) => compared.some((column) => usualSets[cut].some((_, label) => isPooled(column, cut, label))),
  };
}

function angleOf(share: number): number {
  return 2 * Math.asin(Math.sqrt(Math.min(1, Math.max(0, share))));
}

function formatShare(share: number): string {
  return formatPercent(share, Math.max(0, Math.ceil(-Math.log10(100 * share))));
}

/** A mean is shown to a tenth of its column's standard deviation, or finer. */
function formatMean(mean: number, deviation: number): string {
  const decimals = Math.ceil(-Math.log10(deviation / 10));
  const digits = Math.ceil(Math.log10(Math.abs(mean) || deviation)) + decimals;
  if (decimals > 5 || Math.abs(mean) >= 1e15) return mean.toExponential(Math.min(15, Math.max(0, digits - 1)));
  if (Math.abs(mean) >= 1e6 && digits <= 4) return COMPACT.format(mean);
  return decimals > 0 ? formatFixed(mean, decimals) : formatCount(Math.round(mean) || 0);
}
