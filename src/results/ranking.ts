// Who is best where. A contest is one dataset and objective at one value of everything that the config varies.
import { greatest } from "d3-array";
import { groupByPlace } from "./axes.js";
import type { Arm, Design } from "./design.js";
import { type Difference, directionOf, gainOf, signOf } from "./paired.js";
import { type Cell, groupBy } from "./results.js";
import { meanOf } from "./statistics.js";

export interface Contest {
  /** Its place on the axes other than the arms'. */
  place: string;
  dataset: string;
  objective: Cell["parameters"]["objective"];
  cells: Map<Arm, Cell>;
  /** The ranked arm with the best mean. */
  top?: Arm;
  /** The ranked arms that none beats by more than the seeds' noise. */
  best: Arm[];
}

export interface Standing {
  arm: Arm;
  /** The contests in which it has a result, and those in which it is best or tied. */
  ran: number;
  best: number;
  /** Its mean gap to the top of those contests. */
  behind: number;
}

export function meanScore(cell: Cell | undefined, { score }: Design): number | undefined {
  return cell?.spreads?.[score]?.mean;
}

export function contestsOf(design: Design): Contest[] {
  const armOf = new Map(design.arms.flatMap((arm) => arm.cells.map((cell) => [cell, arm])));
  return groupBy(design.cells, ({ dataset, parameters }) => `${parameters.objective} ${dataset.name}`)
    .flatMap((same) => groupByPlace([...design.numbers, ...design.settings], same))
    .map(({ place, cells: entered }) => {
      const cells = new Map(entered.map((cell) => [armOf.get(cell) as Arm, cell]));
      const ranked = [...cells].filter(([{ role }, { spreads }]) => design.isRanked && role === "ranked" && spreads);
      const top = greatest(ranked, ([, cell]) => signOf(cell) * (meanScore(cell, design) as number));
      const best = ranked.filter(([, cell]) =>
        ranked.every(([, other]) => directionOf(gainOf([[other, cell]], design.score)) <= 0),
      );
      const [{ dataset, parameters }] = entered;
      return {
        place,
        dataset: dataset.name,
        objective: parameters.objective,
        cells,
        top: top?.[0],
        best: best.map(([arm]) => arm),
      };
    });
}

/** The two arms' cells in each contest where both have a result. */
export function pairsOf(contests: Contest[], arm: Arm, other: Arm): [Cell, Cell][] {
  return contests.flatMap(({ cells }): [Cell, Cell][] => {
    const [first, second] = [cells.get(arm), cells.get(other)];
    return first?.spreads && second?.spreads ? [[first, second]] : [];
  });
}

export function leadOf(contests: Contest[], arm: Arm, other: Arm, { score }: Design): Difference | undefined {
  return gainOf(pairsOf(contests, arm, other), score);
}

/** The ranked arms that have a result, the best first. A contest that an arm cannot enter is one that it does not win. */
export function standingsOf(contests: Contest[], design: Design): Standing[] {
  return design.arms
    .filter(({ role }) => role === "ranked")
    .map((arm) => {
      const gaps = contests.flatMap((each) => (each.top && leadOf([each], each.top, arm, design)?.mean) ?? []);
      return {
        arm,
        ran: gaps.length,
        best: contests.filter(({ best }) => best.includes(arm)).length,
        behind: meanOf(gaps),
      };
    })
    .filter(({ ran }) => ran > 0)
    .sort((first, second) => second.best - first.best || first.behind - second.behind);
}

/** Where a ranked arm is clearly better than this one, the worst first. */
export function defeatsOf(arm: Arm, contests: Contest[], design: Design): { contest: Contest; by: Arm; gap: number }[] {
  return contests
    .flatMap((contest) => {
      const leads = [...contest.cells.keys()]
        .filter(({ role }) => role === "ranked")
        .map((by) => ({ by, lead: leadOf([contest], by, arm, design) }))
        .filter(({ lead }) => directionOf(lead) > 0)
        .map(({ by, lead }) => ({ contest, by, gap: lead?.mean ?? 0 }));
      return greatest(leads, ({ gap }) => gap) ?? [];
    })
    .sort((first, second) => second.gap - first.gap);
}
