// Splits a fair set's count of each group in two, so that the part and the rest are both fair. The method is ours:
// at a given size each group has an interval of allowed counts, and a part exists if their sums enclose that size.
import type { Bounds } from "./bounds.js";

/** A shape is the number of points that a set has of each group. */
export type Shape = readonly number[];

/**
 * Makes a shape from another, group by group. `Array.map` would return several of V8's kinds of array, and the division's
 * code would be compiled again for each. This always returns the kind that holds small integers. One
 * stored −0 or float would change that kind for all shapes, so a count that may be one is stored with `| 0`.
 */
export function mapShape(shape: Shape, countFor: (count: number, group: number) => number): number[] {
  const mapped: number[] = [];
  for (let group = 0; group < shape.length; group++) mapped.push(countFor(shape[group], group) | 0);
  return mapped;
}

/** Does what `totalOf` does. That one sees every kind of array, which makes it slow on so short a list. */
export function pointsIn(shape: Shape): number {
  let points = 0;
  for (let group = 0; group < shape.length; group++) points += shape[group];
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
  for (let group = 0; group < counts.length; group++) {
    least[group] = Math.max(limits.least(group, size), counts[group] - limits.most(group, total - size)) | 0;
    most[group] = Math.min(limits.most(group, size), counts[group] - limits.least(group, total - size)) | 0;
    if (least[group] > most[group]) return false;
    smallest += least[group];
    largest += most[group];
  }
  return smallest <= size && size <= largest;
}

/** Returns a fair part of this size with a fair rest, whose proportions are as near as possible to those of `counts`. */
export function proportionalPart(counts: Shape, total: number, size: number, limits: Limits): Shape | undefined {
  const intervals = { least: [], most: [] };
  if (!countIntervals(counts, total, size, limits, intervals)) return undefined;
  const { least, most } = intervals;
  const part = mapShape(counts, (count, group) =>
    Math.max(least[group], Math.min(most[group], Math.floor((count * size) / total))),
  );
  let missing = size - pointsIn(part);
  // Each correction goes to the group that it brings closest to its share of the whole.
  for (const step = Math.sign(missing) | 0; missing !== 0; missing -= step) {
    let best = -1;
    let bestNeed = -Infinity;
    for (let group = 0; group < counts.length; group++) {
      const need = step * (counts[group] * size - part[group] * total);
      if (need <= bestNeed || part[group] === (step > 0 ? most : least)[group]) continue;
      best = group;
      bestNeed = need;
    }
    part[best] += step;
  }
  return part;
}

export function without(counts: Shape, part: Shape, times = 1): Shape {
  return mapShape(counts, (count, group) => count - times * part[group]);
}
