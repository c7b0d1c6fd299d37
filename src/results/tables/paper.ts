import { formatCount } from "../../base/words.js";
import { whyUnjudged } from "../findings/paper.js";
import { metricNamed } from "../metrics.js";
import {
  comparisonRows,
  isMisprinted,
  type PaperComparison,
  type PublishedResult,
  shownVerdictOf,
} from "../paper-comparison.js";
import { groupBy } from "../results.js";
import { type Entry, entryFor, type TableModel, texts } from "./model.js";

export const PAPER_TABLES: Record<string, { title: string; quantity: string }> = {
  2: { title: "value as a percentage of plain average linkage's, two groups", quantity: "Value, of plain linkage's" },
  3: { title: "the fairlet objective φ/d(V)", quantity: "φ/d(V)" },
  4: { title: "objectives as a percentage of their upper bounds, at 1,600 points", quantity: "" },
  5: {
    title: "revenue as a percentage of plain average linkage's, two groups",
    quantity: "Revenue, of plain linkage's",
  },
  7: { title: "value as a percentage of plain average linkage's, four groups", quantity: "Value, of plain linkage's" },
  8: {
    title: "revenue as a percentage of plain average linkage's, four groups",
    quantity: "Revenue, of plain linkage's",
  },
  9: { title: "seconds of local search, four groups", quantity: "Local search (seconds)" },
};

export const MISPRINT_NOTE =
  "The paper's CensusRace final row is a misprint: its first seven cells repeat the CensusGender initial row digit for digit.";

export function byTable(comparisons: PaperComparison[]): PaperComparison[][] {
  return groupBy(comparisons, ({ published }) => published.table);
}

/** Arranges one table's results in the paper's own rows. */
export function paperRowsOf(comparisons: PaperComparison[]): PaperComparison[][] {
  return groupBy(comparisons, ({ published: { table, metric, dataset, stage } }) =>
    table === "4" ? metric : `${dataset} ${stage}`,
  );
}

export function anchorOf({ table, metric, dataset, stage, size }: PublishedResult): string {
  return ["cell", table, metric.split("_")[0], dataset, stage, size].join("-");
}

export function publishedText({ mean, std }: PublishedResult): string {
  return [mean, std].filter(Boolean).join(" ± ");
}

/** Lays a table out as the paper does. Synthetic results get neither the paper's figures nor a verdict. */
export function paperTable(comparisons: PaperComparison[], synthetic: boolean): TableModel {
  const { table } = comparisons[0].published;
  const rows = paperRowsOf(comparisons);
  const entryOf = (comparison: PaperComparison): Entry => {
    const { published, metric, unjudged, cell = unjudged } = comparison;
    const theirs = {
      id: anchorOf(published),
      verdict: shownVerdictOf(comparison),
      published: publishedText(published),
    };
    return { ...entryFor(cell, cell?.spreads?.[metric], metricNamed(metric).unit), ...(!synthetic && theirs) };
  };
  const headsOf = ({ metric, dataset, stage }: PublishedResult): string[] =>
    table === "4" ? [metric.split("_")[0]] : table === "9" ? [dataset] : [dataset, stage];
  const textColumns = headsOf(comparisons[0].published).length;
  const verdicts =
    table === "9"
      ? "The paper's times, from other code and hardware, are marked t and are not judged."
      : `The paper's result is printed under each of ours, marked ${whyUnjudged(comparisons) ? "? where there is no verdict" : "✓ if they match and ✗ if they differ"}.`;
  const misprint = comparisons.some(({ published }) => isMisprinted(published))
    ? `${MISPRINT_NOTE} That row is marked m.`
    : "";
  return {
    id: `table-${table}`,
    title: `Table ${table}: ${PAPER_TABLES[table].title}`,
    note: `Ours is the mean ± the sample deviation; click it for the seeds. ${synthetic ? "" : `${verdicts} ${whyUnjudged(comparisons) ?? ""} ${misprint}`}`,
    columns: [
      ...(table === "4" ? ["Objective"] : ["Dataset", "Fairlets"].slice(0, textColumns)),
      ...rows[0].map(({ published }) => (table === "4" ? published.dataset : formatCount(Number(published.size)))),
    ],
    columnsTitle: table === "4" ? undefined : "Sample size, in points",
    textColumns,
    rows: rows.map((row) => [...texts(...headsOf(row[0].published)), ...row.map(entryOf)]),
    csv:
      synthetic || whyUnjudged(comparisons)
        ? undefined
        : comparisonRows(comparisons).map((row, at) =>
            at === 0 ? row : [...row.slice(0, -1), shownVerdictOf(comparisons[at - 1])],
          ),
  };
}
