import type { JSX } from "preact";
import { toCsv } from "../../../base/csv.js";
import type { ExplorerData, RowLabels } from "../../../own-data/explorer/data.js";

/** Writes one of the offered cuts in the format of assignments.csv. */
function csvOf({ blocks, labels, fairletSteps, ids }: RowLabels, step: number): string {
  let [point, fairlet] = [0, 0];
  const rows = blocks.map((block, row) => {
    if (block >= 0) fairlet += fairletSteps?.[point++] ?? 0;
    const fairletCell = fairletSteps ? [block >= 0 ? fairlet : undefined] : [];
    return [row, ...fairletCell, labels[step][block], ...(ids ? [ids[row]] : [])];
  });
  const header = ["row", ...(fairletSteps ? ["fairlet"] : []), "cluster", ...(ids ? ["id"] : [])];
  return toCsv([header, ...rows]);
}

function save(name: string, content: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "text/csv" }));
  link.download = name;
  link.click();
}

/** Offers the cut's labels, or the command that writes them where the page could not hold every row. */
export function Download({
  data,
  step,
  isLive,
}: {
  data: ExplorerData;
  step: number;
  isLive: boolean;
}): JSX.Element | null {
  const { rows, command, start, outlines } = data;
  const { clusters } = outlines[0].cuts[step];
  if (rows) {
    return (
      <button
        type="button"
        class="x-download"
        disabled={!isLive}
        onClick={() => save(`clusters-${clusters}.csv`, csvOf(rows, step))}
      >
        Download the cut
      </button>
    );
  }
  if (!command) return null;
  return (
    <details class="x-command">
      <summary>Get this cut as CSV</summary>
      The page cannot hold so many rows.{" "}
      {clusters === start ? (
        "This cut is the column cluster of assignments.csv."
      ) : (
        <>
          This adds the column cluster_{clusters} to assignments.csv:
          <pre>{`${command} --clusters ${start},${clusters}`}</pre>
        </>
      )}
    </details>
  );
}
