// This file draws the dendrogram beside the table, with its root on the left. Positions are percentages of the table's
// body, so the drawing follows the rows at any size. A merge is drawn between the two rows that it separates, where its
// label crosses no line.
import type { JSX } from "preact";
import { formatCount, plural } from "../../../base/words.js";
import type { Branch } from "../../../own-data/explorer/data.js";
import { layOutMerges } from "../../charts/merges.js";
import { type ExplorerView, groupColorOf, sharesOf } from "./view.js";

/** The root and the last cut on offer lie at these positions. The space to the right of them is for labels. */
const [ROOT_X, LAST_X] = [5, 74];
const LEAST_STEP = 2.5;
const PIE_RADIUS = 6.5;

interface Node extends Pick<Branch, "size" | "counts" | "height"> {
  x: number;
  y: number;
}

interface Drawing {
  /** Each segment is x₁, y₁, x₂, y₂. */
  branches: number[][];
  /** These segments lie inside the clusters that the reader has opened. */
  twigs: number[][];
  merges: Node[];
  cutX: number;
}

function drawingOf({ outline: { heights, cuts }, cut, lines }: ExplorerView, gaps: number[]): Drawing {
  const lowest = heights[cuts[cuts.length - 1].clusters - 1] ?? 0;
  const xOf = (height: number): number =>
    ROOT_X + (LAST_X - ROOT_X) * Math.min(1.2, (heights[0] - height) / (heights[0] - lowest) || 0);
  const yOf = (line: number): number => (100 * line) / lines.length;
  const above = heights[cut.clusters - 2];
  const cutX = above === undefined ? 1 : xOf((above + (heights[cut.clusters - 1] ?? lowest)) / 2);
  const clusters = [...lines.keys()].filter((line) => lines[line].parent === undefined);
  const tips = clusters.map((line): Node => ({ ...lines[line].branch, x: 100, y: yOf(line + 0.5) }));
  const merges = layOutMerges(tips, gaps, (upper, lower, gap) => ({
    x: xOf(heights[gaps[gap]]),
    y: yOf(clusters[gap + 1]),
    size: upper.size + lower.size,
    counts: upper.counts.map((count, group) => count + lower.counts[group]),
    height: heights[gaps[gap]],
  }));
  const root = merges.at(-1)?.parent ?? tips[0];
  const branches = merges.flatMap(({ parent: { x }, children }) => [
    [x, children[0].y, x, children[1].y],
    ...children.map((child) => [x, child.y, child.x, child.y]),
  ]);
  branches.push([0, root.y, root.x, root.y]);

  // For each row, this holds the x at which its branch starts, and later the x at which the twigs of its parts leave it.
  const forks = lines.map(() => 0);
  for (const { gap, parent } of merges.toReversed()) forks[clusters[gap]] = forks[clusters[gap + 1]] = parent.x;
  const twigs = lines.flatMap(({ branch: { height }, parent }, line) => {
    const start = forks[parent ?? line];
    forks[line] = Math.min(98, Math.max(Math.max(start, cutX) + LEAST_STEP, height === undefined ? 0 : xOf(height)));
    if (parent === undefined) return [];
    const y = yOf(line + 0.5);
    return [
      [start, yOf(parent + 0.5), start, y],
      [start, y, 100, y],
    ];
  });
  return { branches, twigs, merges: merges.map(({ parent }) => parent), cutX };
}

function percent(position: number): string {
  return `${Number(position.toFixed(2))}%`;
}

function Segments({ kind, segments }: { kind: string; segments: number[][] }): JSX.Element {
  return (
    <g class={kind}>
      {segments.map(([x1, y1, x2, y2], at) => (
        <line key={at} x1={percent(x1)} y1={percent(y1)} x2={percent(x2)} y2={percent(y2)} />
      ))}
    </g>
  );
}

/** Each slice is the stroke of a circle of half the radius. */
function Pie({ view, node: { counts, size } }: { view: ExplorerView; node: Node }): JSX.Element {
  const round = Math.PI * PIE_RADIUS;
  const { length } = view.palette;
  return (
    <g transform="rotate(-90)" fill="none" stroke-width={PIE_RADIUS}>
      {counts
        .slice(0, length)
        .map((_, group) => {
          const upTo = counts.slice(0, group < length - 1 ? group + 1 : undefined).reduce((sum, count) => sum + count);
          const dashes = `${((round * upTo) / size).toFixed(2)} ${Math.ceil(round)}`;
          return <circle key={group} r={PIE_RADIUS / 2} stroke={groupColorOf(view, group)} stroke-dasharray={dashes} />;
        })
        .reverse()}
    </g>
  );
}

export function TreePicture({ view, gaps }: { view: ExplorerView; gaps: number[] }): JSX.Element {
  const { branches, twigs, merges, cutX } = drawingOf(view, gaps);
  return (
    <svg role="img" aria-label={`The top of ${view.outline.title}, down to ${plural(view.cut.clusters, "cluster")}`}>
      <Segments kind="x-cutline" segments={[[cutX, 0, cutX, 100]]} />
      <Segments kind="x-twigs" segments={twigs} />
      <Segments kind="x-branches" segments={branches} />
      {merges.map((merge) => {
        const isFair = view.bounds.holds(merge.counts);
        return (
          <svg key={merge.y} class="x-merge" x={percent(merge.x)} y={percent(merge.y)}>
            <title>{`${plural(merge.size, "row")}${isFair ? "" : ", outside the bounds"}: ${sharesOf(view, merge.counts, merge.size)}. Merged at height ${merge.height}.`}</title>
            <Pie view={view} node={merge} />
            <text x={PIE_RADIUS + 3} y={3.5} class={isFair ? undefined : "x-bad"}>
              {`${formatCount(merge.size)}${isFair ? "" : " ✗"}`}
            </text>
          </svg>
        );
      })}
    </svg>
  );
}
