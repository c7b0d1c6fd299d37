import { countLabels, type Groups, indicesBelow } from "../../geometry/groups.js";
import type { Points } from "../../geometry/points.js";
import { partitionAtRank, widestAxis } from "../../geometry/select.js";
import { type Coloring, mostOfOneColor, workingCap } from "../constraint.js";
import { fitFairPart, type Limits } from "../fair-part.js";
import { type Fraction, fraction } from "../fraction.js";

const HALF = fraction(1, 2);

/** A cap for each colour. */
class Caps implements Limits {
  /** Under 1/t, parts in multiples of t end as fairlets of t; other parts would leave larger ones. */
  readonly step: number;

  constructor(private readonly caps: Fraction[]) {
    this.step = caps[0].numerator === 1 && caps[1].numerator === 1 ? caps[0].denominator : 1;
  }

  least(): number {
    return 0;
  }

  most(color: number, size: number): number {
    return mostOfOneColor(size, this.caps[color]);
  }
}

/** A k-d tree whose every cell is fair: halve the points along their widest axis until no fair split is left. */
export function bisectFairly(points: Points, coloring: Coloring, cap: Fraction): Groups {
  const counts = countLabels(coloring.colors, coloring.names.length);
  const working = workingCap(counts, cap);
  // If the minority of two could outnumber the majority in a cell, excess would be made on both sides of the cut,
  // and excess is what makes fairlets larger than pairs.
  const minority = counts.length === 2 ? counts.indexOf(Math.min(...counts)) : -1;
  const [workingCaps, caps] = [working, cap].map(
    (each) => new Caps(counts.map((_, color) => (color === minority ? HALF : each))),
  );
  const splitter = new Splitter(points, coloring);
  const offsets = [0];
  for (const ends = [points.count]; ends.length > 0; ) {
    const start = offsets[offsets.length - 1];
    const end = ends[ends.length - 1];
    let middle = splitter.split(start, end, workingCaps);
    if (middle < 0 && end - start > working.denominator) middle = splitter.split(start, end, caps);
    if (middle >= 0) ends.push(middle);
    else offsets.push(ends.pop() as number);
  }
  return { count: offsets.length - 1, offsets: Int32Array.from(offsets), members: splitter.items };
}

class Splitter {
  readonly items: Int32Array;
  private readonly keys: Float64Array;
  private readonly spareItems: Int32Array;
  private readonly spareKeys: Float64Array;
  private readonly counts: number[];
  private readonly belowMedian: number[];
  private readonly part: number[];

  constructor(
    private readonly points: Points,
    private readonly coloring: Coloring,
  ) {
    this.items = indicesBelow(points.count);
    this.keys = new Float64Array(points.count);
    this.spareItems = new Int32Array(points.count);
    this.spareKeys = new Float64Array(points.count);
    this.counts = coloring.names.map(() => 0);
    this.belowMedian = [...this.counts];
    this.part = [...this.counts];
  }

  /** Rearranges `items[start … end)` into two fair runs and returns where the second starts, or −1. */
  split(start: number, end: number, caps: Caps): number {
    const { items, keys, counts, belowMedian, part } = this;
    const { coordinates, dimensions } = this.points;
    const { colors } = this.coloring;
    this.count(counts, start, end);
    const size = this.fairSizeNearHalf(end - start, caps);
    if (size < 0) return -1;
    const axis = widestAxis(coordinates, dimensions, items, start, end);
    for (let at = start; at < end; at++) keys[at] = coordinates[items[at] * dimensions + axis];
    const middle = start + size;
    partitionAtRank(keys, items, start, end, middle);
    this.count(belowMedian, start, middle);
    for (let color = 0; color < counts.length; color++) part[color] = belowMedian[color];
    fitFairPart(counts, end - start, size, caps, part);

    // Where the halves are not fair as they stand, the points of a colour that are nearest the cut change sides.
    let leaving = middle;
    let entering = middle;
    for (let color = 0; color < counts.length; color++) {
      const surplus = belowMedian[color] - part[color];
      if (surplus > 0) leaving = this.gatherAtCut(colors, color, surplus, leaving - 1, start - 1) + 1;
      if (surplus < 0) entering = this.gatherAtCut(colors, color, -surplus, entering, end);
    }
    for (let at = leaving; at < middle; at++) this.exchange(at, at + middle - leaving);
    return middle;
  }

  private count(counts: number[], start: number, end: number): void {
    for (let color = 0; color < counts.length; color++) counts[color] = 0;
    for (let at = start; at < end; at++) counts[this.coloring.colors[this.items[at]]]++;
  }

  private fairSizeNearHalf(total: number, caps: Caps): number {
    const { step } = caps;
    for (let size = Math.floor(total / 2 / step) * step; size > 0; size -= step) {
      for (let color = 0; color < this.part.length; color++) this.part[color] = (this.counts[color] * size) / total;
      if (fitFairPart(this.counts, total, size, caps, this.part)) return size;
    }
    return -1;
  }

  /** Among the positions from `near` towards `far`, brings the colour's `wanted` points nearest the cut to the front. */
  private gatherAtCut(colors: Int32Array, color: number, wanted: number, near: number, far: number): number {
    const { spareItems, spareKeys } = this;
    const step = Math.sign(far - near);
    let found = 0;
    for (let at = near; at !== far; at += step) {
      if (colors[this.items[at]] !== color) continue;
      spareItems[found] = (at - near) * step;
      spareKeys[found++] = this.keys[at] * step;
    }
    partitionAtRank(spareKeys, spareItems, 0, found, wanted - 1);
    if (wanted > 1) spareItems.subarray(0, wanted).sort();
    for (let rank = 0; rank < wanted; rank++) this.exchange(near + rank * step, near + spareItems[rank] * step);
    return near + wanted * step;
  }

  private exchange(first: number, second: number): void {
    const { items, keys } = this;
    const item = items[first];
    const key = keys[first];
    items[first] = items[second];
    keys[first] = keys[second];
    items[second] = item;
    keys[second] = key;
  }
}
