// A sweep of a number is shown as curves, and in tables that have a column for each of its values.

import type { JSX } from "preact";
import { distinct } from "../../base/arrays.js";
import { remembered } from "../../base/remembered.js";
import { type Axis, axisValuesOf, baselineAxesOf, groupByPlace, type NumberAxis, placeOn } from "../../results/axes.js";
import type { Design } from "../../results/design.js";
import { ROLE_MARKS, roleOf } from "../../results/design.js";
import { paragraphOf } from "../../results/findings/phrases.js";
import { capitalized, thinned } from "../../results/format.js";
import { FAIRNESS_MEANING, type PageMeasure, SECONDS, scaleNote } from "../../results/measures.js";
import { type Condition, groupBy, isMeasured } from "../../results/results.js";
import { pivotsOf } from "../../results/tables/pivot.js";
import { type CurvePoint, type CurveRow, type Curves, curvesChart, MOST_BANDED_LINES } from "../charts/curves.js";
import { INK, LINE_COLORS, RAMP_COLORS } from "../charts/theme.js";
import { meanAndRangeOf } from "../charts/trend.js";
import { Figure } from "../parts/figure.js";
import type { Presenter } from "./presenter.js";

/** With more lines than this, a second number goes in a menu. */
const MOST_CROSSED_LINES = 6;
const MOST_DATASETS = 21;

interface Layout {
  lineAxes: Axis[];
  menuAxes: Axis[];
  /** A line's `place` names its values on `lineAxes`. */
  lines: (Curves["lines"][number] & { place: string })[];
  isThinned: boolean;
}

function layoutOf(design: Design, measure: PageMeasure): Layout {
  const { conditions, series, seriesAxes, settings } = design;
  const [, second, ...more] = design.numbers;
  const isCrossed =
    second &&
    (series.length === 1 ||
      distinct(conditions.map((each) => placeOn([...seriesAxes, second], each))).length <= MOST_CROSSED_LINES);
  const lineAxes = isCrossed ? [...seriesAxes, second] : seriesAxes;
  const all = series.flatMap(({ conditions: own }) =>
    groupBy(own, (condition) => placeOn(lineAxes, condition))
      .sort(([first], [other]) => (isCrossed ? (second.numberOf(first) ?? 0) - (second.numberOf(other) ?? 0) : 0))
      .map((line) => ({
        role: series.length > 1 ? roleOf(line, measure) : "ranked",
        place: placeOn(lineAxes, line[0]),
      })),
  );
  const drawn = thinned(all, RAMP_COLORS.length);
  const colors = isCrossed && series.length === 1 ? thinned(RAMP_COLORS, drawn.length) : LINE_COLORS;
  const lines = drawn.map(({ role, place }, at) => ({
    place,
    label: place + ROLE_MARKS[role],
    color: colors[at % colors.length],
    isApart: role === "control" || role === "unfair",
  }));
  return {
    lineAxes,
    menuAxes: [...(second && !isCrossed ? [second] : []), ...more, ...settings],
    lines,
    isThinned: drawn.length < all.length,
  };
}

export const presentSweep: Presenter = ({ design, measures }, budget) => {
  const { objectives, seeds } = design;
  const [axis] = design.numbers;
  const layoutFor = remembered((measure: PageMeasure) => layoutOf(design, measure));
  const { menuAxes, isThinned } = layoutFor(measures[0]);
  const datasets = design.datasets.slice(0, MOST_DATASETS);
  const places = groupByPlace(menuAxes, design.conditions);
  const settings = thinned(places, Math.ceil(budget / 16));
  const values = axisValuesOf(axis, design.conditions);
  const xs = thinned(values, Math.max(12, budget >> 2));
  const isCut =
    isThinned ||
    datasets.length < design.datasets.length ||
    settings.length < places.length ||
    xs.length < values.length;

  const rowOf = (conditions: Condition[], measure: PageMeasure, objective: string): CurveRow => {
    const layout = layoutFor(measure);
    const isShown = ({ parameters, dataset }: Condition): boolean =>
      parameters.objective === objective && datasets.includes(dataset.name);
    return {
      y: {
        title: titleOf(measure, objective, design),
        unit: measure.unit,
        isLog: measure.isLog,
        fromZero: measure.isFromZero,
      },
      reference: measure.isScore ? 1 : undefined,
      points: [
        ...conditions.filter(isShown).flatMap((condition) => curvePointsOf(condition, measure, layout, axis, xs)),
        ...plainLinesOf(conditions, measure, layout, axis).flatMap((line, at) =>
          baselinePointsOf(line.conditions.filter(isShown), measure, layout.lines.length + at, axis, xs),
        ),
      ],
    };
  };
  // A sweep of sizes also shows the time, and a sweep of a method's own option also shows that method's own metric.
  const beside =
    axis.key === "size" ? SECONDS : axis.key.startsWith("option") ? measures.find(({ isOwn }) => isOwn) : undefined;
  const figureOf = (conditions: Condition[], measure: PageMeasure, suffix: string): JSX.Element => {
    const rows = objectives.map((objective) => rowOf(conditions, measure, objective));
    const isFirst = measure === measures[0];
    if (isFirst && beside) rows.push(rowOf(conditions, beside, objectives[0]));
    const layout = layoutFor(measure);
    const lines = [
      ...layout.lines.map((line) => ({ ...line, label: line.label || "this tree" })),
      ...plainLinesOf(conditions, measure, layout, axis).map(({ line }) => line),
    ];
    const states = new Set(rows.flatMap(({ points }) => points.map(({ state }) => state)));
    const caption = [
      seeds > 1
        ? `Lines are means of ${seeds} seeds${lines.length <= MOST_BANDED_LINES ? ", and bands span them" : ""}.`
        : "Each point is one seed.",
      states.has("infeasible") &&
        `Grey, or a gap: infeasible${axis.key === "constraint" && axis.limitOf ? ", as under a cap below the largest group's own share" : ""}; the table says why.`,
      states.has("failed") && "×: a trial failed or has not run.",
      measure.isOfCut &&
        conditions.some((condition) => isMeasured(condition) && !condition.spreads.explained_variance) &&
        "A tree with too few fairlets for a cut has no point there.",
      isCut && "Only some of the settings are drawn; summary.csv has all.",
      measure.meaning,
      isFirst && FAIRNESS_MEANING,
      measure.isScore && scaleNote(conditions, objectives),
    ];
    const title = `${measure.menuTitle}${isFirst && beside ? ` and ${beside.isOwn ? beside.title : "time"}` : ""}`;
    const x = {
      title: axis.title,
      isLog: axis.isLog,
      unit: axis.key.startsWith("option") ? ("number" as const) : undefined,
    };
    const chart = curvesChart({ id: `${measure.id}${suffix}`, title, x, datasets, lines, rows });
    return <Figure charts={[chart]} caption={paragraphOf(...caption)} isWide />;
  };
  return {
    menu: { axes: menuAxes, places: settings.map(({ place }) => place) },
    chartOf: (measure, setting) =>
      figureOf(settings[setting].conditions, measure, setting > 0 ? `-${setting + 1}` : ""),
    tablesOf: (measure, stem) => pivotsOf(design, measure, stem, budget).map((table) => ({ table })),
  };
};

function titleOf({ title, isScore }: PageMeasure, objective: string, { objectives }: Design): string {
  if (isScore) return `${capitalized(objective)}, % of plain linkage's`;
  return objectives.length > 1 ? `${title}, linked for ${objective}` : title;
}

function curvePointsOf(
  condition: Condition,
  measure: PageMeasure,
  { lines, lineAxes }: Layout,
  axis: NumberAxis,
  xs: number[],
): CurvePoint[] {
  const x = axis.numberOf(condition);
  const line = lines.findIndex(({ place }) => place === placeOn(lineAxes, condition));
  const spread = measure.spreadOf(condition);
  const statuses = condition.trials.map(({ status }) => status);
  const state = statuses.some((status) => status === "failed" || status === "missing")
    ? "failed"
    : condition.spreads
      ? undefined
      : "infeasible";
  const limit = state === "infeasible" ? axis.limitOf?.(condition) : undefined;
  const point = { dataset: condition.dataset.name, line, state, limit, ...(spread && meanAndRangeOf(spread)) } as const;
  if (line < 0) return [];
  if (x === undefined) return [xs[0], xs[xs.length - 1]].map((end) => ({ ...point, x: end, isLevel: true }));
  return xs.includes(x) ? [{ ...point, x }] : [];
}

/** Plain average linkage has a line for each of its own settings, such as each scale, in the colour of the line that it is for. */
function plainLinesOf(
  all: Condition[],
  { baseline }: PageMeasure,
  { lines, lineAxes }: Layout,
  axis: NumberAxis,
): { line: Curves["lines"][number]; conditions: Condition[] }[] {
  const axes = baselineAxesOf(all).filter(({ key }) => key !== axis.key);
  return (baseline ? groupByPlace(axes, all) : []).flatMap(({ place, conditions }) => {
    const color = place ? lines.find((each) => each.place === placeOn(lineAxes, conditions[0]))?.color : INK;
    const label = place ? `plain, ${place}` : "plain average linkage";
    return color ? { line: { label, color, isApart: true }, conditions } : [];
  });
}

/**
 * Returns a line of plain average linkage. The conditions at one place share their samples, so any of them can give its point.
 */
function baselinePointsOf(
  conditions: Condition[],
  { baseline }: PageMeasure,
  line: number,
  axis: NumberAxis,
  xs: number[],
): CurvePoint[] {
  const points = conditions.flatMap((condition) => {
    const [spread, x] = [baseline && condition.spreads?.[baseline], axis.numberOf(condition)];
    return spread && x !== undefined && xs.includes(x)
      ? [{ dataset: condition.dataset.name, line, x, ...meanAndRangeOf(spread) }]
      : [];
  });
  return groupBy(points, ({ dataset, x }) => `${x} ${dataset}`).map(([first]) => first);
}
