import type { JSX } from "preact";
import { distinct } from "../../base/arrays.js";
import { formatCount } from "../../base/words.js";
import { chanceOfDiffering } from "../../results/findings/reproduction.js";
import { metricNamed } from "../../results/metrics.js";
import { type PaperComparison, type ShownVerdict, shownVerdictOf } from "../../results/paper-comparison.js";
import { entryFor, VERDICT_MARKS } from "../../results/tables/model.js";
import { anchorOf, byTable, paperRowsOf, publishedText } from "../../results/tables/paper.js";

const LEGEND: Record<ShownVerdict, string> = {
  matches: "matches ours",
  differs: "differs from ours",
  misprint: "is in a misprinted row, and is not counted",
  timing: "is a timing, and is not counted",
  missing: "has no verdict",
};

/** Shows every published result as a square, in its table's own shape. The Tab key stops only at the tables' names. */
export function CellMap({ comparisons }: { comparisons: PaperComparison[] }): JSX.Element {
  return (
    <>
      <h2 id="map">Every published result</h2>
      <p>Each square is one result in the paper's tables, and leads to it.</p>
      <div class="map">
        {byTable(comparisons).map((cells) => (
          <div key={cells[0].published.table}>
            <a href={`#table-${cells[0].published.table}`}>Table {cells[0].published.table}</a>
            {paperRowsOf(cells).map((row) => (
              <div key={anchorOf(row[0].published)} class="map-row">
                {row.map((comparison) => {
                  const [{ published }, verdict] = [comparison, shownVerdictOf(comparison)];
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
          {distinct(comparisons.map(shownVerdictOf)).map((verdict) => (
            <div key={verdict}>
              <span class={`square ${verdict}`}>{VERDICT_MARKS[verdict]}</span> {LEGEND[verdict]}
            </div>
          ))}
        </div>
      </div>
      <Differing comparisons={comparisons} />
    </>
  );
}

export function differingOf(comparisons: PaperComparison[]): PaperComparison[] {
  return comparisons.filter((comparison) => shownVerdictOf(comparison) === "differs");
}

function Differing({ comparisons }: { comparisons: PaperComparison[] }): JSX.Element | null {
  const differing = differingOf(comparisons);
  if (differing.length === 0) return null;
  return (
    <>
      <h3 id="differing">
        {differing.length === 1 ? "The result that differs" : `The ${differing.length} results that differ`}
      </h3>
      <ul>
        {differing.map(({ published, metric, cell }) => (
          <li key={anchorOf(published)}>
            <a href={`#${anchorOf(published)}`}>
              Table {published.table}, {published.dataset}, {published.stage} fairlets,{" "}
              {formatCount(Number(published.size))} points
            </a>
            : ours is {entryFor(cell, cell?.spreads?.[metric], metricNamed(metric).unit).text}, and the paper's is{" "}
            {publishedText(published)}.
          </li>
        ))}
      </ul>
      <p>{chanceOfDiffering(comparisons)}</p>
    </>
  );
}
