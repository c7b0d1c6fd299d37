// A paper's reader sees a table without the page around it. So the LaTeX version of the table of methods has each
// deviation beside its mean, a heading for the fair methods, and a caption that explains the table on its own. It has
// only the datasets' columns, because the page's other columns are other measures, which have tables of their own.
import { distinct } from "../../base/arrays.js";
import { formatCount, plural } from "../../base/words.js";
import type { Design } from "../design.js";
import { atPlace, paragraphOf } from "../findings/phrases.js";
import { capitalized } from "../format.js";
import type { PageMeasure } from "../measures.js";
import type { Contest } from "../ranking.js";
import { extentOf } from "../statistics.js";
import type { Entry, TableModel } from "./model.js";

/** The table's first `fairCount` rows are the fair methods. That is 0 if its rows are not ranked. */
export function printedTableOf(
  table: TableModel,
  fairCount: number,
  contests: Contest[],
  measure: PageMeasure,
  { objectives, seeds }: Design,
): TableModel {
  const [{ objective, place }] = contests;
  const better = measure.isScore ? (objective === "cost" ? "lower" : "higher") : measure.better;
  const fairRows = better && fairCount > 1 ? table.rows.slice(0, fairCount) : [];
  const isBest = (entry: Entry, column: number): boolean => {
    const [least, most] = extentOf(fairRows.map((row) => printedMeanOf(row[column])));
    return printedMeanOf(entry) === (better === "lower" ? least : most);
  };
  const rows = table.rows.map((row) =>
    row
      .slice(0, 1 + contests.length)
      .map((entry, column) => ({ ...entry, isBest: column > 0 && fairRows.includes(row) && isBest(entry, column) })),
  );

  const quantity = measure.isScore
    ? `${capitalized(objective)} of the whole tree${measure.id === "ratio_final" ? " by the original paper's score" : ""}, as a percentage of plain average linkage's`
    : `${measure.menuTitle}${measure.unit === "percent" ? ", in percent" : ""}${objectives.length > 1 ? `, for trees that optimise ${objective}` : ""}`;
  const sizes = contests.flatMap(({ cells }) => Array.from(cells.values(), ({ parameters }) => parameters.size));
  const title = paragraphOf(
    `${quantity}${atPlace(place).replace(/^ with/, ", with")}${better ? `; ${better} is better` : ""}.`,
    `Each figure is ${seeds > 1 ? "the mean ± the standard deviation over" : "from"} ${plural(seeds, "seed")},`,
    `on samples of ${distinct(extentOf(sizes)).map(formatCount).join(" to ")} points.`,
    fairRows.length > 0 && "Bold marks the best fair method in each column.",
    rows.flat().some(({ text }) => text === "–") && "A dash marks a method that has no result there.",
  );
  const headings = fairCount > 0 ? { ...table.headings, 0: "Fair methods" } : table.headings;
  return { ...table, title, columns: table.columns.slice(0, 1 + contests.length), rows, headings };
}

/** Means are compared as they are printed, so that equal figures are all bold. An entry without one gives NaN. */
function printedMeanOf({ text }: Entry): number {
  return Number.parseFloat(text.replaceAll(",", ""));
}
