// Places a dataset's points as a tree is to see them: scaled if that is asked for, and then ready for their distance.
import { InputError } from "../base/errors.js";
import { formatCount, quote, setting } from "../base/words.js";
import { type DistanceName, toUnitVectors } from "../geometry/distances.js";
import { type Points, standardize } from "../geometry/points.js";
import type { Scale } from "./definition.js";

/** Without this limit on a standardised number, a few outliers would get clusters of their own. */
const CLIPPED_AT = 3;

export interface Placement {
  scale: Scale;
  /** By default it is Euclidean, or that of the points' matrix. */
  distance?: DistanceName;
}

/** Says which row of which file a point is, for an error. By default the point's index stands in for its data row. */
export interface RowOrigin {
  name?: string;
  keptRows?: readonly number[];
  ids?: readonly string[];
}

export function placePoints(points: Points, { scale, distance }: Placement, source: RowOrigin = {}): Points {
  if (points.matrix || points.dimensions === 0) return points;
  const scaled = scale === "none" ? points : standardize(points, scale === "clipped" ? CLIPPED_AT : Infinity);
  if (distance !== "cosine") return scaled;
  return toUnitVectors(scaled, (point) => {
    const row = source.keptRows?.[point] ?? point;
    const id = source.ids ? `, with the id ${quote(source.ids[row])}` : "";
    throw new InputError(
      `Data row ${formatCount(row + 1)}${source.name ? ` of ${source.name}` : ""} (counting from 1${id}) is all zeros` +
        `${scale === "none" ? "" : " once it is standardised"}, so it has no direction and no cosine distance. ` +
        `Remove the row, or choose euclidean for ${setting("distance")}.`,
    );
  });
}
