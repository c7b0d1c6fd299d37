import { distinct } from "../../base/arrays.js";
import { plural } from "../../base/words.js";
import { groupByPlace, placeOn } from "../axes.js";
import type { Design } from "../design.js";
import { capitalized, thinned } from "../format.js";
import { gainOf, signOf } from "../paired.js";
import { groupBy, type SweepCell } from "../results.js";
import { differenceEntry, entryFor, type TableModel, texts } from "./model.js";

const MOST_COLUMNS = 24;

/**
 * Gives a sweep one table for each objective, with a row for each dataset and line, and a column for each swept value.
 */
export function pivotsOf(design: Design, budget: number): TableModel[] {
  const { armAxes, arms, settings, score, objectives } = design;
  const [axis, ...others] = design.numbers;
  const rest = [...others, ...settings];
  const sorted = design.cells.toSorted(
    (first, second) => (axis.numberOf(first) ?? Infinity) - (axis.numberOf(second) ?? Infinity),
  );
  const labels = distinct(sorted.map(axis.labelOf)).filter(Boolean);
  const columns = thinned(labels, MOST_COLUMNS);
  const first = design.reference ?? arms[0];
  const isOfCut = score === "explained_variance";
  return objectives.map((objective): TableModel => {
    const own = design.cells.filter(({ parameters }) => parameters.objective === objective);
    const curves = groupBy(own, ({ dataset }) => dataset.name)
      .flatMap((same) => groupByPlace(rest, same))
      .flatMap(({ place, cells }) => {
        const byArm = groupBy(cells, (cell) => placeOn(armAxes, cell));
        return byArm.map((curve) => ({ place, curve, reference: byArm.find(([cell]) => first.cells.includes(cell)) }));
      });
    const shown = curves.slice(0, Math.ceil(budget / objectives.length));
    const at = (curve: SweepCell[] | undefined, label: string): SweepCell | undefined =>
      curve?.find((cell) => [label, ""].includes(axis.labelOf(cell)));
    const heads = (dataset: string, arm: string, place: string): string[] => [
      dataset,
      ...(arms.length > 1 ? [arm] : []),
      ...(rest.length > 0 ? [place] : []),
    ];
    const paired =
      arms.length > 1 ? ` Below each is its difference from “${first.name}”, paired by seed, with a 95% interval.` : "";
    const cut =
      shown.length < curves.length || columns.length < labels.length
        ? ` These are ${plural(shown.length, "row")} of ${curves.length} and ${columns.length} columns of ${labels.length}; summary.csv has all.`
        : "";
    const textColumns = heads("Dataset", armAxes.length === 1 ? armAxes[0].title : "Method", "Setting");
    return {
      id: isOfCut ? `variance-${objective}` : objective,
      title: isOfCut
        ? `Variance explained, %${objectives.length > 1 ? ` (linked for ${objective})` : ""}`
        : `${capitalized(objective)}, % of plain linkage's`,
      note: `Mean ± sample deviation; click for the seeds, or for why a cell has no result.${paired}${cut}`,
      columns: [...textColumns, ...columns],
      textColumns: textColumns.length,
      rows: shown.map(({ place, curve, reference }) => [
        ...texts(...heads(curve[0].dataset.name, placeOn(armAxes, curve[0]), place)),
        ...columns.map((label) => {
          const [cell, other] = [at(curve, label), at(reference, label)];
          const gain = cell && other && cell !== other ? gainOf([[cell, other]], score) : undefined;
          if (!cell) return { text: "" };
          const entry = entryFor(cell, cell.spreads?.[score], "percent");
          if (!gain) return entry;
          const { text, value, extras } = differenceEntry({ ...gain, mean: signOf(cell, score) * gain.mean });
          return { ...entry, below: text, extras: { ...entry.extras, difference: value, ...extras } };
        }),
      ]),
    };
  });
}
