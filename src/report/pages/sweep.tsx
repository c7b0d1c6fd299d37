// This part of a page answers "what does this number do?" with curves, and gives the same figures in tables.

import type { JSX } from "preact";
import { distinct } from "../../base/arrays.js";
import { type Axis, axisValuesOf, groupByPlace, type NumberAxis, placeOn } from "../../results/axes.js";
import type { Design } from "../../results/design.js";
import { controlOf } from "../../results/findings/comparison.js";
import { paragraphOf } from "../../results/findings/phrases.js";
import { capitalized, thinned } from "../../results/format.js";
import { FAIRNESS_MEANING, type PageMeasure, pageMeasuresOf, SECONDS, scaleNote } from "../../results/measures.js";
import { groupBy, isMeasured, type SweepCell } from "../../results/results.js";
import { pivotsOf } from "../../results/tables/pivot.js";
import { type CurvePoint, type CurveRow, type Curves, curvesChart, MOST_BANDED_LINES } from "../charts/curves.js";
import { INK, LINE_COLORS, MUTED, RAMP_COLORS } from "../charts/theme.js";
import { meanAndRangeOf } from "../charts/trend.js";
import { Figure } from "../parts/figure.js";
import { ReportTable } from "../parts/table.js";
import { Fold, Menus, MenuView } from "../parts/views.js";

/** With more lines than this, a second number goes in a menu. */
const MOST_CROSSED_LINES = 6;
const MOST_DATASETS = 21;
const MOST_OPEN_ROWS = 32;
const APART = { ranked: "", incomplete: " (incomplete)", unfair: " (unfair)", control: "" };

const PLAIN_LINE = { label: "plain average linkage", color: INK, isApart: true };

interface Layout {
  lineAxes: Axis[];
  menuAxes: Axis[];
  /** A line's `place` names its values on `lineAxes`. */
  lines: (Curves["lines"][number] & { place: string })[];
  isThinned: boolean;
}

function layoutOf(design: Design): Layout {
  const { cells, arms, armAxes, settings } = design;
  const [, second, ...more] = design.numbers;
  const isCrossed =
    second &&
    (arms.length === 1 ||
      distinct(cells.map((cell) => placeOn([...armAxes, second], cell))).length <= MOST_CROSSED_LINES);
  const lineAxes = isCrossed ? [...armAxes, second] : armAxes;
  const all = arms.flatMap((arm) =>
    groupBy(arm.cells, (cell) => placeOn(lineAxes, cell))
      .sort(([first], [other]) => (isCrossed ? (second.numberOf(first) ?? 0) - (second.numberOf(other) ?? 0) : 0))
      .map(([cell]) => ({ arm, place: placeOn(lineAxes, cell) })),
  );
  const drawn = thinned(all, RAMP_COLORS.length);
  const isRamp = isCrossed && arms.length === 1;
  const colorOf = (at: number): string => {
    const { arm } = drawn[at];
    if (isRamp) return thinned(RAMP_COLORS, drawn.length)[at];
    if (arm.role !== "control" || arms.length === 1) return LINE_COLORS[at % LINE_COLORS.length];
    // A control that is a fair method's own tree without a constraint has that method's colour, and is dashed.
    const twin = drawn.findIndex((line) => line.arm.role === "ranked" && controlOf(line.arm, design) === arm);
    return twin < 0 ? MUTED : colorOf(twin);
  };
  const lines = drawn.map(({ arm: { role }, place }, at) => ({
    place,
    label: arms.length > 1 ? place + APART[role] : place,
    color: colorOf(at),
    isApart: arms.length > 1 && (role === "control" || role === "unfair"),
  }));
  return {
    lineAxes,
    menuAxes: [...(second && !isCrossed ? [second] : []), ...more, ...settings],
    lines,
    isThinned: drawn.length < all.length,
  };
}

export function Sweep({ design, budget }: { design: Design; budget: number }): JSX.Element {
  const { objectives, seeds } = design;
  const [axis] = design.numbers;
  const layout = layoutOf(design);
  const datasets = design.datasets.slice(0, MOST_DATASETS);
  const places = groupByPlace(layout.menuAxes, design.cells);
  const settings = thinned(places, Math.ceil(budget / 16));
  const measures = pageMeasuresOf(design).slice(0, Math.ceil(budget / 12));
  const values = axisValuesOf(axis, design.cells);
  const xs = thinned(values, Math.max(12, budget >> 2));
  const isCut =
    layout.isThinned ||
    datasets.length < design.datasets.length ||
    settings.length < places.length ||
    xs.length < values.length;

  const rowOf = (cells: SweepCell[], measure: PageMeasure, objective: string): CurveRow => {
    const shown = cells.filter(
      ({ parameters, dataset }) => parameters.objective === objective && datasets.includes(dataset.name),
    );
    return {
      y: {
        title: titleOf(measure, objective, design),
        unit: measure.unit,
        isLog: measure.isLog,
        fromZero: measure.isFromZero,
      },
      reference: measure.isScore ? 1 : undefined,
      points: [
        ...shown.flatMap((cell) => curvePointsOf(cell, measure, layout, axis, xs)),
        ...baselinePointsOf(shown, measure, layout.lines.length, axis, xs),
      ],
    };
  };
  // A sweep of sizes also shows the time, and a sweep of a method's own option also shows that method's own metric.
  const beside =
    axis.key === "size" ? SECONDS : axis.key.startsWith("option") ? measures.find(({ isOwn }) => isOwn) : undefined;
  const figureOf = (cells: SweepCell[], measure: PageMeasure, suffix: string): JSX.Element => {
    const rows = objectives.map((objective) => rowOf(cells, measure, objective));
    const isFirst = measure === measures[0];
    if (isFirst && beside) rows.push(rowOf(cells, beside, objectives[0]));
    const ownLines = layout.lines.map((line) => ({ ...line, label: line.label || "this tree" }));
    const lines = measure.baseline ? [...ownLines, PLAIN_LINE] : ownLines;
    const states = new Set(rows.flatMap(({ points }) => points.map(({ state }) => state)));
    const caption = [
      seeds > 1
        ? `Lines are means of ${seeds} seeds${lines.length <= MOST_BANDED_LINES ? ", and bands span them" : ""}.`
        : "Each point is one seed.",
      states.has("infeasible") &&
        `Grey, or a gap: infeasible${axis.key === "constraint" && axis.rise.includes("cap") ? ", as under a cap below the largest group's own share" : ""}; the table says why.`,
      states.has("failed") && "×: a trial failed or has not run.",
      measure.isOfCut &&
        cells.some((cell) => isMeasured(cell) && !cell.spreads.explained_variance) &&
        "A tree with too few fairlets for a cut has no point there.",
      isCut && "Only some of the cells are drawn; summary.csv has all.",
      measure.meaning,
      isFirst && FAIRNESS_MEANING,
      measure.isScore && scaleNote(cells, objectives),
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
  return (
    <section class="answer">
      <Menus
        menus={[
          { key: "measure", title: "Show", options: measures.map(({ menuTitle }) => menuTitle) },
          {
            key: "setting",
            title: layout.menuAxes.length === 1 ? layout.menuAxes[0].title : "Setting",
            options: settings.map(({ place }) => place),
          },
        ]}
      />
      {settings.flatMap(({ cells }, setting) =>
        measures.map((measure, at) => (
          <MenuView key={`${setting} ${at}`} choice={{ setting, measure: at }}>
            {figureOf(cells, measure, setting > 0 ? `-${setting + 1}` : "")}
          </MenuView>
        )),
      )}
    </section>
  );
}

function titleOf({ title, isScore, id }: PageMeasure, objective: string, { objectives }: Design): string {
  if (isScore) return `${capitalized(objective)}, % of plain linkage's`;
  if (id === "headroom") return `${capitalized(objective)}, % of the way`;
  return objectives.length > 1 ? `${title}, linked for ${objective}` : title;
}

function curvePointsOf(
  cell: SweepCell,
  measure: PageMeasure,
  { lines, lineAxes }: Layout,
  axis: NumberAxis,
  xs: number[],
): CurvePoint[] {
  const x = axis.numberOf(cell);
  const line = lines.findIndex(({ place }) => place === placeOn(lineAxes, cell));
  const spread = measure.spreadOf(cell);
  const statuses = cell.trials.map(({ status }) => status);
  const state = statuses.some((status) => status === "failed" || status === "missing")
    ? "failed"
    : cell.spreads
      ? undefined
      : "infeasible";
  const limit = state === "infeasible" ? axis.limitOf?.(cell) : undefined;
  const point = { dataset: cell.dataset.name, line, state, limit, ...(spread && meanAndRangeOf(spread)) } as const;
  if (line < 0) return [];
  if (x === undefined) return [xs[0], xs[xs.length - 1]].map((end) => ({ ...point, x: end, isLevel: true }));
  return xs.includes(x) ? [{ ...point, x }] : [];
}

/**
 * Returns plain average linkage's line. The cells at one place share their samples, so any of them can give its point.
 */
function baselinePointsOf(
  cells: SweepCell[],
  { baseline }: PageMeasure,
  line: number,
  axis: NumberAxis,
  xs: number[],
): CurvePoint[] {
  const points = cells.flatMap((cell) => {
    const [spread, x] = [baseline && cell.spreads?.[baseline], axis.numberOf(cell)];
    return spread && x !== undefined && xs.includes(x)
      ? [{ dataset: cell.dataset.name, line, x, ...meanAndRangeOf(spread) }]
      : [];
  });
  return groupBy(points, ({ dataset, x }) => `${x} ${dataset}`).map(([first]) => first);
}

export function SweepTables({ design, budget }: { design: Design; budget: number }): JSX.Element {
  const tables = pivotsOf(design, budget);
  return (
    <Fold title="The numbers" isOpen={tables.flatMap(({ rows }) => rows).length <= MOST_OPEN_ROWS}>
      {tables.map((table) => (
        <ReportTable key={table.id} table={table} />
      ))}
    </Fold>
  );
}
