// The answer to "what does this number do?": curves, and the same figures as the paper would pivot them.

import type { JSX } from "preact";
import { type Axis, groupByPlace, placeOn, valuesOn } from "../../results/axes.js";
import type { Design } from "../../results/design.js";
import { capitalized, thinned } from "../../results/format.js";
import { FAIRNESS_MEANING, type Measure, measuresOf, SECONDS, scaleNote } from "../../results/measures.js";
import { type Cell, distinct, groupBy } from "../../results/results.js";
import { pivotsOf } from "../../results/tables/pivot.js";
import { type CurvePoint, type CurveRow, type Curves, curvesChart } from "../charts/curves.js";
import { LINE_COLORS, MUTED, RAMP_COLORS } from "../charts/theme.js";
import { heightsOf } from "../charts/trend.js";
import { Figure } from "../parts/figure.js";
import { Table } from "../parts/table.js";
import { Fold, Menus, View } from "../parts/views.js";

/** With more lines than this, a second number goes in a menu. */
const MOST_CROSSED_LINES = 6;
const MOST_DATASETS = 21;
const MOST_OPEN_ROWS = 32;
const APART = { ranked: "", incomplete: " (incomplete)", unfair: " (unfair)", control: "" };

interface Layout {
  lineAxes: Axis[];
  menuAxes: Axis[];
  /** By their place on `lineAxes`. */
  lines: (Curves["lines"][number] & { place: string })[];
  isThinned: boolean;
}

function layoutOf({ cells, arms, armAxes, numbers: [, second, ...more], settings }: Design): Layout {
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
  const lines = drawn.map(({ arm: { role }, place }, at) => ({
    place,
    label: arms.length > 1 ? place + APART[role] : place,
    color: isRamp
      ? thinned(RAMP_COLORS, drawn.length)[at]
      : role === "control" && arms.length > 1
        ? MUTED
        : LINE_COLORS[at % LINE_COLORS.length],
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
  const {
    numbers: [axis],
    objectives,
    seeds,
  } = design;
  const layout = layoutOf(design);
  const datasets = design.datasets.slice(0, MOST_DATASETS);
  const places = groupByPlace(layout.menuAxes, design.cells);
  const settings = thinned(places, Math.ceil(budget / 16));
  const measures = measuresOf(design).slice(0, Math.ceil(budget / 12));
  const values = valuesOn(axis, design.cells);
  const xs = thinned(values, Math.max(12, budget >> 2));
  const isCut =
    layout.isThinned ||
    datasets.length < design.datasets.length ||
    settings.length < places.length ||
    xs.length < values.length;

  const rowOf = (cells: Cell[], measure: Measure, objective: string): CurveRow => ({
    y: {
      title: titleOf(measure, objective, design),
      unit: measure.unit,
      isLog: measure.isLog,
      fromZero: !measure.isScore && !measure.isOwn && measure.id !== "headroom" && !measure.isLog,
    },
    reference: measure.isScore ? 1 : undefined,
    points: cells
      .filter(({ parameters, dataset }) => parameters.objective === objective && datasets.includes(dataset.name))
      .flatMap((cell) => pointsOf(cell, measure, layout, axis.numberOf(cell), xs)),
  });
  // Time is half of the question about sizes, and a method's own metric half of that about its own option.
  const beside =
    axis.key === "size" ? SECONDS : axis.key.startsWith("option") ? measures.find(({ isOwn }) => isOwn) : undefined;
  const figureOf = (cells: Cell[], measure: Measure, suffix: string): JSX.Element => {
    const rows = objectives.map((objective) => rowOf(cells, measure, objective));
    const isFirst = measure === measures[0];
    if (isFirst && beside) rows.push(rowOf(cells, beside, objectives[0]));
    const states = new Set(rows.flatMap(({ points }) => points.map(({ state }) => state)));
    const caption = [
      seeds > 1
        ? `Lines are means of ${seeds} seeds${layout.lines.length <= 6 ? ", and bands span them" : ""}.`
        : "Each point is one seed.",
      states.has("infeasible") &&
        `Grey, or a gap: infeasible${axis.key === "constraint" && axis.rise.includes("cap") ? ", as under a cap below the largest colour's own share" : ""}; the table says why.`,
      states.has("failed") && "×: a trial failed or has not run.",
      isCut && "Only some of the cells are drawn; summary.csv has all.",
      measure.meaning,
      isFirst && `${FAIRNESS_MEANING} ${scaleNote(cells, objectives)}`,
    ];
    const title = `${measure.title}${isFirst && beside ? ` and ${beside.isOwn ? beside.title : "time"}` : ""}`;
    const x = {
      title: axis.title,
      isLog: axis.isLog,
      unit: axis.key.startsWith("option") ? ("number" as const) : undefined,
    };
    const chart = curvesChart({ id: `${measure.id}${suffix}`, title, x, datasets, lines: layout.lines, rows });
    return <Figure charts={[chart]} caption={caption.filter(Boolean).join(" ")} isWide />;
  };
  return (
    <section class="answer">
      <Menus
        menus={[
          { key: "measure", title: "Show", options: measures.map(({ title }) => title) },
          {
            key: "setting",
            title: layout.menuAxes.length === 1 ? layout.menuAxes[0].title : "Setting",
            options: settings.map(({ place }) => place),
          },
        ]}
      />
      {settings.flatMap(({ cells }, setting) =>
        measures.map((measure, at) => (
          <View key={`${setting} ${at}`} choice={{ setting, measure: at }}>
            {figureOf(cells, measure, setting > 0 ? `-${setting + 1}` : "")}
          </View>
        )),
      )}
    </section>
  );
}

function titleOf({ title, isScore, id }: Measure, objective: string, { objectives }: Design): string {
  if (isScore) return `${capitalized(objective)}, % of plain linkage's`;
  if (id === "headroom") return `${capitalized(objective)}, % of the way`;
  return objectives.length > 1 ? `${title} (${objective})` : title;
}

function pointsOf(
  cell: Cell,
  measure: Measure,
  { lines, lineAxes }: Layout,
  x: number | undefined,
  xs: number[],
): CurvePoint[] {
  const line = lines.findIndex(({ place }) => place === placeOn(lineAxes, cell));
  const spread = measure.spreadOf(cell);
  const statuses = cell.trials.map(({ status }) => status);
  const state = statuses.some((status) => status === "failed" || status === "missing")
    ? "failed"
    : cell.spreads
      ? undefined
      : "infeasible";
  const point = { dataset: cell.dataset.name, line, state, ...(spread && heightsOf(spread)) } as const;
  if (line < 0) return [];
  if (x === undefined) return [xs[0], xs[xs.length - 1]].map((end) => ({ ...point, x: end, isLevel: true }));
  return xs.includes(x) ? [{ ...point, x }] : [];
}

export function SweepTables({ design, budget }: { design: Design; budget: number }): JSX.Element {
  const tables = pivotsOf(design, budget);
  return (
    <Fold title="The numbers" isOpen={tables.flatMap(({ rows }) => rows).length <= MOST_OPEN_ROWS}>
      {tables.map((table) => (
        <Table key={table.id} table={table} />
      ))}
    </Fold>
  );
}
