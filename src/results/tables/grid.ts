// A comparison has two kinds of table: methods by datasets, and each method's difference from the reference.
import { distinct } from "../../base/arrays.js";
import { plural } from "../../base/words.js";
import { isUnconstrained } from "../../fairlets/constraint.js";
import type { ComparedArm, Role } from "../design.js";
import { quoted, tieRuleOf } from "../findings/phrases.js";
import { capitalized, formatValue, significant, thinned } from "../format.js";
import { type PageMeasure, SECONDS, UNFAIR } from "../measures.js";
import type { MetricName } from "../metrics.js";
import { tieMarginOf } from "../paired.js";
import { type Contest, leadOf, pairsOf, type Ranking, standingsOf, viewsOf } from "../ranking.js";
import type { SweepCell } from "../results.js";
import { meanOf } from "../statistics.js";
import { differenceEntry, type Entry, entryFor, numberEntry, outOfEntry, type TableModel, texts } from "./model.js";
import { printedTableOf } from "./printed.js";

/** The gaps are in percentage points of the score. Below zero is worse than the reference. */
export interface MethodGap {
  method: string;
  mean: number;
  margin?: number;
  byDataset: { dataset: string; gap: number }[];
  seconds: number;
}

const MOST_ARMS = 60;
/** A cell loses half its tint for every seven tie margins that it lies behind the best. */
const HALF_TINT_MARGINS = 7;
const APART: Record<Exclude<Role, "ranked">, string> = {
  incomplete: "Not ranked, since some trials failed or have not run",
  unfair: "Unfair methods, which break the constraint and are not ranked",
  control: "Controls",
};

/** These rows put a measure in scale, and stand below those of the methods. */
function baselineRowsOf({ isScore, baseline }: PageMeasure): [string, MetricName][] {
  if (baseline) return [["plain average linkage", baseline]];
  return isScore
    ? [
        ["the ceiling, estimated", "ratio_ceiling"],
        ["a random tree", "ratio_random"],
      ]
    : [];
}

/** Sorts the ranked arms by their results in these contests alone. */
function rankedIn(contests: Contest[], { design }: Ranking): ComparedArm[] {
  const ranked = design.arms.filter(({ role }) => role === "ranked");
  const behind = new Map(standingsOf(contests, design).map((standing) => [standing.arm, standing.behind]));
  return ranked.sort((first, second) => (behind.get(first) ?? 1e9) - (behind.get(second) ?? 1e9)).slice(0, MOST_ARMS);
}

function meanOver(contests: Contest[], arm: ComparedArm, { spreadOf }: PageMeasure): number {
  return meanOf(
    contests.flatMap(({ cells }) => (cells.has(arm) ? (spreadOf(cells.get(arm) as SweepCell)?.mean ?? []) : [])),
  );
}

export function gapsOf(contests: Contest[], leader: ComparedArm, ranking: Ranking): MethodGap[] {
  const inPoints = (share: number): number => significant(100 * share, 4);
  return distinct([...rankedIn(contests, ranking), leader]).flatMap((arm) => {
    const lead = leadOf(contests, arm, leader, ranking.design);
    const byDataset = contests.flatMap((each) => {
      const own = leadOf([each], arm, leader, ranking.design);
      return own ? [{ dataset: each.dataset, gap: inPoints(own.mean) }] : [];
    });
    if (!lead) return [];
    const seconds = significant(meanOver(contests, arm, SECONDS), 3);
    const margin = lead.margin && inPoints(lead.margin);
    return { method: arm.name, mean: inPoints(lead.mean), margin, byDataset, seconds };
  });
}

export function methodsTable(contests: Contest[], measure: PageMeasure, ranking: Ranking, id: string): TableModel {
  const { design, standings } = ranking;
  const [{ objective, place }] = contests;
  const isQuality = measure.id === design.score;
  const hasRanks = standings.length > 1;
  const entryOf = (contest: Contest, arm: ComparedArm): Entry => {
    const cell = contest.cells.get(arm);
    const spread = cell && measure.spreadOf(cell);
    if (!cell) return { text: "" };
    if (!spread) {
      const absence = entryFor(cell, undefined, measure.unit);
      return { ...absence, text: absence.text.replace("infeasible", "–") };
    }
    const behind =
      isQuality && hasRanks && arm.role === "ranked" && contest.top
        ? leadOf([contest], contest.top, arm, design)
        : undefined;
    const partial =
      cell.finished.length < cell.trials.length ? ` (${cell.finished.length} of ${cell.trials.length} seeds)` : "";
    return {
      ...entryFor(cell, spread, measure.unit),
      text: formatValue(spread.mean, measure.unit) + partial,
      deviation: spread.std === undefined ? undefined : formatValue(spread.std, measure.unit),
      details: undefined,
      shade: behind && 0.5 ** (behind.mean / (HALF_TINT_MARGINS * tieMarginOf(design.score))),
      isBest: behind && contest.best.includes(arm),
    };
  };
  const summaryOf = (arm: ComparedArm): Entry[] => {
    const [unfair, seconds] = [UNFAIR, SECONDS].map((each) => meanOver(contests, arm, each));
    const standing = standings.find((each) => each.arm === arm);
    // Without a constraint no cluster is unfair, which would be no praise.
    const isFree = arm.cells.every(({ parameters }) => isUnconstrained(parameters.constraint));
    const share = unfair > 0 && unfair < 0.005 ? "<1%" : `${Math.round(100 * unfair)}%`;
    const blank = { text: "" };
    const figures = Number.isNaN(seconds)
      ? [blank, blank]
      : [isFree ? blank : numberEntry(unfair, "percent", share), numberEntry(seconds, "seconds")];
    return [...figures, ...(hasRanks ? [standing ? outOfEntry(standing.best, standing.ran) : blank] : [])];
  };
  const summaries = ["Unfair clusters", "Seconds", ...(hasRanks ? ["Best or tied"] : [])];
  const rowOf = (arm: ComparedArm): Entry[] => [
    ...texts(arm.name),
    ...contests.map((each) => entryOf(each, arm)),
    ...summaryOf(arm),
  ];
  const rows = (design.isRanked ? rankedIn(contests, ranking) : design.arms.slice(0, MOST_ARMS)).map(rowOf);
  const fairCount = design.isRanked ? rows.length : 0;
  const headings: Record<number, string> = {};
  for (const [role, heading] of Object.entries(design.isRanked ? APART : {})) {
    const arms = design.arms.filter((arm) => arm.role === role).slice(0, MOST_ARMS);
    if (arms.length > 0) headings[rows.length] = heading;
    rows.push(...arms.map(rowOf));
  }
  // Arms that are settings have samples of their own, and so bounds of their own.
  for (const [name, metric] of design.isRanked ? baselineRowsOf(measure) : []) {
    const spreads = contests.map(
      ({ cells }) => [...cells.values()].find((cell) => cell.spreads?.[metric])?.spreads?.[metric],
    );
    if (!spreads.some(Boolean)) continue;
    if (!Object.values(headings).includes(APART.control)) headings[rows.length] = APART.control;
    const label = objective === "cost" ? name.replace("ceiling", "floor") : name;
    const format = (share: number): string => (100 * share).toFixed(measure.isScore ? 1 : 2);
    const entries = spreads.map((spread): Entry => {
      if (!spread) return { text: "" };
      const { mean, std } = spread;
      return { ...numberEntry(mean, "percent", format(mean)), deviation: std === undefined ? undefined : format(std) };
    });
    rows.push([...texts(label), ...entries, ...texts(...summaries.map(() => ""))]);
  }
  const quantity = measure.isScore
    ? `${objective}, % of plain linkage's`
    : `${measure.menuTitle.replace(/^./, (first) => (measure.isOwn ? first : first.toLowerCase()))}${measure.unit === "percent" ? ", %" : ""}${design.objectives.length > 1 ? `, linked for ${objective}` : ""}`;
  const table = {
    id,
    title: `${design.isRanked ? "The methods side by side" : "Side by side"}: ${quantity}${place && ` (${place})`}`,
    columns: [
      design.armAxes.length === 1 ? design.armAxes[0].title : "Method",
      ...contests.map(({ dataset }) => dataset),
      ...summaries,
    ],
    textColumns: 1,
    rows,
    headings,
  };
  return { ...table, printed: printedTableOf(table, fairCount, contests, measure, design) };
}

export function differencesTable(
  { design, contests, standings }: Ranking,
  reference: ComparedArm,
  budget: number,
): TableModel {
  const views = thinned(viewsOf(contests), Math.ceil(budget / 30));
  const others = distinct([...standings.map(({ arm }) => arm), ...design.arms])
    .filter((arm) => arm !== reference)
    .slice(0, MOST_ARMS);
  const isOfCut = design.score === "explained_variance";
  return {
    id: isOfCut ? "differences-at-cut" : "differences",
    title: `${isOfCut ? `Variance explained by ${plural(design.cut ?? 0, "cluster")}` : "Score of the whole tree"}: percentage points against ${quoted(reference)}; below zero is worse`,
    note: `Each figure is a mean over the datasets where both methods have a result, paired by seed, with a 95% interval. ${tieRuleOf(design)} A gap is clear if its interval excludes zero, or if each of three or more seeds of one method beats every seed of the other.`,
    columns: ["Method", ...views.map(([{ objective, place }]) => `${capitalized(objective)}${place && `, ${place}`}`)],
    textColumns: 1,
    rows: others.map((arm) => [
      ...texts(arm.name),
      ...views.map((view) => {
        const lead = leadOf(view, arm, reference, design);
        if (!lead) return { text: "–" };
        const [entry, shared] = [differenceEntry(lead), pairsOf(view, arm, reference, design).length];
        const text = shared < view.length ? `${entry.text} (on ${shared})` : entry.text;
        return { ...entry, text, extras: { ...entry.extras, datasets: shared } };
      }),
    ]),
  };
}
