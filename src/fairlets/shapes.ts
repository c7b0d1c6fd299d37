import { totalOf } from "../geometry/groups.js";
import { type Cap, mostOfOneColor, workingCap } from "./constraint.js";
import type { Fraction } from "./fraction.js";

/** How many points of each colour a set holds. */
export type Shape = readonly number[];

/** The shapes of a fairlet decomposition of a fair set, each about as small as the constraint allows. */
export function* fairletShapes(counts: Shape, { kind, cap }: Cap): Generator<Shape> {
  const working = kind === "balance" ? cap : workingCap(counts, cap);
  if (working.numerator === 1) yield* roundRobinShapes(counts, working.denominator);
  else if (counts.length === 2) yield* twoColorShapes(counts, working);
  else yield* peeledShapes(counts, cap);
}

/** The paper's rule for α = 1/t: deal the points, colour after colour, into ⌊n/t⌋ fairlets. */
function* roundRobinShapes(counts: Shape, size: number): Generator<Shape> {
  const fairlets = Math.floor(totalOf(counts) / size);
  for (let fairlet = 0; fairlet < fairlets; fairlet++) {
    let dealt = 0;
    yield counts.map((count) => {
      const turn = (fairlet - (dealt % fairlets) + fairlets) % fairlets;
      dealt += count;
      return turn < count ? 1 : 0;
    });
  }
}

/**
 * The paper's rule for balance b:r: fairlets of (b, r) absorb the majority's excess, and pairs take the rest.
 * The fairlet with the last of the excess takes only the minority points it needs, since b may not be left.
 */
function* twoColorShapes(counts: Shape, cap: Fraction): Generator<Shape> {
  const fullMinority = cap.denominator - cap.numerator;
  const fullExcess = cap.numerator - fullMinority;
  let minority = Math.min(...counts);
  for (let excess = Math.max(...counts) - minority; excess > 0; excess -= fullExcess) {
    const absorbed = Math.min(excess, fullExcess);
    const needed = Math.ceil((absorbed * fullMinority) / fullExcess);
    minority -= needed;
    yield counts[0] < counts[1] ? [needed, needed + absorbed] : [needed + absorbed, needed];
  }
  for (; minority > 0; minority--) yield [1, 1];
}

/**
 * Any cap, any colours: take the smallest fair set that leaves a fair rest, again and again. Peeling under the
 * real cap would drive the rest against it, where only huge sets are fair, so that is the last resort.
 */
function* peeledShapes(counts: Shape, cap: Fraction): Generator<Shape> {
  let rest = counts;
  let working: Fraction | undefined;
  while (totalOf(rest) > 0) {
    working ??= workingCap(rest, cap);
    let shape = smallestPart(rest, working, working.denominator);
    if (!shape) working = undefined;
    shape ??= smallestPart(rest, cap, totalOf(rest)) ?? rest;
    const taken = shape;
    rest = rest.map((count, color) => count - taken[color]);
    yield taken;
  }
}

function smallestPart(counts: Shape, cap: Fraction, largestSize: number): Shape | undefined {
  const total = totalOf(counts);
  const caps = counts.map(() => cap);
  for (let size = 1; size <= Math.min(largestSize, total - 1); size++) {
    const part = counts.map((count) => (count * size) / total);
    if (fitFairPart(counts, total, size, caps, part)) return part;
  }
  return undefined;
}

/**
 * Turns `part`, a wish, into the nearest shape of `size` points that is fair and leaves a fair rest of `counts`,
 * under a cap for each colour. False, with `part` untouched, if there is none.
 */
export function fitFairPart(counts: Shape, total: number, size: number, caps: Fraction[], part: number[]): boolean {
  const least = (color: number): number => Math.max(0, counts[color] - mostOfOneColor(total - size, caps[color]));
  const most = (color: number): number => Math.min(counts[color], mostOfOneColor(size, caps[color]));
  let smallest = 0;
  let largest = 0;
  for (let color = 0; color < counts.length; color++) {
    if (least(color) > most(color)) return false;
    smallest += least(color);
    largest += most(color);
  }
  if (size < smallest || size > largest) return false;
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
      if (part[color] === (step > 0 ? most(color) : least(color)) || need <= bestNeed) continue;
      best = color;
      bestNeed = need;
    }
    part[best] += step;
  }
  return true;
}
