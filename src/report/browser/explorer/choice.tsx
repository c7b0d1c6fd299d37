// Two aids for choosing the number of clusters, which follow the slider: the explained variance of every cut, and how
// closely the clusters of the present cut fit each group. The chart is plain SVG, so that it is drawn with the explorer.
import type { JSX } from "preact";
import { formatPercent } from "../../../base/words.js";
import type { Outline } from "../../../own-data/explorer/data.js";
import { shorten } from "../../../own-data/explorer/shorten.js";
import { type ExplorerView, groupColorOf } from "./view.js";

const PLOT = { left: 40, right: 332, top: 8, bottom: 92 };
const MOST_GROUPS_SHOWN = 6;

export function ChoiceAids({ view }: { view: ExplorerView }): JSX.Element | null {
  const { data, cut } = view;
  if (!data.hasDistances) return null;
  return (
    <div class="x-aids">
      {data.outlines[0].cuts.length > 1 && <VarianceCurves outlines={data.outlines} clusters={cut.clusters} />}
      {cut.groupDistances && data.groups.names.length > 1 && <GroupFit view={view} distances={cut.groupDistances} />}
    </div>
  );
}

/** The cuts stand at equal steps, as they do on the slider. */
function VarianceCurves({ outlines, clusters }: { outlines: Outline[]; clusters: number }): JSX.Element {
  const offered = outlines[0].cuts.map((cut) => cut.clusters);
  const highest = Math.max(...outlines.flatMap(({ cuts }) => cuts.map(({ explained }) => explained)));
  const top = Math.max(0.1, Math.ceil(10 * highest - 1e-9) / 10);
  const xOf = (cut: number): number =>
    PLOT.left + ((PLOT.right - PLOT.left) * offered.indexOf(cut)) / (offered.length - 1);
  const yOf = (share: number): number => PLOT.bottom - ((PLOT.bottom - PLOT.top) * Math.max(0, share)) / top;
  // A tick's label gives way to that of the slider's position.
  const ticks = offered.filter((cut) => (cut === 1 || cut % 5 === 0) && Math.abs(xOf(cut) - xOf(clusters)) > 16);
  return (
    <figure class="x-curve">
      <figcaption>
        Variance explained, by the number of clusters:{" "}
        <span class="x-keys">
          {outlines.map(({ title }, which) => (
            <span key={title} class={`x-key x-line-${which}`}>
              {title}
            </span>
          ))}
        </span>
      </figcaption>
      <svg viewBox="0 0 344 110" role="img" aria-label={`The explained variance of each cut, with ${clusters} marked`}>
        {[0, top / 2, top].map((share) => (
          <g key={share}>
            <line class="x-grid" x1={PLOT.left} x2={PLOT.right} y1={yOf(share)} y2={yOf(share)} />
            <text x={PLOT.left - 5} y={yOf(share) + 4} text-anchor="end">
              {formatPercent(share, 0)}
            </text>
          </g>
        ))}
        {[...ticks, clusters].map((cut) => (
          <text
            key={cut}
            x={xOf(cut)}
            y={PLOT.bottom + 15}
            text-anchor="middle"
            font-weight={cut === clusters ? 700 : 400}
          >
            {cut}
          </text>
        ))}
        <line class="x-marker" x1={xOf(clusters)} x2={xOf(clusters)} y1={PLOT.top} y2={PLOT.bottom + 3} />
        {outlines
          .map(({ title, cuts }, which) => {
            const shown = cuts.filter((cut) => offered.includes(cut.clusters));
            const points = shown.map((cut) => `${xOf(cut.clusters).toFixed(1)},${yOf(cut.explained).toFixed(1)}`);
            const marked = cuts.find((cut) => cut.clusters === clusters);
            return (
              <g key={title} class={`x-line-${which}`}>
                <polyline points={points.join(" ")} />
                {marked && <circle cx={xOf(clusters)} cy={yOf(marked.explained)} r="3" />}
              </g>
            );
          })
          .reverse()}
      </svg>
    </figure>
  );
}

function GroupFit({ view, distances }: { view: ExplorerView; distances: number[] }): JSX.Element {
  const { names } = view.data.groups;
  const [least, most] = [Math.min(...distances), Math.max(...distances)];
  const worstFirst = [...names.keys()].sort((one, other) => distances[other] - distances[one]);
  const shown = names.length > MOST_GROUPS_SHOWN ? worstFirst.slice(0, MOST_GROUPS_SHOWN) : [...names.keys()];
  const excess = least > 0 ? formatPercent(most / least - 1, 0) : undefined;
  return (
    <figure class="x-fit">
      <figcaption>
        Each group's mean distance to its clusters' centres
        {shown.length < names.length && `, for the ${shown.length} farthest groups`}
      </figcaption>
      <dl>
        {shown.map((group) => (
          <div key={group}>
            <dt title={names[group]}>{shorten(names[group], 24)}</dt>
            <dd>
              <i
                style={{ width: `${(70 * distances[group]) / (most || 1)}%`, background: groupColorOf(view, group) }}
              />
              {distances[group].toLocaleString("en-US", { minimumSignificantDigits: 3, maximumSignificantDigits: 3 })}
            </dd>
          </div>
        ))}
      </dl>
      <small>
        A longer bar means that the clusters fit that group worse.
        {excess && (excess === "0%" ? " They fit all about equally." : ` The longest is ${excess} above the shortest.`)}
      </small>
    </figure>
  );
}
