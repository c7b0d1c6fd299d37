// Gives the points of a matrix coordinates. They only guide a method that needs positions, and whatever is reported is
// measured on the matrix.
import { max, median, min, range } from "d3-array";
import { sampleCorrelation } from "simple-statistics";
import { distance } from "./distances.js";
import { placeGraph } from "./graph.js";
import { evenlySpaced, placeByLandmarks } from "./landmarks.js";
import type { Points } from "./points.js";

/** In a graph, the median pair has less than this share of the closeness of a typical point to its nearest neighbour. */
const GRAPH_CLOSENESS = 0.1;

interface Placement {
  placed: Points;
  isGraph: boolean;
}

/** A search and a tree, both fair and plain, all ask for the same coordinates. */
const placements = new WeakMap<Points, Placement>();

/**
 * A matrix is a *graph* if most of its pairs are at or near its greatest distance. This function returns that distance,
 * and nothing for any other matrix. A pair's *closeness* is by how much its own distance is less than that.
 */
function unlinkedDistanceOf(points: Points): number | undefined {
  const rows = evenlySpaced(points.count).map((point) =>
    range(1, points.count).map((step) => distance(points, point, (point + step) % points.count)),
  );
  const farthest = max(rows, (row) => max(row)) ?? 0;
  const usual = median(rows, (row) => farthest - (median(row) ?? 0)) ?? 0;
  // A point without any link has no nearest neighbour, and `median` leaves it out.
  const nearest = median(rows, (row) => farthest - (min(row) ?? 0) || undefined) ?? 0;
  return usual < GRAPH_CLOSENESS * nearest ? farthest : undefined;
}

function place(points: Points): Placement {
  const unlinked = unlinkedDistanceOf(points);
  if (unlinked !== undefined) return { placed: placeGraph(points, unlinked), isGraph: true };
  const landmarks = evenlySpaced(points.count);
  const gapsFrom = (point: number): number[] => landmarks.map((landmark) => distance(points, point, landmark));
  return { placed: placeByLandmarks(points.count, gapsFrom), isGraph: false };
}

function placementOf(points: Points): Placement {
  const placement = placements.get(points) ?? place(points);
  placements.set(points, placement);
  return placement;
}

/** Points that have coordinates are returned as they are. The result goes by the points' order, which should be mixed. */
export function withCoordinates(points: Points): Points {
  return points.matrix ? placementOf(points).placed : points;
}

/** This says how the points of a matrix got their coordinates, and how well those keep the distances. */
export interface Fidelity {
  isGraph: boolean;
  /** This is the correlation of the two kinds of distance. It is NaN if either kind is the same for all pairs. */
  correlation: number;
}

/** The fidelity of a matrix's coordinates is judged on the pairs of some points that lie between the landmarks. */
export function fidelityOf(points: Points): Fidelity {
  const sample = evenlySpaced(points.count, 0.5);
  const gapsIn = (own: Points): number[] =>
    sample.flatMap((first, at) => sample.slice(0, at).map((second) => distance(own, first, second)));
  const { placed, isGraph } = placementOf(points);
  return { isGraph, correlation: sample.length < 3 ? Number.NaN : sampleCorrelation(gapsIn(points), gapsIn(placed)) };
}
