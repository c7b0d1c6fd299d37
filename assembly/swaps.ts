// Evaluates and makes the swaps of the paper's search, for src/fairlets/swap-board.ts, which defines seats, mates and
// costs. The kernel's points are in the order of the seats, and a swap exchanges two of them.
import { floatAt, intAt, setFloat, setInt } from "./arrays";
import { isCosine, matrix, matrixSize, pointAt, stride } from "./setup";

/** A gain of less than this share of the two points' costs may be rounding error, and could lead to a cycle. */
const ROUNDING: f64 = 1e-12;

@unmanaged
export class Board {
  /** The state of Marsaglia's xor128 generator, which is the one that src/base/random.ts uses. */
  x: i32 = 0;
  y: i32 = 0;
  z: i32 = 0;
  w: i32 = 0;
  seatCount: i32 = 0;
  /** The kernel keeps a `Seat` here for each seat. */
  seats: usize = 0;
  /** These give each seat's point and its fairlet, and each fairlet's first seat. */
  pointIn: usize = 0;
  fairletOf: usize = 0;
  offsets: usize = 0;
  /** These list the seats, one protected group after another, and where each group starts in that list. */
  seatsByGroup: usize = 0;
  groupOffsets: usize = 0;
  widestAxis: i32 = 0;
  /** Random pairs of seats are drawn into this list, an even `pairCount` at a time, of which `pairsTried` have been tried. */
  pairs: usize = 0;
  pairCount: i32 = 0;
  pairsTried: i32 = 0;
  /** This is one f64, which every swap lowers. */
  phi: usize = 0;
}

/** All that the first test of a swap needs of a seat lies side by side, in 32 bytes. */
@unmanaged
class Seat {
  /** The coordinate of the seat's point on the widest axis. */
  position: f64 = 0;
  cost: f64 = 0;
  /** The sum, over the mates, of a mate's position less this seat's. */
  matesAhead: f64 = 0;
  /** Under a distance that is not Euclidean, this count and `matesAhead` are 0, so that they rule nothing out. */
  mates: i32 = 0;
  group: i32 = 0;
}

function seatAt(seats: usize, seat: i32): Seat {
  return changetype<Seat>(seats + ((<usize>seat) << 5));
}

/** This rounds exactly as `distance` in src/geometry/distances.ts does. */
function distanceBetween(first: i32, second: i32): f64 {
  const one = pointAt(first);
  const other = pointAt(second);
  if (matrixSize > 0) return load<f64>(matrix + ((<usize>load<f64>(one) * matrixSize + <usize>load<f64>(other)) << 3));
  let squared: f64 = 0;
  for (let offset: usize = 0; offset < stride; offset += 8) {
    const gap = load<f64>(one + offset) - load<f64>(other + offset);
    squared += gap * gap;
  }
  return isCosine() ? squared / 2 : sqrt(squared);
}

/** Returns the sum of the distances from the point now in `source` to the mates of `seat`. */
function costInSeat(board: Board, source: i32, seat: i32): f64 {
  const fairlet = intAt(board.fairletOf, seat);
  let cost: f64 = 0;
  for (let mate = intAt(board.offsets, fairlet), end = intAt(board.offsets, fairlet + 1); mate < end; mate++)
    if (mate !== seat) cost += inline.always(distanceBetween(source, mate));
  return cost;
}

export function fillSeats(board: Board, groups: i32, fairlets: i32): void {
  for (let group = 0; group < groups; group++) {
    for (let at = intAt(board.groupOffsets, group); at < intAt(board.groupOffsets, group + 1); at++) {
      const index = intAt(board.seatsByGroup, at);
      const seat = seatAt(board.seats, index);
      seat.position = floatAt(pointAt(index), board.widestAxis);
      seat.cost = costInSeat(board, index, index);
      seat.matesAhead = seat.mates = 0;
      seat.group = group;
    }
  }
  for (let fairlet = 0; fairlet < fairlets; fairlet++) locateMates(board, fairlet);
}

/** Sets `mates` and `matesAhead` in a fairlet. Only differences of positions are summed, so a far origin costs no precision. */
function locateMates(board: Board, fairlet: i32): void {
  if (matrixSize > 0 || isCosine()) return;
  const start = intAt(board.offsets, fairlet);
  const end = intAt(board.offsets, fairlet + 1);
  const origin = seatAt(board.seats, start).position;
  let total: f64 = 0;
  for (let index = start; index < end; index++) total += seatAt(board.seats, index).position - origin;
  for (let index = start; index < end; index++) {
    const seat = seatAt(board.seats, index);
    seat.mates = end - start - 1;
    seat.matesAhead = total - <f64>(end - start) * (seat.position - origin);
  }
}

/**
 * A distance is at least the difference on one axis. So a point's cost in another seat is at least the absolute sum of its
 * differences from the mates there. That bound takes constant time, and is enough to reject nearly every swap.
 */
function mayGain(one: Seat, other: Seat, leastGain: f64): bool {
  const gap = one.position - other.position;
  const leastCost = abs(one.matesAhead + <f64>one.mates * gap) + abs(other.matesAhead - <f64>other.mates * gap);
  return leastCost < one.cost + other.cost - leastGain;
}

/** Swaps the points of two seats if that lowers φ by more than `leastGain`, and says whether it did. */
function trySwap(board: Board, first: i32, second: i32, leastGain: f64): bool {
  const one = seatAt(board.seats, first);
  const other = seatAt(board.seats, second);
  const cost = one.cost + other.cost;
  // By the triangle inequality, a swap gains at most 2·(the two costs) − (their number of mates)·(the distance between
  // the points). With no mates counted this divides by zero on purpose, and rejects only if the numerator is negative.
  if (inline.always(distanceBetween(first, second)) >= (2 * cost - leastGain) / <f64>(one.mates + other.mates))
    return false;
  if (intAt(board.fairletOf, first) === intAt(board.fairletOf, second)) return false;
  const costLimit = cost * (1 - ROUNDING) - leastGain;
  const firstMoved = costInSeat(board, first, second);
  if (firstMoved >= costLimit) return false;
  const secondMoved = costInSeat(board, second, first);
  if (firstMoved + secondMoved >= costLimit) return false;

  store<f64>(board.phi, load<f64>(board.phi) - (cost - (firstMoved + secondMoved)));
  updateMates(board, first, second);
  updateMates(board, second, first);
  exchangePoints(board, first, second);
  one.cost = secondMoved;
  other.cost = firstMoved;
  const position = one.position;
  one.position = other.position;
  other.position = position;
  locateMates(board, intAt(board.fairletOf, first));
  locateMates(board, intAt(board.fairletOf, second));
  return true;
}

/** Updates the costs of the seat's mates, for when the point in `source` takes that seat. */
function updateMates(board: Board, seat: i32, source: i32): void {
  const fairlet = intAt(board.fairletOf, seat);
  for (let mate = intAt(board.offsets, fairlet), end = intAt(board.offsets, fairlet + 1); mate < end; mate++)
    if (mate !== seat) seatAt(board.seats, mate).cost += distanceBetween(mate, source) - distanceBetween(mate, seat);
}

function exchangePoints(board: Board, first: i32, second: i32): void {
  const point = intAt(board.pointIn, first);
  setInt(board.pointIn, first, intAt(board.pointIn, second));
  setInt(board.pointIn, second, point);
  for (let axis = 0; axis < <i32>(stride >> 3); axis++) {
    const coordinate = floatAt(pointAt(first), axis);
    setFloat(pointAt(first), axis, floatAt(pointAt(second), axis));
    setFloat(pointAt(second), axis, coordinate);
  }
}

/** The terms with `newest` come last, so that the CPU can compute the others before that draw is ready. */
function nextDraw(oldest: u32, newest: u32): u32 {
  const mixed = oldest ^ (oldest << 11);
  return mixed ^ (mixed >>> 8) ^ newest ^ (newest >>> 19);
}

function scaledBelow(draw: u32, bound: i32): i32 {
  return <i32>((<u64>draw * <u64>(<u32>bound)) >> 32);
}

/** Fills the list of pairs with the generator's next numbers. Taking four at a time leaves each word of the state in place. */
function drawNumbers(board: Board): void {
  let x = <u32>board.x;
  let y = <u32>board.y;
  let z = <u32>board.z;
  let w = <u32>board.w;
  for (let cell = board.pairs, end = cell + ((<usize>board.pairCount) << 3); cell < end; cell += 16) {
    x = inline.always(nextDraw(x, w));
    store<u32>(cell, x);
    y = inline.always(nextDraw(y, x));
    store<u32>(cell, y, 4);
    z = inline.always(nextDraw(z, y));
    store<u32>(cell, z, 8);
    w = inline.always(nextDraw(w, z));
    store<u32>(cell, w, 12);
  }
  board.x = x;
  board.y = y;
  board.z = z;
  board.w = w;
}

/** Draws a seat, and then a seat of its group, for each pair. Seats keep their groups, so swaps never outdate a pair. */
function drawPairs(board: Board): void {
  drawNumbers(board);
  const seatCount = board.seatCount;
  const seats = board.seats;
  const seatsByGroup = board.seatsByGroup;
  const groupOffsets = board.groupOffsets;
  for (let pair = board.pairs, end = pair + ((<usize>board.pairCount) << 3); pair < end; pair += 8) {
    const first = scaledBelow(load<u32>(pair), seatCount);
    const group = groupOffsets + ((<usize>seatAt(seats, first).group) << 2);
    const groupStart = load<i32>(group);
    const place = groupStart + scaledBelow(load<u32>(pair, 4), load<i32>(group, 4) - groupStart);
    store<i32>(pair, first);
    store<i32>(pair, intAt(seatsByGroup, place), 4);
  }
  board.pairsTried = 0;
}

/** Returns a bit for each of these pairs, which is set if it passes `mayGain`. This loop has no branch to mispredict. */
function hopefulAmong(pairs: usize, count: i32, seats: usize, leastGain: f64): u32 {
  let hopeful: u32 = 0;
  for (let pair = pairs + ((<usize>count) << 3); pair > pairs; ) {
    pair -= 8;
    const passes = mayGain(seatAt(seats, load<i32>(pair)), seatAt(seats, load<i32>(pair, 4)), leastGain);
    hopeful = (hopeful << 1) | <u32>passes;
  }
  return hopeful;
}

/** Tries random pairs until one is swapped. Returns the number that failed, at most `most`. */
export function swapAtRandom(board: Board, most: i32, leastGain: f64): i32 {
  for (let failures = 0; failures < most; ) {
    if (board.pairsTried === board.pairCount) drawPairs(board);
    const pairs = board.pairs + ((<usize>board.pairsTried) << 3);
    const count = min(32, min(most - failures, board.pairCount - board.pairsTried));
    for (let hopeful = hopefulAmong(pairs, count, board.seats, leastGain); hopeful !== 0; hopeful &= hopeful - 1) {
      const at = <i32>ctz(hopeful);
      if (!trySwap(board, intAt(pairs, 2 * at), intAt(pairs, 2 * at + 1), leastGain)) continue;
      board.pairsTried += at + 1;
      return failures + at;
    }
    board.pairsTried += count;
    failures += count;
  }
  return most;
}

/** Tries the seat at `end` of `seatsByGroup` with each from `start` up to it. Returns the place of the first swap, or `end`. */
export function swapInOrder(board: Board, start: i32, end: i32, leastGain: f64): i32 {
  const first = intAt(board.seatsByGroup, end);
  for (let at = start; at < end; at++) {
    const second = intAt(board.seatsByGroup, at);
    const isHopeful = mayGain(seatAt(board.seats, first), seatAt(board.seats, second), leastGain);
    if (isHopeful && trySwap(board, first, second, leastGain)) return at;
  }
  return end;
}
