// A comparison's table of numbers has a row for each series, and a column for each dataset.
import { cross, sort } from "d3-array";
import { distinct } from "../../base/arrays.js";
import { formatCount, plural } from "../../base/words.js";
import type { Objective } from "../../trees/objectives.js";
import { baselineAxesOf, groupByPlace } from "../axes.js";
import { leadOf } from "../changes.js";
import { type Design, type Role, roleOf } from "../design.js";
import { paragraphOf } from "../findings/phrases.js";
import { formatValue } from "../format.js";
import { betterOf, headingOf, type PageMeasure, SECONDS, UNFAIR } from "../measures.js";
import type { MetricName } from "../metrics.js";
import type { Condition } from "../results.js";
import { extentOf, meanOf, type SeedSpread } from "../statistics.js";
import { type Entry, entryFor, numberEntry, type TableModel, texts } from "./model.js";

const MOST_ROWS = 60;
const MOST_DATASETS = 30;
const HEADINGS: Record<Role, string> = {
  ranked: "Fair methods",
  incomplete: "Not ranked, since some trials failed or have not run",
  unfair: "Unfair methods, which break the constraint and are not ranked",
  control: "Controls",
};

/** These rows put a measure in scale, and stand below those of the methods. */
function baselineRowsOf({ isScore, baseline }: PageMeasure, objective: Objective): [string, MetricName][] {
  if (baseline) return [["plain average linkage", baseline]];
  const ceiling = `the ${objective === "cost" ? "floor" : "ceiling"}, estimated`;
  return isScore
    ? [
        [ceiling, "ratio_ceiling"],
        ["a random tree", "ratio_random"],
      ]
    : [];
}

/** The conditions are those of one objective, at one `place` on the settings that are no series. */
export function methodsTable(
  id: string,
  design: Design,
  conditions: Condition[],
  measure: PageMeasure,
  place: string,
): TableModel {
  const [{ objective }, { unit }] = [conditions[0].parameters, measure];
  const [better, isShown] = [betterOf(measure, objective), new Set(conditions)];
  const datasets = distinct(conditions.map(({ dataset }) => dataset.name)).slice(0, MOST_DATASETS);
  const all = design.series.slice(0, MOST_ROWS).map(({ name, conditions: own }) => ({
    ...{ name, own: own.filter((condition) => isShown.has(condition)) },
    role: design.isRanked ? roleOf(own, measure) : "ranked",
  }));
  const widest = sort(all, ({ own }) => -own.filter(measure.spreadOf).length)[0];
  const series = sort(
    all.filter(({ own }) => own.length > 0),
    ({ role }) => Object.keys(HEADINGS).indexOf(role),
    ({ own }) => (design.isRanked && better ? -leadOf(widest.own, own, [], measure) : 0),
  );
  const ranked = design.isRanked ? series.filter(({ role }) => role === "ranked") : [];
  const on = (own: Condition[], dataset: string): Condition | undefined =>
    own.find((each) => each.dataset.name === dataset);
  const meanEntry = ({ mean, std }: SeedSpread): Entry => ({
    ...numberEntry(mean, unit),
    deviation: std === undefined ? undefined : formatValue(std, unit),
  });

  const entryOf = (condition: Condition | undefined, isRanked: boolean): Entry => {
    const spread = condition && measure.spreadOf(condition);
    const entry = condition ? entryFor(condition, spread, unit) : { text: "" };
    if (!condition || !spread) return { ...entry, text: entry.text.replace("infeasible", "–") };
    const rivals = ranked
      .flatMap(({ own }) => own.filter(({ dataset }) => dataset === condition.dataset))
      .flatMap((each) => measure.spreadOf(each)?.mean ?? []);
    const best = extentOf(rivals)[better === "lower" ? 0 : 1];
    const { text, deviation } = meanEntry(spread);
    // Means are compared as they are printed, so that equal figures are all bold.
    const isBest = isRanked && better && ranked.length > 1 && text === formatValue(best, unit);
    return { ...entry, text: text + (/ \(.*/.exec(entry.text)?.[0] ?? ""), deviation, details: undefined, isBest };
  };
  const summaryOf = (own: Condition[]): Entry[] =>
    [UNFAIR, SECONDS].map((each) => {
      const mean = meanOf(own.flatMap((condition) => each.spreadOf(condition)?.mean ?? []));
      return Number.isNaN(mean) ? { text: "" } : numberEntry(mean, each.unit);
    });
  const headings: Record<number, string> = {};
  const rows = series.map((each, at) => {
    if (design.isRanked && each.role !== series[at - 1]?.role) headings[at] = HEADINGS[each.role];
    return [
      ...texts(each.name),
      ...datasets.map((name) => entryOf(on(each.own, name), ranked.includes(each))),
      ...summaryOf(each.own),
    ];
  });
  // Series that are settings have samples of their own, and so bounds of their own.
  const places = design.isRanked ? groupByPlace(baselineAxesOf(conditions), conditions) : [];
  for (const [[name, metric], { place: where, conditions: own }] of cross(baselineRowsOf(measure, objective), places)) {
    const measured = own.filter(({ spreads }) => spreads?.[metric]);
    if (measured.length === 0) continue;
    const spreads = datasets.map((dataset) => on(measured, dataset)?.spreads?.[metric]);
    if (!Object.values(headings).includes(HEADINGS.control)) headings[rows.length] = HEADINGS.control;
    rows.push([
      ...texts(where ? `${name}, ${where}` : name),
      ...spreads.map((spread) => (spread ? meanEntry(spread) : { text: "" })),
      ...texts("", ""),
    ]);
  }

  const percent = measure.isScore ? ", % of plain linkage's" : unit === "percent" ? ", %" : "";
  const title = `${headingOf(measure, objective, design)}${percent}${place && ` (${place})`}`;
  const note = paragraphOf(
    better && `${better === "lower" ? "Lower" : "Higher"} is better.`,
    rows.flat().some(({ isBest }) => isBest) && "Bold marks the best fair mean in each column.",
    rows.flat().some(({ text }) => text === "–") && "A dash marks a method that has no result there.",
  );
  const columns = [design.seriesAxes.length === 1 ? design.seriesAxes[0].title : "Method", ...datasets];
  const table = {
    id,
    title,
    note,
    columns: [...columns, "Unfair clusters (%)", "Seconds"],
    textColumns: 1,
    rows,
    headings,
  };
  // A paper's reader sees a table without the page around it, so its caption says more.
  const sizes = distinct(extentOf(conditions.map(({ parameters }) => parameters.size))).map(formatCount);
  const caption = `${title.replace("% of plain linkage", "as a percentage of plain average linkage")}, from ${plural(design.seeds, "seed")} on samples of ${sizes.join(" to ")} points. ${note}`;
  return {
    ...table,
    printed: [{ ...table, title: caption.trim(), columns, rows: rows.map((row) => row.slice(0, columns.length)) }],
  };
}
