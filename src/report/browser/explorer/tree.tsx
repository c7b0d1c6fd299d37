// Draws the dendrogram beside the table, with its root on the left. Rows differ in height, so each shows its own slice of
// one drawing, in which a row is 1 high. The splits stand in the order in which the slider makes them.
import type { JSX } from "preact";
import { layOutMerges } from "../../charts/merges.js";

/** The last split lies here, on a width of 100. */
const LAST_X = 88;

/** `gaps` has the rank of the split between each two neighbouring rows. */
export function pathOfTree(gaps: number[]): string {
  const tips = Array.from({ length: gaps.length + 1 }, (_, row) => ({ x: 100, y: row + 0.5 }));
  const merges = layOutMerges(tips, gaps, (upper, lower, gap) => ({
    x: Math.round((LAST_X * (gaps[gap] + 1)) / gaps.length),
    y: Number(((upper.y + lower.y) / 2 + 0.01).toFixed(2)),
  }));
  const root = merges.at(-1)?.parent ?? tips[0];
  const forks = merges.map(
    ({ parent, children: [upper, lower] }) => `M${upper.x},${upper.y}H${parent.x}V${lower.y}H${lower.x}`,
  );
  return `M0,${root.y}H${root.x}${forks.join("")}`;
}

/** Shows the drawing from `top` down. A slice that is all but flat has only the upright lines that pass there. */
export function TreeSlice({ path, top, height }: { path: string; top: number; height: number }): JSX.Element {
  return (
    <td class="x-tree">
      <svg viewBox={`0 ${top} 100 ${height}`} preserveAspectRatio="none" aria-hidden="true">
        <path d={path} />
      </svg>
    </td>
  );
}
