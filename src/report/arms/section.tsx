import type { JSX } from "preact";
import { listOf, plural } from "../../base/words.js";
import { type Block, type Case, type Difference, differenceOf, meanFor, objectivesIn } from "../../results/arms.js";
import { METRICS } from "../../results/metrics.js";
import { distinct } from "../../results/results.js";
import type { Chart } from "../charts/theme.js";
import { tradeOffChart } from "../charts/trade-off.js";
import { capitalized, formatValue } from "../format.js";
import { Figure } from "../parts/figure.js";
import { Table } from "../parts/table.js";
import { type Entry, type TableModel, texts } from "../parts/table-model.js";
import { CLUSTERS, type Column, columnsFor, SECONDS, SHARE_ERROR, scoreColumn, UNFAIR_SHARE } from "./columns.js";
import { type Contest, winsOverFirst } from "./findings.js";

const MOST_BLOCKS = 6;
const LEGEND =
  "Objectives are percentages of plain average linkage's; for cost, less is better. Flat scores split no fairlet, so " +
  "they judge only the clusters that are audited. Value also rewards nodes with many children. Share error is the largest gap between a colour's share of a cluster " +
  "and of the sample. Under each mean is its difference from the first row, paired by seed, with a 95% interval.";

/** The head of a page that compares methods. */
export function ArmsAtAGlance({ contest }: { contest: Contest }): JSX.Element {
  const [block] = contest.blocks;
  return (
    <section class="glance">
      <h2 id="results" class="map-title">
        The methods side by side
      </h2>
      <div class="glance-parts">
        <div>
          <Table table={blockTable(contest, block, "methods")} />
        </div>
        <Figure charts={tradeOffCharts(block).slice(0, 2)} />
      </div>
      <p class="aside">
        {LEGEND} The cases: {labelsOf(block.cases)}.
      </p>
    </section>
  );
}

export function ArmsInDetail({ contest }: { contest: Contest }): JSX.Element {
  const { arms, blocks } = contest;
  return (
    <>
      <h2 id="wins">Where another method beats “{arms[0]}”</h2>
      <p class="aside">
        A case is a dataset under one setting. A win is a paired 95% interval that lies wholly on the better side, so
        about one in forty ties will pass for one.
      </p>
      <ul>
        {winsOverFirst(contest).map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
      <Figure charts={tradeOffCharts(blocks[0]).slice(2)} />
      {blocks.length > 1 && <h2 id="other-cases">Where other methods could run</h2>}
      {blocks.slice(1, MOST_BLOCKS).map((block, at) => (
        <Table
          key={at}
          table={{ ...blockTable(contest, block, `methods-${at + 2}`), note: `${labelsOf(block.cases)}.` }}
        />
      ))}
    </>
  );
}

function labelsOf(cases: Case[]): string {
  const labels = cases.map(({ label }) => label);
  return labels.slice(0, 12).join("; ") + (labels.length > 12 ? ` and ${labels.length - 12} more` : "");
}

function formatDifference({ mean, margin }: Difference, { metric }: Column): string {
  const shown = (value: number): string => formatValue(Math.abs(value), METRICS[metric].unit);
  return `${mean < 0 && Number(shown(mean)) !== 0 ? "−" : "+"}${shown(mean)}${margin === undefined ? "" : ` ± ${shown(margin)}`}`;
}

function entriesOf(cases: Case[], arm: string, first: string, columns: Column[]): Entry[] {
  return columns.map((column) => {
    const mean = meanFor(cases, arm, column);
    const difference = arm === first ? undefined : differenceOf(cases, arm, first, column);
    return {
      text: mean === undefined ? "–" : formatValue(mean, METRICS[column.metric].unit),
      below: difference && formatDifference(difference, column),
    };
  });
}

function absenceOf(cases: Case[], arm: string): Entry {
  const trials = cases.flatMap(({ cells }) => cells.flatMap((cell) => (cell.method === arm ? cell.trials : [])));
  const reasons = distinct(trials.flatMap(({ reason }) => reason ?? [])).slice(0, 3);
  const statuses = distinct(trials.map(({ status }) => (status === "missing" ? "not run" : status)));
  return { text: listOf(statuses) || "not run", details: reasons.length > 0 ? reasons : undefined };
}

function nameOf(cases: Case[], arm: string): string {
  const cells = cases.flatMap((each) => each.cells.filter(({ method }) => method === arm));
  const [done, all] = [cells.flatMap(({ finished }) => finished), cells.flatMap(({ trials }) => trials)];
  return done.length > 0 && done.length < all.length ? `${arm} (${done.length} of ${all.length} trials)` : arm;
}

function blockTable({ arms }: Contest, block: Block, id: string): TableModel {
  const { cases } = block;
  const absent = arms.filter((arm) => !block.arms.includes(arm));
  const columns = columnsFor(objectivesIn(cases));
  const raw = (arm: string): (number | undefined)[] =>
    columns.flatMap((column) => {
      const difference = differenceOf(cases, arm, block.arms[0], column);
      return [meanFor(cases, arm, column), difference?.mean, difference?.margin];
    });
  const csvNames = columns.flatMap(({ metric, objective }) =>
    ["mean", "difference", "margin"].map((part) => [objective, metric, part].filter(Boolean).join("_")),
  );
  return {
    id,
    title: `Means over ${plural(cases.length, "case")}${absent.length > 0 ? ` without ${listOf(absent)}` : ""}`,
    columns: ["Method", ...columns.map(({ heading }) => heading)],
    textColumns: 1,
    rows: [
      ...block.arms.map((arm) => [...texts(nameOf(cases, arm)), ...entriesOf(cases, arm, block.arms[0], columns)]),
      ...absent.map((arm) => [...texts(arm), absenceOf(cases, arm), ...texts(...columns.slice(1).map(() => "–"))]),
    ],
    csv: [["method", ...csvNames], ...block.arms.map((arm) => [arm, ...raw(arm)])],
  };
}

export function casesTable({ arms, cases }: Contest, budget: number): TableModel {
  const columns = columnsFor(objectivesIn(cases));
  const pairs = cases.flatMap((each) =>
    arms.flatMap((arm) => (meanFor([each], arm, SECONDS) === undefined ? [] : [{ each, arm }])),
  );
  return {
    id: "by-case",
    title: "Every method on every case that it could take",
    note: pairs.length > budget ? `These are the first ${budget} rows; summary.csv has all.` : undefined,
    columns: ["Case", "Method", ...columns.map(({ heading }) => heading)],
    textColumns: 2,
    rows: pairs
      .slice(0, budget)
      .map(({ each, arm }) => [...texts(each.label, nameOf([each], arm)), ...entriesOf([each], arm, arm, columns)]),
  };
}

function tradeOffCharts({ arms, cases }: Block): Chart[] {
  // Value hardly tells good trees apart, so it comes after the others.
  const objectives = objectivesIn(cases).sort((first, second) => +(first === "value") - +(second === "value"));
  return objectives.flatMap((objective) => {
    const score = scoreColumn(objective, true);
    const points = arms.flatMap((method) => {
      const [quality, error, unfair, clusters, seconds] = [score, SHARE_ERROR, UNFAIR_SHARE, CLUSTERS, SECONDS].map(
        (column) => meanFor(cases, method, column) as number,
      );
      return quality === undefined ? [] : [{ method, quality, error, unfair, clusters, seconds }];
    });
    return points.length > 0 ? [tradeOffChart(objective, capitalized(score.name), points)] : [];
  });
}
