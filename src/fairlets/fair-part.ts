// Splits a fair set's count of each group in two, so that the part and the rest are both fair. The method is ours:
// at a given size each group has an interval of allowed counts, and a part exists if their sums enclose that size.
import type { Bounds } from "./bounds.js";

/** A shape is the number of points that a set has of each group. */
export type Shape = readonly number[];

/**
 * Makes a shape from another, group by group. `Array.map` would return several of V8's kinds of array, and the division's
 * code would be compiled again for each. This always returns the kind that holds small integers.
 */
export function mapShape(shape: Shape, countFor: (count: number, color: number) => number): number[] {
  const mapped: number[] = [];
  for (let color = 0; color < shape.length; color++) mapped.push(countFor(shape[color], color) | 0);
  return mapped;
}

/** Does what `totalOf` does. That one sees every kind of array, which makes it slow on so short a list. */
export function pointsIn(shape: Shape): number {
  let points = 0;
  for (let color = 0; color < shape.length; color++) points += shape[color];
  return points;
}

/** Gives the fewest and the most points of a group that a fair set of some size may have. */
export type Limits = Pick<Bounds, "least" | "most">;

/** Fills in each group's interval, for a fair part of this size with a fair rest. Returns false if there is no such part. */
export function countIntervals(
  counts: Shape,
  total: number,
  size: number,
  limits: Limits,
  { least, most }: { least: number[]; most: number[] },
): boolean {
  let smallest = 0;
  let largest = 0;
  for (let color = 0; color < counts.length; color++) {
    least[color] = Math.max(limits.least(color, size), counts[color] - limits.most(color, total - size));
    most[color] = Math.min(limits.most(color, size), counts[color] - limits.least(color, total - size));
    if (least[color] > most[color]) return false;
    smallest += least[color];
    largest += most[color];
  }
  return smallest <= size && size <= largest;
}

/** Returns a fair part of this size with a fair rest, whose proportions are as near as possible to those of `counts`. */
export function proportionalPart(counts: Shape, total: number, size: number, limits: Limits): Shape | undefined {
  const intervals = { least: [], most: [] };
  if (!countIntervals(counts, total, size, limits, intervals)) return undefined;
  const { least, most } = intervals;
  const part = mapShape(counts, (count, color) =>
    Math.max(least[color], Math.min(most[color], Math.floor((count * size) / total))),
  );
  let missing = size - pointsIn(part);
  // Each correction goes to the group that it brings closest to its share of the whole.
  for (const step = Math.sign(missing); missing !== 0; missing -= step) {
    let best = -1;
    let bestNeed = -Infinity;
    for (let color = 0; color < counts.length; color++) {
      const need = step * (counts[color] * size - part[color] * total);
      if (need <= bestNeed || part[color] === (step > 0 ? most : least)[color]) continue;
      best = color;
      bestNeed = need;
    }
    part[best] += step;
  }
  return part;
}

export function without(counts: Shape, part: Shape, times = 1): Shape {
  return mapShape(counts, (count, color) => count - times * part[color]);
}
