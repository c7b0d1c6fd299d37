import { distinct } from "../../base/arrays.js";
import { plural } from "../../base/words.js";
import { groupByPlace, placeOn } from "../axes.js";
import type { Design } from "../design.js";
import { thinned } from "../format.js";
import { headingOf, type PageMeasure } from "../measures.js";
import { groupBy } from "../results.js";
import { entryFor, type TableModel, texts } from "./model.js";

const MOST_COLUMNS = 24;

/** Gives a sweep one table for each objective, with a row for each dataset and line, and a column for each swept value. */
export function pivotsOf(design: Design, measure: PageMeasure, stem: string, budget: number): TableModel[] {
  const { seriesAxes, series, settings, objectives, conditions } = design;
  const [axis, ...others] = design.numbers;
  const rest = [...others, ...settings];
  const sorted = conditions.toSorted(
    (first, second) => (axis.numberOf(first) ?? Infinity) - (axis.numberOf(second) ?? Infinity),
  );
  const labels = distinct(sorted.map(axis.labelOf)).filter(Boolean);
  const columns = thinned(labels, MOST_COLUMNS);
  const heads = (dataset: string, name: string, place: string): string[] => [
    dataset,
    ...(series.length > 1 ? [name] : []),
    ...(rest.length > 0 ? [place] : []),
  ];
  const textColumns = heads("Dataset", seriesAxes.length === 1 ? seriesAxes[0].title : "Method", "Setting");
  return objectives.map((objective): TableModel => {
    const own = conditions.filter(({ parameters }) => parameters.objective === objective);
    const curves = groupBy(own, ({ dataset }) => dataset.name).flatMap((same) =>
      groupBy(same, (each) => placeOn(seriesAxes, each)).flatMap((line) => groupByPlace(rest, line)),
    );
    const shown = curves.slice(0, Math.ceil(budget / objectives.length));
    const isCut = shown.length < curves.length || columns.length < labels.length;
    const cut = ` These are ${plural(shown.length, "row")} of ${curves.length} and ${columns.length} columns of ${labels.length}; summary.csv has all.`;
    return {
      id: `${stem}${objective}`,
      title: `${headingOf(measure, objective, design)}${measure.isScore ? ", % of plain linkage's" : measure.unit === "percent" ? ", %" : ""}`,
      note: `Each figure is the mean ± the sample deviation over the seeds.${own.some(({ spreads }) => !spreads) ? " Click a word for its cause." : ""}${isCut ? cut : ""}`,
      columns: [...textColumns, ...columns],
      textColumns: textColumns.length,
      rows: shown.map(({ place, conditions: curve }) => [
        ...texts(...heads(curve[0].dataset.name, placeOn(seriesAxes, curve[0]), place)),
        ...columns.map((label) => {
          const condition = curve.find((each) => [label, ""].includes(axis.labelOf(each)));
          const entry = condition ? entryFor(condition, measure.spreadOf(condition), measure.unit) : { text: "" };
          return entry.value === undefined ? entry : { ...entry, details: undefined };
        }),
      ]),
    };
  });
}
