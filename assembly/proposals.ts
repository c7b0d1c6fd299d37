// The hot loop of the paper's search, src/fairlets/local-search.ts. Nearly all of its random proposals fail a cheap
// test, so this draws and tests them until one passes. src/fairlets/swap-board.ts explains the test, the seats and
// their summaries.
import { floatAt, intAt } from "./arrays";

@unmanaged
export class Proposals {
  /** The state of Marsaglia's xor128 generator, which is the one that src/base/random.ts uses. */
  x: i32 = 0;
  y: i32 = 0;
  z: i32 = 0;
  w: i32 = 0;
  seats: i32 = 0;
  /** Four f64 for each seat. The last holds two i32: where the seat's group starts in `seatsByColor`, and its size. */
  summaries: usize = 0;
  seatsByColor: usize = 0;
  /** The two seats of the proposal that passed are written here. */
  passed: usize = 0;
}

function nextAfter(oldest: u32, newest: u32): u32 {
  const mixed = oldest ^ (oldest << 11);
  return newest ^ (newest >>> 19) ^ mixed ^ (mixed >>> 8);
}

function scaledBelow(draw: u32, bound: i32): i32 {
  return <i32>((<u64>draw * <u64>bound) >> 32);
}

/** Draws a seat, and then a seat of its group, until a pair passes. Returns the number that failed, at most `most`. */
export function proposeSwaps(proposals: Proposals, most: i32, leastGain: f64): i32 {
  const seats = proposals.seats;
  const summaries = proposals.summaries;
  const seatsByColor = proposals.seatsByColor;
  let x = <u32>proposals.x;
  let y = <u32>proposals.y;
  let z = <u32>proposals.z;
  let w = <u32>proposals.w;
  let failures = 0;
  for (; failures < most; failures++) {
    const firstDraw = inline.always(nextAfter(x, w));
    const secondDraw = inline.always(nextAfter(y, firstDraw));
    x = z;
    y = w;
    z = firstDraw;
    w = secondDraw;
    const first = scaledBelow(firstDraw, seats);
    const own = summaries + ((<usize>first) << 5);
    const second = intAt(seatsByColor, intAt(own, 6) + scaledBelow(secondDraw, intAt(own, 7)));
    const other = summaries + ((<usize>second) << 5);
    const cost = floatAt(own, 1) + floatAt(other, 1);
    const mates = floatAt(own, 2) + floatAt(other, 2);
    if (abs(floatAt(own, 0) - floatAt(other, 0)) * mates >= 2 * cost - leastGain) continue;
    store<i32>(proposals.passed, first);
    store<i32>(proposals.passed, second, 4);
    break;
  }
  proposals.x = x;
  proposals.y = y;
  proposals.z = z;
  proposals.w = w;
  return failures;
}
