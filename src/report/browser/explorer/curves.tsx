// The charts of the page. A curve follows a figure over the cuts, and marks the present one. It is plain SVG with its own
// styles, so that it is also a file.
import type { JSX } from "preact";
import { formatPercent } from "../../../base/words.js";
import type { CutOutline, Outline } from "../../../own-data/explorer/data.js";
import { shorten } from "../../../own-data/explorer/shorten.js";
import type { View } from "./state.js";

const PLOT = { left: 36, right: 352, top: 38, bottom: 108 };
const DASHES = [undefined, "5 3", "1 3"];
const MOST_GROUPS_SHOWN = 6;

interface Series {
  title: string;
  cuts: CutOutline[];
  shareOf(cut: CutOutline): number;
}

/** The tree that the page shows comes first, and so has the solid line. */
function shownFirst({ data, outline }: View): Outline[] {
  return [outline, ...data.outlines.filter((each) => each !== outline)];
}

export function VarianceCurve({ view }: { view: View }): JSX.Element {
  const series = shownFirst(view).map(
    (each): Series => ({
      ...each,
      cuts: each.cuts.filter(({ explained }) => explained !== undefined),
      shareOf: ({ explained = 0 }) => explained,
    }),
  );
  return <Curves view={view} title="Variance explained, by the number of clusters" series={series} />;
}

export function ChanceCurve({ view }: { view: View }): JSX.Element {
  const series: Series[] = [
    ...shownFirst(view).map((each): Series => ({ ...each, shareOf: ({ unfair, clusters }) => unfair / clusters })),
    {
      title: "yours, shuffled",
      cuts: view.data.outlines[0].cuts,
      shareOf: ({ shuffled = 0, clusters }) => shuffled / clusters,
    },
  ];
  return <Curves view={view} title="Share of unfair clusters, by the number of clusters" series={series} />;
}

/** The cuts stand at equal steps, as they do on the slider. */
function Curves({ view, title, series }: { view: View; title: string; series: Series[] }): JSX.Element {
  const [offered, { clusters }] = [view.data.outlines[0].cuts.map((cut) => cut.clusters), view.cut];
  const highest = Math.max(...series.flatMap(({ cuts, shareOf }) => cuts.map(shareOf)));
  const top = Math.max(0.1, Math.ceil(10 * highest - 1e-9) / 10);
  const xOf = (cut: number): number =>
    Math.round(PLOT.left + ((PLOT.right - PLOT.left) * offered.indexOf(cut)) / (offered.length - 1));
  const yOf = (share: number): number => Number((PLOT.bottom - ((PLOT.bottom - PLOT.top) * share) / top).toFixed(1));
  // A tick's label gives way to that of the slider's position.
  const ticks = offered.filter(
    (cut) => (cut === 1 || (cut % 5 === 0 && cut <= 30)) && Math.abs(xOf(cut) - xOf(clusters)) > 18,
  );
  const keyAt = (at: number): number => series.slice(0, at).reduce((x, each) => x + 34 + 5.2 * each.title.length, 0);
  return (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      class="x-curve"
      viewBox="0 0 368 126"
      role="img"
      aria-label={`${title}, with ${clusters} marked`}
      font-family="Helvetica, Arial, sans-serif"
      font-size="11"
      fill="currentColor"
    >
      <text y="11" font-weight="700">
        {title}
      </text>
      {[0, top / 2, top].map((share) => (
        <g key={share}>
          <path d={`M${PLOT.left},${yOf(share)}H${PLOT.right}`} stroke="currentColor" opacity="0.15" />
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
      <path class="x-marker" d={`M${xOf(clusters)},${PLOT.top}V${PLOT.bottom + 3}`} stroke="currentColor" />
      {series.map(({ title: name, cuts, shareOf }, at) => {
        const line = cuts.map((cut) => `${xOf(cut.clusters)},${yOf(shareOf(cut))}`).join(" ");
        const marked = cuts.find((cut) => cut.clusters === clusters);
        return (
          <g key={name} class="x-series">
            <path
              d={`M${keyAt(at)},23h20M${line}`}
              fill="none"
              stroke="currentColor"
              stroke-width={at === 0 ? 2 : 1.2}
              stroke-dasharray={DASHES[at]}
            />
            <text x={keyAt(at) + 24} y="27">
              {name}
            </text>
            {marked && <circle cx={xOf(clusters)} cy={yOf(shareOf(marked))} r={at === 0 ? 3.5 : 2} />}
          </g>
        );
      })}
    </svg>
  );
}

export function GroupFit({ view: { data, ownRows, step } }: { view: View }): JSX.Element | null {
  const measured = data.groups.names.flatMap((name, group) => {
    const distance = ownRows?.exact[step].groupDistances?.[group];
    return typeof distance === "number" ? { name, distance } : [];
  });
  if (measured.length < 2) return null;
  const worstFirst = measured.toSorted((first, second) => second.distance - first.distance);
  const shown = measured.length > MOST_GROUPS_SHOWN ? worstFirst.slice(0, MOST_GROUPS_SHOWN) : measured;
  return (
    <figure class="x-fit">
      <figcaption>
        <strong>
          Mean distance to the cluster's centre,{" "}
          {shown.length < measured.length ? "for the farthest groups" : "by group"}
        </strong>
        <small>A longer bar means that the clusters fit that group worse.</small>
      </figcaption>
      <dl>
        {shown.map(({ name, distance }) => (
          <div key={name}>
            <dt title={name}>{shorten(name, 24)}</dt>
            <dd>
              <i style={{ width: `${(70 * distance) / (worstFirst[0].distance || 1)}%` }} />
              {distance.toLocaleString("en-US", { minimumSignificantDigits: 3, maximumSignificantDigits: 3 })}
            </dd>
          </div>
        ))}
      </dl>
    </figure>
  );
}
