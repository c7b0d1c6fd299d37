import type { JSX } from "preact";
import type { Comparison } from "../../results/comparison.js";
import { distinct } from "../../results/results.js";
import { VERDICT_MARKS } from "../../results/tables/model.js";
import { anchorOf, byTable, rowsOf } from "../../results/tables/paper.js";

const LEGEND = { matches: "matches", differs: "differs", timing: "timing, not judged", missing: "no verdict" };

/** Every published cell as a square, in its table's own shape. The keyboard goes by the tables' names. */
export function CellMap({ comparisons }: { comparisons: Comparison[] }): JSX.Element {
  return (
    <>
      <h2 class="map-title">Every published cell</h2>
      <div class="map">
        {byTable(comparisons).map((cells) => (
          <div key={cells[0].published.table}>
            <a href={`#table-${cells[0].published.table}`}>Table {cells[0].published.table}</a>
            {rowsOf(cells).map((row) => (
              <div key={anchorOf(row[0].published)} class="map-row">
                {row.map(({ published, verdict }) => {
                  const label = `${published.dataset}, ${published.stage}, ${published.size} points: ${verdict}`;
                  return (
                    <a
                      key={label}
                      class={`square ${verdict}`}
                      href={`#${anchorOf(published)}`}
                      title={label}
                      aria-label={label}
                      tabIndex={-1}
                    >
                      {VERDICT_MARKS[verdict]}
                    </a>
                  );
                })}
              </div>
            ))}
          </div>
        ))}
        <div class="aside">
          {distinct(comparisons.map(({ verdict }) => verdict)).map((verdict) => (
            <div key={verdict}>
              <span class={`square ${verdict}`}>{VERDICT_MARKS[verdict]}</span> {LEGEND[verdict]}
            </div>
          ))}
        </div>
      </div>
    </>
  );
}
