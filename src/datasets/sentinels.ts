// Finds sentinels: numbers such as 8888 or −999, which a survey writes in place of a missing value.
import { plural, quote } from "../base/words.js";
import { missingInSetting } from "./columns/gaps.js";

/** A sentinel lies further from the other values than this many times their range. A top code lies nearer. */
const SENTINEL_RANGES = 2;
/** A survey may have several codes, such as 97, 98 and 99. This many are looked for at each end of a column. */
const MOST_CODES = 3;
/** This many distinct values at each end are enough to show that real values outnumber the codes. */
const VALUES_COUNTED = 2 * MOST_CODES + 1;
const NEGATIVE_NINES = /^-9+(\.99?)?$/;

interface CountedValue {
  value: number;
  count: number;
}

/** Warns of each repeated value that lies far outside the rest. `values` may hold NaN for a gap. */
export function sentinelWarnings(values: Float64Array, name: string): string[] {
  const ends = extremesOf(values);
  const rest = withoutFarValues(ends);
  return ends
    .filter((each) => each.count > 1 && !rest.includes(each))
    .map(
      ({ value, count }) =>
        `${quote(name)} is ${value} in ${plural(count, "row")}, far outside its other values (${rest[0].value} to ${rest[rest.length - 1].value}). ` +
        `If that marks a missing value, add ${missingInSetting(name, String(value))}.`,
    );
}

/** Takes off as many values at the two ends as lie far from the rest, and are fewer than the rest. */
function withoutFarValues(ends: CountedValue[]): CountedValue[] {
  let best = ends;
  for (let low = 0; low <= MOST_CODES; low++) {
    for (let high = 0; high <= MOST_CODES && 2 * (low + high) < ends.length; high++) {
      const rest = ends.slice(low, ends.length - high);
      const [least, most] = [rest[0].value, rest[rest.length - 1].value];
      // A run of nines that is alone below zero is a sentinel however wide the other values spread.
      const isFar = ({ value }: CountedValue): boolean =>
        Math.max(least - value, value - most) > SENTINEL_RANGES * (most - least) ||
        (least >= 0 && NEGATIVE_NINES.test(String(value)));
      if (rest.length <= best.length && ends.every((each) => rest.includes(each) || isFar(each))) best = rest;
    }
  }
  return best;
}

/** The lowest and the highest few distinct values, in ascending order. One pass finds them, without sorting the rest. */
function extremesOf(values: Float64Array): CountedValue[] {
  const ends: CountedValue[] = [];
  for (const value of values) {
    const isFull = ends.length === 2 * VALUES_COUNTED;
    if (Number.isNaN(value) || (isFull && value > ends[VALUES_COUNTED - 1].value && value < ends[VALUES_COUNTED].value))
      continue;
    const at = ends.findLastIndex((each) => each.value <= value);
    if (at >= 0 && ends[at].value === value) ends[at].count++;
    else {
      ends.splice(at + 1, 0, { value, count: 1 });
      if (isFull) ends.splice(VALUES_COUNTED, 1);
    }
  }
  return ends;
}
