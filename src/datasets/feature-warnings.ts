import { totalOf } from "../geometry/groups.js";
import { type Points, summarizeAxes } from "../geometry/points.js";
import { formatPercent, quote, setting } from "../words.js";
import type { Scale } from "./definition.js";

const ID_NAME = /(^|[^a-z])(id|index|uuid|key)$|^(id[^a-z]|row|no\.?$|nr\.?$|#$|unnamed)/i;
const SWAMPING_SHARE = 0.9;

/** Warnings about features that nobody chose: ones that look like an id, or that decide the distances alone. */
export function featureWarnings(points: Points, names: string[], scale: Scale): string[] {
  const axes = summarizeAxes(points);
  const totalVariance = totalOf(axes.map(({ variance }) => variance));
  return names.flatMap((name, axis) => {
    const values = Array.from(
      { length: points.count },
      (_, point) => points.coordinates[point * points.dimensions + axis],
    );
    const isNamedLikeId = ID_NAME.test(name.replace(/([a-z])I[dD]$/, "$1 id"));
    const isDense = points.count >= 5 && axes[axis].range < 1.2 * points.count;
    if ((isNamedLikeId || isDense) && values.every(Number.isInteger) && new Set(values).size === points.count) {
      return [`Warning: ${quote(name)} looks like an id, not a measurement. Leave it out with ${setting("features")}.`];
    }
    const share = axes[axis].variance / totalVariance;
    if (scale === "none" && names.length > 1 && share > SWAMPING_SHARE) {
      return [
        `Warning: ${quote(name)} holds ${formatPercent(share)} of the variance and swamps the other features. ` +
          `Consider standard for ${setting("scale")}.`,
      ];
    }
    return [];
  });
}
