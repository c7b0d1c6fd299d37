import type { JSX } from "preact";
import { distinct } from "../../results/results.js";
import type { Chart } from "../charts/theme.js";
import { useAssets } from "./assets.js";
import { Downloads } from "./downloads.js";

export interface FigureProps {
  charts: Chart[];
  caption?: string;
  /** Adds a slider for the charts that have a cut. */
  cut?: { start: number; most: number };
  /** Leaves out the dataset menu. */
  isSmall?: boolean;
  /** The charts keep their own widths, and scroll on a narrow screen. */
  isWide?: boolean;
}

/** Charts side by side, under their shared controls, which the page's script enables. */
export function Figure({ charts, caption, cut, isSmall, isWide }: FigureProps): JSX.Element | null {
  const assets = useAssets();
  for (const chart of charts) assets.charts[chart.id] = chart;
  if (!assets.isHidden) assets.drawn.push(...charts.map(({ id }) => id));
  const datasets = distinct(charts.flatMap((chart) => chart.datasets ?? []));
  if (charts.length === 0) return null;
  return (
    <figure>
      {datasets.length > 1 && !isSmall && (
        <label class="control">
          Dataset
          <select data-signal="dataset" disabled autocomplete="off">
            <option value="">All</option>
            {datasets.map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      {cut && (
        <label class="control">
          Clusters at the cut
          <input
            data-signal="clusters"
            type="range"
            min={1}
            max={cut.most}
            value={cut.start}
            disabled
            autocomplete="off"
          />
          <output>{cut.start}</output>
        </label>
      )}
      <div class={isWide ? "charts wide" : "charts"}>
        {charts.map(({ id, title }) => (
          <div key={id}>
            {!isSmall && (
              <p class="chart-title">
                {title}
                <ChartDownloads id={id} title={title} />
              </p>
            )}
            <div class="chart" role="img" aria-label={title} tabIndex={isWide ? 0 : undefined} data-chart={id} />
          </div>
        ))}
      </div>
      {(caption || isSmall) && (
        <figcaption>
          <p class="aside">
            {caption}
            {isSmall && <ChartDownloads {...charts[0]} />}
          </p>
        </figcaption>
      )}
    </figure>
  );
}

function ChartDownloads({ id, title }: Pick<Chart, "id" | "title">): JSX.Element {
  return <Downloads of={title} files={{ SVG: `${id}.svg`, Spec: `${id}.vl.json` }} />;
}
