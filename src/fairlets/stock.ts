import { totalOf } from "../geometry/groups.js";
import type { Bounds } from "./bounds.js";
import { type Shape, without } from "./fair-part.js";
import { fairHalf, fairletShapes, peeledShapes } from "./shapes.js";

/** The fairlets that a set is to become, before any point is chosen for them: so many of each shape. */
export type Stock = readonly (readonly [shape: Shape, times: number])[];

/** A set's division in two: what the first side gets, and both sides' stocks. */
export interface Division {
  part: Shape;
  stocks: [Stock, Stock];
}

const MOST_REMEMBERED = 50_000;
const MOST_ROUNDS = 30;
/** With many shapes, each is tried in exchange for only so many others a round. */
const MOST_EXCHANGES = 8;

export function fairletsIn(stock: Stock): number {
  return stock.reduce((total, [, times]) => total + times, 0);
}

function merged(entries: Iterable<Stock[number]>): Stock {
  const byKey = new Map<string, [Shape, number]>();
  for (const [shape, times] of entries) {
    const key = shape.join();
    byKey.set(key, [shape, times + (byKey.get(key)?.[1] ?? 0)]);
  }
  return [...byKey.values()];
}

/** The very shapes that the paper's search starts from. */
export function paperStock({ counts, constraint }: Bounds): Stock {
  return merged(Array.from(fairletShapes(counts, constraint), (shape) => [shape, 1] as const));
}

/** Gives a stock for any fair subset of a sample, quickly. */
export class Stocks {
  private readonly known = new Map<string, Stock>();

  constructor(private readonly bounds: Bounds) {}

  of(counts: Shape): Stock {
    const key = counts.join();
    let stock = this.known.get(key);
    if (stock) return stock;
    const { constraint } = this.bounds;
    stock = merged(constraint.kind === "delta" ? this.byHalving(counts) : peeledShapes(counts, constraint.cap, true));
    if (this.known.size === MOST_REMEMBERED) this.known.clear();
    this.known.set(key, stock);
    return stock;
  }

  private byHalving(counts: Shape): Stock {
    const found: Stock[] = [];
    // Only the smaller side recurses, so the depth is logarithmic.
    let rest = counts;
    for (let half = fairHalf(rest, this.bounds); half; half = fairHalf(rest, this.bounds)) {
      found.push(this.of(half));
      rest = without(rest, half);
    }
    return [...found.flat(), [rest, 1]];
  }
}

/** Deals two or more fairlets to two sides, so that the first side's colours come near `wish`. None is lost. */
export function divideStock(stock: Stock, counts: Shape, wish: Shape): Division {
  const [fairlets, share] = [fairletsIn(stock), totalOf(wish) / totalOf(counts)];
  const wanted = Math.max(1, Math.min(fairlets - 1, Math.round(share * fairlets)));
  const missing = [...wish];
  const taken = stock.map(() => 0);
  let dealt = 0;
  const take = (entry: number, times: number): void => {
    taken[entry] += times;
    dealt += times;
    for (let color = 0; color < missing.length; color++) missing[color] -= times * stock[entry][0][color];
  };
  let seen = 0;
  stock.forEach(([, times], entry) => {
    seen += times;
    take(entry, Math.round((seen * wanted) / fairlets) - dealt);
  });

  /** Takes more of one shape, alone or in exchange for another, as far as that lowers the squared error. */
  const improve = (entry: number, other: number): boolean => {
    const isAlone = entry === other;
    let along = 0;
    let length = 0;
    for (let color = 0; color < missing.length; color++) {
      const change = stock[entry][0][color] - (isAlone ? 0 : stock[other][0][color]);
      along += change * missing[color];
      length += change * change;
    }
    if (2 * Math.abs(along) <= length) return false;
    const least = Math.max(-taken[entry], isAlone ? 1 - dealt : taken[other] - stock[other][1]);
    const most = Math.min(stock[entry][1] - taken[entry], isAlone ? fairlets - 1 - dealt : taken[other]);
    const times = Math.max(least, Math.min(most, Math.round(along / length)));
    take(entry, times);
    if (!isAlone) take(other, -times);
    return times !== 0;
  };
  for (let round = 0, improved = true; improved && round < MOST_ROUNDS; round++) {
    improved = false;
    for (let entry = 0; entry < stock.length; entry++) {
      for (let step = 1; step <= Math.min(MOST_EXCHANGES, stock.length - 1); step++) {
        const offset = 1 + ((round * MOST_EXCHANGES + step) % (stock.length - 1));
        improved = improve(entry, (entry + offset) % stock.length) || improved;
      }
      improved = improve(entry, entry) || improved;
    }
  }
  const sideWith = (timesOf: (entry: number) => number): Stock =>
    stock.flatMap(([shape], entry) => (timesOf(entry) > 0 ? [[shape, timesOf(entry)] as const] : []));
  return {
    part: without(wish, missing),
    stocks: [sideWith((entry) => taken[entry]), sideWith((entry) => stock[entry][1] - taken[entry])],
  };
}
