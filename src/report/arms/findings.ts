import { listOf } from "../../base/words.js";
import { type Block, blocksOf, type Case, differenceOf, isWin, meanFor, objectivesIn } from "../../results/arms.js";
import { armNamesOf, type Experiment, groupBy } from "../../results/results.js";
import { settingOf, sweptAxes } from "../sweep.js";
import {
  CLUSTERS,
  type Column,
  columnsFor,
  SECONDS,
  SHARE_ERROR,
  scoreColumn,
  UNFAIR_SHARE,
  withUnit,
} from "./columns.js";

export interface Contest {
  arms: string[];
  cases: Case[];
  /** The largest first. */
  blocks: Block[];
}

/** Absent unless the config lists several methods, and some trial has a result. */
export function contestOf(experiment: Experiment): Contest | undefined {
  const arms = armNamesOf(experiment);
  if (arms.length < 2) return undefined;
  const axes = sweptAxes(experiment).slice(1);
  const cases = groupBy(experiment.cells, (cell) => JSON.stringify([cell.dataset.name, settingOf(cell, axes)])).map(
    (cells) => ({ label: [cells[0].dataset.name, settingOf(cells[0], axes)].filter(Boolean).join(", "), cells }),
  );
  const blocks = blocksOf(cases, arms);
  return blocks.length > 0 ? { arms, cases, blocks } : undefined;
}

/** Who leads the largest block, among the arms that were measured to be fair. */
export function leadersOf({ blocks: [{ arms, cases }] }: Contest): string {
  const fair = arms.filter((arm) => meanFor(cases, arm, UNFAIR_SHARE) === 0);
  if (fair.length === 0) return "Every method made some clusters that break the constraint.";
  const bestAt = (column: Column): { arm: string; figure: string } | undefined => {
    const [best] = fair
      .map((arm) => ({ arm, mean: meanFor(cases, arm, column) as number }))
      .filter(({ mean }) => mean !== undefined)
      .sort((first, second) => (column.isLessBetter ? 1 : -1) * (first.mean - second.mean));
    return best && { arm: best.arm, figure: `${column.name} (${withUnit(best.mean, column)})` };
  };
  const columns = [...objectivesIn(cases).map((objective) => scoreColumn(objective, true)), SHARE_ERROR];
  const leads = groupBy(
    columns.flatMap((column) => bestAt(column) ?? []),
    ({ arm }) => arm,
  ).map((own) => `“${own[0].arm}” is best in ${listOf(own.map(({ figure }) => figure))}`);
  return `Of the methods with no unfair cluster, ${leads.join("; ")}.`;
}

/** The arms that clearly beat the first in the largest block, in one sentence. */
export function defeatsOf({
  blocks: [
    {
      arms: [first, ...others],
      cases,
    },
  ],
}: Contest): string {
  const columns = [
    ...objectivesIn(cases).map((objective) => scoreColumn(objective, true)),
    SHARE_ERROR,
    CLUSTERS,
    SECONDS,
  ];
  const defeats = columns.flatMap((column) => {
    const winners = others.filter((arm) => isWin(differenceOf(cases, arm, first, column), column));
    const named = winners.length > 2 && winners.length === others.length ? "all" : listOf(winners, 6);
    return winners.length > 0 ? [`${column.name} (by ${named})`] : [];
  });
  return defeats.length > 0 ? `“${first}” is beaten in ${defeats.join(", ")}.` : "";
}

/** For each other arm, what it does better than the first, and on which cases. */
export function winsOverFirst({ arms: [first, ...others], cases }: Contest): string[] {
  const columns = columnsFor(objectivesIn(cases));
  return others.map((arm) => {
    const shared = cases.filter((each) => differenceOf([each], arm, first, SECONDS));
    const wins = columns.flatMap((column) => {
      const won = shared
        .map((each) => ({ each, difference: differenceOf([each], arm, first, column) }))
        .filter(({ difference }) => isWin(difference, column))
        .sort((a, b) => Math.abs(b.difference?.mean ?? 0) - Math.abs(a.difference?.mean ?? 0));
      if (won.length === 0) return [];
      const [theirs, ours] = [arm, first].map((name) => withUnit(meanFor([won[0].each], name, column) ?? 0, column));
      const widest = shared.length > 1 ? `most on ${won[0].each.label}: ` : "";
      return [`${column.name} in ${won.length} (${widest}${theirs} against ${ours})`];
    });
    if (shared.length === 0) return `“${arm}” shares no sample with “${first}”.`;
    const cared = `“${arm}”, of ${shared.length} shared case${shared.length === 1 ? "" : "s"}`;
    return wins.length > 0 ? `${cared}, has the better ${wins.join("; ")}.` : `${cared}, is clearly better in none.`;
  });
}
