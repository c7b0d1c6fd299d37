// Splits the colour counts of a fair set in two, so that the part and the rest are both fair. The method is ours:
// at a given size each colour has an interval of allowed counts, and a part exists if their sums enclose that size.
import { totalOf } from "../base/groups.js";
import type { Bounds } from "./bounds.js";

/** How many points of each colour a set holds. */
export type Shape = readonly number[];

/** The fewest and the most points of a colour in a fair set of some size. */
export type Limits = Pick<Bounds, "least" | "most">;

function leastOf(counts: Shape, total: number, size: number, limits: Limits, color: number): number {
  return Math.max(limits.least(color, size), counts[color] - limits.most(color, total - size));
}

function mostOf(counts: Shape, total: number, size: number, limits: Limits, color: number): number {
  return Math.min(limits.most(color, size), counts[color] - limits.least(color, total - size));
}

/** How many points must change sides for `wish` to become a fair part of this size with a fair rest. May be ∞. */
export function movesToFit(counts: Shape, total: number, size: number, limits: Limits, wish: Shape): number {
  let smallest = 0;
  let largest = 0;
  let moves = 0;
  let clampedSize = 0;
  for (let color = 0; color < counts.length; color++) {
    const least = leastOf(counts, total, size, limits, color);
    const most = mostOf(counts, total, size, limits, color);
    if (least > most) return Infinity;
    const clamped = Math.max(least, Math.min(most, wish[color]));
    smallest += least;
    largest += most;
    moves += Math.abs(clamped - wish[color]);
    clampedSize += clamped;
  }
  return size < smallest || size > largest ? Infinity : moves + Math.abs(size - clampedSize);
}

/**
 * Turns `part`, a wish, into the nearest shape of `size` points that is fair and leaves a fair rest of `counts`.
 * False, with `part` untouched, if there is none.
 */
function fitFairPart(counts: Shape, total: number, size: number, limits: Limits, part: number[]): boolean {
  if (movesToFit(counts, total, size, limits, part) === Infinity) return false;
  const least = (color: number): number => leastOf(counts, total, size, limits, color);
  const most = (color: number): number => mostOf(counts, total, size, limits, color);
  let missing = size;
  for (let color = 0; color < counts.length; color++) {
    part[color] = Math.max(least(color), Math.min(most(color), Math.floor(part[color])));
    missing -= part[color];
  }
  // Each correction goes to the colour that it brings closest to its share of the whole.
  for (const step = Math.sign(missing); missing !== 0; missing -= step) {
    let best = -1;
    let bestNeed = -Infinity;
    for (let color = 0; color < counts.length; color++) {
      const need = step * (counts[color] * size - part[color] * total);
      if (need <= bestNeed || part[color] === (step > 0 ? most(color) : least(color))) continue;
      best = color;
      bestNeed = need;
    }
    part[best] += step;
  }
  return true;
}

/** A fair part of this size with a fair rest, as near to the proportions of `counts` as can be. */
export function proportionalPart(counts: Shape, total: number, size: number, limits: Limits): Shape | undefined {
  const part = counts.map((count) => (count * size) / total);
  return fitFairPart(counts, total, size, limits, part) ? part : undefined;
}

/** The fair part, of any size and with a fair rest, that the fewest moves make of `wish`. */
export function nearestFairPart(counts: Shape, total: number, limits: Limits, wish: Shape): Shape | undefined {
  const wished = totalOf(wish);
  let fewest = Infinity;
  let bestSize = -1;
  for (let gap = 0; gap < Math.min(fewest, total); gap++) {
    for (let size = wished - gap; size <= wished + gap; size += 2 * gap || 1) {
      const moves = size > 0 && size < total ? movesToFit(counts, total, size, limits, wish) : Infinity;
      if (moves >= fewest) continue;
      fewest = moves;
      bestSize = size;
    }
  }
  const part = [...wish];
  return bestSize > 0 && fitFairPart(counts, total, bestSize, limits, part) ? part : undefined;
}

export function without(counts: Shape, part: Shape, times = 1): Shape {
  return counts.map((count, color) => count - times * part[color]);
}
