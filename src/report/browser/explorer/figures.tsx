import type { JSX } from "preact";
import { formatCount, formatPercent, plural } from "../../../base/words.js";
import type { ExplorerView } from "./view.js";

/** Subtracts the figures after they are rounded for display, so that the reader's own subtraction agrees. */
function gapOf(other: number, own: number): string {
  const gap = Number((100 * other).toFixed(1)) - Number((100 * own).toFixed(1));
  return gap === 0 ? "the same" : `${Math.abs(gap).toFixed(1)} points ${gap > 0 ? "more" : "less"}`;
}

/** Sums up the cut in three figures, each beside the other tree's. */
export function CutFigures({ view, shuffled }: { view: ExplorerView; shuffled?: number }): JSX.Element {
  const { data, cut, other } = view;
  const [least, most] = cut.sizeRange;
  const baselines = [
    ...(shuffled === undefined ? [] : [`${formatCount(Number(shuffled.toFixed(1)))} with the groups shuffled`]),
    ...(other ? [`${formatCount(other.cut.unfair)} in ${other.title}`] : []),
  ];
  return (
    <div class="x-figures">
      {data.hasDistances && (
        <p data-figure="explained">
          <strong>{formatPercent(cut.explained)}</strong> of the variance explained
          {other && (
            <small>
              {formatPercent(other.cut.explained)} in {other.title}
              {`: ${gapOf(other.cut.explained, cut.explained)}`}
            </small>
          )}
        </p>
      )}
      {data.groups.names.length > 1 && (
        <p data-figure="unfair">
          <strong class={cut.unfair > 0 ? "x-bad" : "x-good"}>
            {formatCount(cut.unfair)} of {formatCount(cut.clusters)}
          </strong>{" "}
          outside the bounds
          <small>{baselines.join("; ")}</small>
        </p>
      )}
      <p data-figure="largest">
        <strong>{formatPercent(most / view.bounds.total, 0)}</strong> of the rows in the largest
        <small>{plural(least, "row")} in the smallest</small>
      </p>
    </div>
  );
}
