import type { JSX } from "preact";
import { distinct } from "../../base/arrays.js";
import type { Chart } from "../charts/theme.js";
import { useAssets } from "./assets.js";
import { Downloads } from "./downloads.js";
import { ReportTable } from "./table.js";

export interface FigureProps {
  charts: Chart[];
  caption?: string;
  /** The slider sets the parameter of this name in each chart that has one. */
  slider?: { parameter: string; label: string; least: number; most: number; start: number };
  /** A small figure has no title and no menu of datasets. */
  isSmall?: boolean;
  /** The chart keeps its own width. On a phone the script draws its narrow layout. */
  isWide?: boolean;
}

/** Shows charts side by side, under their shared controls, which the page's script enables. */
export function Figure({ charts, caption, slider, isSmall, isWide }: FigureProps): JSX.Element | null {
  const assets = useAssets();
  for (const chart of charts) assets.charts[chart.id] = { ...chart, table: undefined };
  if (!assets.isHidden) assets.drawn.push(...charts.map(({ id }) => id));
  const datasets = distinct(charts.flatMap((chart) => chart.menuChoices ?? []));
  if (charts.length === 0) return null;
  return (
    <figure>
      {datasets.length > 1 && !isSmall && (
        <label class="control">
          Dataset
          <select data-signal="dataset" name={`dataset-${charts[0].id}`} disabled autocomplete="off">
            <option value="">All</option>
            {datasets.map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      {slider && (
        <label class="control">
          {slider.label}
          <input
            data-signal={slider.parameter}
            type="range"
            min={slider.least}
            max={slider.most}
            value={slider.start}
            disabled
            autocomplete="off"
          />
          <output>{slider.start}</output>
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
            <div class="chart" role="img" aria-label={title} data-chart={id} />
          </div>
        ))}
      </div>
      {charts.map(
        ({ title, table }) =>
          table &&
          !isSmall && (
            <details key={table.id}>
              <summary>The numbers of “{title}”</summary>
              <ReportTable table={table} />
            </details>
          ),
      )}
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
