// Gives coordinates to the points of a graph. Most of its pairs have no link and are equally far apart, so a point's
// distances to a few landmarks say nothing about it. Its shortest paths to them do, and landmark MDS on those is landmark
// Isomap (de Silva and Tenenbaum, NeurIPS 2002). One stray link can shorten many paths, so each point is then drawn
// towards its neighbours.
import { max, range } from "d3-array";
import FlatQueue from "flatqueue";
import { totalOf } from "../base/arrays.js";
import { partitionAtRank, sortByKey } from "../base/select.js";
import { distance } from "./distances.js";
import { evenlySpaced, placeByLandmarks } from "./landmarks.js";
import type { Points } from "./points.js";

/** A point keeps this many of its strongest links, which bounds the time. */
const MOST_LINKS = 30;
/** This many of a point's links have the weight 1, and none has more, so that a few very heavy links decide nothing. */
const FULL_LINKS = 5;
/** Points that no path joins are this many times the longest path apart. */
const UNREACHABLE = 1.5;
/** Points are drawn towards their neighbours this many times. More steps would blur the small clusters within a large one. */
const SMOOTHING_STEPS = 6;

/** A link of the weight 1 has the length 1, and a weaker one is longer. */
interface Link {
  to: number;
  weight: number;
  length: number;
}

/** Lists each point's links. Two points are linked as strongly as their distance is below `unlinked`. */
function strongestLinks(points: Points, unlinked: number): Link[][] {
  const { count } = points;
  const [gaps, others] = [new Float64Array(count), new Int32Array(count)];
  const links = range(count).map((): Link[] => []);
  for (let from = 0; from < count; from++) {
    let found = 0;
    // Each point's list starts at its successor, so that equal links do not all go to the same few points.
    for (let step = 1; step < count; step++) {
      others[found] = (from + step) % count;
      gaps[found] = distance(points, from, others[found]);
      if (gaps[found] < unlinked) found++;
    }
    const kept = Math.min(found, MOST_LINKS);
    partitionAtRank(gaps, others, 0, found, kept);
    sortByKey(gaps, others, 0, kept);
    const full = unlinked - gaps[Math.min(FULL_LINKS, Math.ceil(kept / 2)) - 1];
    for (const [at, to] of others.subarray(0, kept).entries()) {
      const weight = Math.min(1, (unlinked - gaps[at]) / full);
      const length = 1 - Math.log(weight);
      links[from].push({ to, weight, length });
      links[to].push({ to: from, weight, length });
    }
  }
  return links;
}

/** Returns the length of the shortest path to each point, by Dijkstra's algorithm. */
function pathsFrom(start: number, links: Link[][]): Float64Array {
  const [paths, queue] = [new Float64Array(links.length).fill(Infinity), new FlatQueue<number>()];
  paths[start] = 0;
  for (queue.push(start, 0); queue.length > 0; ) {
    const [path, point] = [queue.peekValue() as number, queue.pop() as number];
    if (path > paths[point]) continue;
    for (const { to, length } of links[point]) {
      if (path + length >= paths[to]) continue;
      paths[to] = path + length;
      queue.push(to, paths[to]);
    }
  }
  return paths;
}

/** Moves every point halfway to the weighted mean of its neighbours. */
function smooth({ coordinates, dimensions }: Points, links: Link[][]): void {
  const before = coordinates.slice();
  for (const [point, own] of links.entries()) {
    const degree = totalOf(own.map(({ weight }) => weight));
    for (const { to, weight } of own) {
      for (let axis = 0, at = point * dimensions; axis < dimensions; axis++, at++)
        coordinates[at] += (weight / degree / 2) * (before[to * dimensions + axis] - before[at]);
    }
  }
}

/** `unlinked` is the distance of two points that have no link. */
export function placeGraph(points: Points, unlinked: number): Points {
  const links = strongestLinks(points, unlinked);
  const paths = evenlySpaced(points.count).map((landmark) => pathsFrom(landmark, links));
  const farthest = UNREACHABLE * (max(paths, (own) => max(own.filter(Number.isFinite))) ?? 0);
  const placed = placeByLandmarks(points.count, (point) => paths.map((own) => Math.min(own[point], farthest)));
  for (let step = 0; step < SMOOTHING_STEPS; step++) smooth(placed, links);
  return placed;
}
