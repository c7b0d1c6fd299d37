// Measures points in many dimensions, for src/trees/linkage/tile-source.ts. It computes a squared distance as |a|² +
// |b|² − 2a·b, which takes half the time of summing squared differences. A *tile* is the dot products of a *batch* of
// eight query points with two stocked points, all of which are summed in registers.
//
// An *entry* of the stock is a point's squared norm, its index, and then its centred coordinates. The batch is eight
// squared norms, eight indices, and then eight coordinates for each axis.
import { intAt } from "./arrays";
import { squaredBetween } from "./block-sums";
import { measureAt } from "./setup";

const ENTRY_HEAD: usize = 16;
const BATCH_INDICES: usize = 64;

const BATCH_HEAD: usize = 128;
/** A squared distance below this share of |a|² + |b|² has lost over eight bits, so it is computed again directly. */
const CANCELLING: f64 = 1.0 / 256;

/** Writes the entry of the point at `source`, with `centre` subtracted from its coordinates. */
export function enterPoint(entry: usize, source: usize, centre: usize, dimensions: i32, index: i32): void {
  let norm: f64 = 0;
  for (let offset: usize = 0; offset < (<usize>dimensions) << 3; offset += 8) {
    const coordinate = load<f64>(source + offset) - load<f64>(centre + offset);
    store<f64>(entry + offset, coordinate, ENTRY_HEAD);
    norm += coordinate * coordinate;
  }
  store<f64>(entry, norm);
  store<i32>(entry, index, 8);
}

/** Copies an entry into one lane of the batch. */
export function enterBatch(batch: usize, lane: usize, entry: usize, dimensions: i32): void {
  store<f64>(batch + (lane << 3), load<f64>(entry));
  store<i32>(batch + (lane << 2), load<i32>(entry, 8), BATCH_INDICES);

  for (let axis: usize = 0; axis < <usize>dimensions; axis++)
    store<f64>(batch + (axis << 6) + (lane << 3), load<f64>(entry + (axis << 3), ENTRY_HEAD), BATCH_HEAD);
}

function products(low: v128, high: v128, at: usize): v128 {
  return f64x2.add(f64x2.mul(low, v128.load(at)), f64x2.mul(high, v128.load(at, 16)));
}

/** Returns two points' measures to an entry, from their dot products with it, their squared norms and their indices. */
function proximityOf(dots: v128, ownNorms: v128, firstIndex: usize, secondIndex: usize, entry: usize): v128 {
  const norms = f64x2.add(ownNorms, v128.load64_splat(entry));
  let squared = f64x2.sub(norms, f64x2.add(dots, dots));
  const cancelled = i64x2.bitmask(f64x2.lt(squared, f64x2.mul(norms, f64x2.splat(CANCELLING))));
  if (cancelled) {
    const other = load<i32>(entry, 8);
    if (cancelled & 1) squared = f64x2.replace_lane(squared, 0, squaredBetween(load<i32>(firstIndex), other));
    if (cancelled & 2) squared = f64x2.replace_lane(squared, 1, squaredBetween(load<i32>(secondIndex), other));
  }
  return inline.always(measureAt(squared));
}

/** Stores eight measures for each of the entries `from … to`. `from` must be even, and an odd `to` is rounded up. */
export function tileProximities(
  from: i32,
  to: i32,
  stock: usize,
  batch: usize,
  dimensions: i32,
  proximities: usize,
): void {
  const entryBytes = ENTRY_HEAD + ((<usize>dimensions) << 3);
  for (let position = from; position < to; position += 2) {
    const entry = stock + <usize>position * entryBytes;
    let first01 = f64x2.splat(0);
    let first23 = first01;
    let first45 = first01;
    let first67 = first01;
    let second01 = first01;
    let second23 = first01;
    let second45 = first01;
    let second67 = first01;
    for (
      let at = entry + ENTRY_HEAD, end = entry + entryBytes, axis = batch + BATCH_HEAD;
      at < end;
      at += 8, axis += 64
    ) {
      const first = v128.load64_splat(at);
      const second = v128.load64_splat(at + entryBytes);
      let queries = v128.load(axis);
      first01 = f64x2.add(first01, f64x2.mul(queries, first));
      second01 = f64x2.add(second01, f64x2.mul(queries, second));
      queries = v128.load(axis, 16);
      first23 = f64x2.add(first23, f64x2.mul(queries, first));
      second23 = f64x2.add(second23, f64x2.mul(queries, second));
      queries = v128.load(axis, 32);
      first45 = f64x2.add(first45, f64x2.mul(queries, first));
      second45 = f64x2.add(second45, f64x2.mul(queries, second));
      queries = v128.load(axis, 48);
      first67 = f64x2.add(first67, f64x2.mul(queries, first));
      second67 = f64x2.add(second67, f64x2.mul(queries, second));
    }
    // The dot products go through memory, so that the rare call in `proximityOf` cannot spill the registers of the loop
    // above.
    const target = proximities + ((<usize>position) << 6);
    v128.store(target, first01);
    v128.store(target, first23, 16);
    v128.store(target, first45, 32);
    v128.store(target, first67, 48);
    v128.store(target, second01, 64);
    v128.store(target, second23, 80);
    v128.store(target, second45, 96);
    v128.store(target, second67, 112);
    for (let pair: usize = 0; pair < 4; pair++) {
      const cell = target + (pair << 4);
      const norms = v128.load(batch + (pair << 4));
      const index = batch + BATCH_INDICES + (pair << 3);
      v128.store(cell, inline.always(proximityOf(v128.load(cell), norms, index, index + 4, entry)));
      v128.store(
        cell,
        inline.always(proximityOf(v128.load(cell, 64), norms, index, index + 4, entry + entryBytes)),
        64,
      );
    }
  }
}

function dotsOf(first: v128, second: v128): v128 {
  return f64x2.add(f64x2.shuffle(first, second, 0, 2), f64x2.shuffle(first, second, 1, 3));
}

/** Stores one entry's measure to each of the entries `from … to`. It takes both entries and dimensions in fours. */
export function lineProximities(
  from: i32,
  to: i32,
  stock: usize,
  query: usize,
  dimensions: i32,
  proximities: usize,
): void {
  const bytes = ENTRY_HEAD + ((<usize>dimensions) << 3);
  for (let position = from; position < to; position += 4) {
    const entry = stock + <usize>position * bytes;
    let first = f64x2.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let at = entry + ENTRY_HEAD, end = entry + bytes, own = query + ENTRY_HEAD; at < end; at += 32, own += 32) {
      const low = v128.load(own);
      const high = v128.load(own, 16);
      first = f64x2.add(first, inline.always(products(low, high, at)));
      second = f64x2.add(second, inline.always(products(low, high, at + bytes)));
      third = f64x2.add(third, inline.always(products(low, high, at + 2 * bytes)));
      fourth = f64x2.add(fourth, inline.always(products(low, high, at + 3 * bytes)));
    }
    const target = proximities + ((<usize>position) << 3);
    v128.store(target, inline.always(dotsOf(first, second)));
    v128.store(target, inline.always(dotsOf(third, fourth)), 16);
    for (let cell = target, at = entry; cell < target + 32; cell += 16, at += 2 * bytes) {
      const norms = v128.load64_lane(at + bytes, v128.load64_zero(at), 1);
      v128.store(cell, inline.always(proximityOf(v128.load(cell), norms, at + 8, at + bytes + 8, query)));
    }
  }
}

/** Adds one proximity of each entry to the cell of the entry's cluster in a row. The proximities lie `step` bytes apart. */
export function addProximities(row: usize, proximities: usize, step: usize, owners: usize, stockSize: i32): void {
  for (let position = 0, source = proximities; position < stockSize; position++, source += step) {
    const cell = row + ((<usize>intAt(owners, position)) << 3);
    store<f64>(cell, load<f64>(cell) + load<f64>(source));
  }
}
