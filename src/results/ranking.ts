// This file ranks the arms. They meet in contests, and a contest is one dataset and objective at one value of
// everything else that the config varies.
import { greatest } from "d3-array";
import { groupByPlace } from "./axes.js";
import type { ComparedArm, Design } from "./design.js";
import { type Difference, directionOf, gainOf, signOf } from "./paired.js";
import { groupBy, type SweepCell } from "./results.js";
import { meanOf } from "./statistics.js";

export interface Contest {
  /** This names the contest's values on all axes but those of the arms. */
  place: string;
  dataset: string;
  objective: SweepCell["parameters"]["objective"];
  cells: Map<ComparedArm, SweepCell>;
  /** This is the ranked arm with the best mean. */
  top?: ComparedArm;
  /** These are the top arm and the ranked arms that tie with it. */
  best: ComparedArm[];
}

export interface Standing {
  arm: ComparedArm;
  /** These count the contests in which the arm has a result, and those in which it is best or tied. */
  ran: number;
  best: number;
  /** This is the arm's mean gap to the top arm, over the contests in which it has a result. */
  behind: number;
}

export interface Ranking {
  design: Design;
  contests: Contest[];
  standings: Standing[];
}

export function rankingOf(design: Design): Ranking {
  const contests = contestsOf(design);
  return { design, contests, standings: standingsOf(contests, design) };
}

/** Leaves out the contests in which no ranked arm has a result. */
export function decidedRankingOf(design: Design): Ranking {
  const ranking = rankingOf(design);
  return { ...ranking, contests: ranking.contests.filter(({ top }) => top) };
}

export function meanScore(cell: SweepCell | undefined, { score }: Design): number | undefined {
  return cell?.spreads?.[score]?.mean;
}

export function contestsOf(design: Design): Contest[] {
  const armOf = new Map(design.arms.flatMap((arm) => arm.cells.map((cell) => [cell, arm])));
  return groupBy(design.cells, ({ dataset, parameters }) => `${parameters.objective} ${dataset.name}`)
    .flatMap((same) => groupByPlace([...design.numbers, ...design.settings], same))
    .map(({ place, cells: entered }) => {
      const cells = new Map(entered.map((cell) => [armOf.get(cell) as ComparedArm, cell]));
      const scoreOf = (cell: SweepCell): number => signOf(cell, design.score) * (meanScore(cell, design) as number);
      const ranked = [...cells].filter(
        ([{ role }, cell]) => design.isRanked && role === "ranked" && meanScore(cell, design) !== undefined,
      );
      const top = greatest(ranked, ([, cell]) => scoreOf(cell));
      const best = ranked.filter(([, cell]) => top && gainOf([[top[1], cell]], design.score)?.verdict === "tie");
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

/** Returns the two arms' cells in each contest where both have a result. */
export function pairsOf(
  contests: Contest[],
  arm: ComparedArm,
  other: ComparedArm,
  { score }: Design,
): [SweepCell, SweepCell][] {
  return contests.flatMap(({ cells }): [SweepCell, SweepCell][] => {
    const [first, second] = [cells.get(arm), cells.get(other)];
    return first?.spreads?.[score] && second?.spreads?.[score] ? [[first, second]] : [];
  });
}

export function leadOf(
  contests: Contest[],
  arm: ComparedArm,
  other: ComparedArm,
  design: Design,
): Difference | undefined {
  return gainOf(pairsOf(contests, arm, other, design), design.score);
}

/**
 * Returns the ranked arms that have a result, the best first. A contest that an arm cannot enter is one that it does
 * not win.
 */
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

/** Tells whether the two arms tie in every contest that both entered. A tie on average could hide gaps that cancel. */
export function tiesThroughout(contests: Contest[], arm: ComparedArm, other: ComparedArm, design: Design): boolean {
  const leads = contests.flatMap((contest) => leadOf([contest], arm, other, design) ?? []);
  return leads.length > 0 && leads.every(({ verdict }) => verdict === "tie");
}

/** Finds the contest in which `arm` is furthest ahead of `other`, among the clear leads if it has any. */
export function widestLeadOf(
  contests: Contest[],
  arm: ComparedArm,
  other: ComparedArm,
  design: Design,
): { contest: Contest; lead: Difference } | undefined {
  const leads = contests.flatMap((contest) => {
    const lead = leadOf([contest], arm, other, design);
    return lead ? [{ contest, lead }] : [];
  });
  const clear = leads.filter(({ lead }) => directionOf(lead) > 0);
  return greatest(clear.length > 0 ? clear : leads, ({ lead }) => lead.mean);
}

/**
 * Groups the contests that differ only in their dataset. A page shows one such view at a time, and a mean may run over
 * it.
 */
export function viewsOf(contests: Contest[]): Contest[][] {
  return groupBy(contests, ({ objective, place }) => `${objective} ${place}`);
}

/** Lists the contests in which a ranked arm is clearly better than this one, with the largest gap first. */
export function defeatsOf(
  arm: ComparedArm,
  contests: Contest[],
  design: Design,
): { contest: Contest; by: ComparedArm; gap: number }[] {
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
