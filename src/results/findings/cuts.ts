// This file writes what a page says of the clusters that come from cutting its trees.

import { greatest } from "d3-array";
import { formatPercent, plural } from "../../base/words.js";
import { placeOn } from "../axes.js";
import { atCut, type ComparedArm, type Design } from "../design.js";
import { directionOf, gainOf, signOf } from "../paired.js";
import { decidedRankingOf, leadOf, pairsOf, rankingOf, viewsOf } from "../ranking.js";
import { cellMeansOf, clusterCountOf, groupBy, isMeasured, type SweepCell } from "../results.js";
import { meanOf } from "../statistics.js";
import { leaderSentenceOf, priceOfFairness } from "./comparison.js";
import { formatPoints, placePhrase, quoted, scopeOf, shortName } from "./phrases.js";
import { trendSentence } from "./sweep.js";
import { commonShapeOf, trendsOf } from "./trends.js";

/** A loss at the cut is worth a sentence if it is at least this large, and this many times the loss of score. */
const NOTABLE_LOSS = { share: 0.05, times: 3 };

/** Writes the headline of a sweep of `clusters`. */
export function cutSweepHeadline(design: Design): string[] {
  const { contests, standings } = decidedRankingOf(design);
  const arm = standings[0]?.arm ?? design.arms[0];
  const curve = curveOf(arm, design);
  if (curve.length === 0)
    return ["No tree has enough fairlets for these cuts.", "Ask for fewer clusters, or loosen the constraint."];
  const [first, last] = [curve[0], curve[curve.length - 1]];
  const [own, plain] = (["explained_variance", "baseline_explained_variance"] as const).map((metric) =>
    [first, last].map((cells) => formatPercent(meanOf(cellMeansOf(cells, metric)), 0)),
  );
  const place = placeOn([...design.numbers.slice(1), ...design.settings], first[0]);
  const scope =
    first.length > 1 ? `On average over ${plural(first.length, "dataset")}` : `On ${shortName(first[0].dataset.name)}`;
  const subject = standings.length > 1 ? "it" : design.arms.length > 1 ? quoted(arm) : "the tree";
  const figures =
    `${scope}${place && ` (${place})`}, ${subject} explains ${own[0]} of the variance with ${plural(clusterCountOf(first[0]), "cluster")} ` +
    `and ${own[1]} with ${clusterCountOf(last[0])}, where plain average linkage explains ${plain[0]} and ${plain[1]}.`;
  if (standings.length < 2) return [figures];
  const entered = contests.length;
  const record = standings[0].best === entered ? `all ${entered}` : `${standings[0].best} of ${entered}`;
  return [
    `Of the fair methods, ${quoted(arm)} explains the most variance, or ties for it, in ${record} comparisons.`,
    figures,
  ];
}

/**
 * Returns the arm's cells in the page's first view, by rising number of clusters, on the datasets that have the most
 * such cuts.
 */
function curveOf({ cells }: ComparedArm, design: Design): SweepCell[][] {
  const others = [...design.numbers.slice(1), ...design.settings];
  const scored = cells.filter(({ spreads }) => spreads?.explained_variance);
  const [view = []] = groupBy(scored, (cell) => `${cell.parameters.objective} ${placeOn(others, cell)}`);
  const byDataset = groupBy(view, ({ dataset }) => dataset.name);
  const cutsOf = (own: SweepCell[]): string => own.map(clusterCountOf).join();
  const fullest = greatest(byDataset, ({ length }) => length) ?? [];
  const whole = byDataset.filter((own) => cutsOf(own) === cutsOf(fullest)).flat();
  return groupBy(
    whole.toSorted((first, second) => clusterCountOf(first) - clusterCountOf(second)),
    (cell) => String(clusterCountOf(cell)),
  );
}

/**
 * A comparison of methods always says which is best at the cut. Any other page speaks of the cut only where it tells
 * another story than the whole tree's score: another method leads, the curve has another shape, or much more is lost.
 * A sweep of `clusters` is about cuts already, and adds the price of fairness if it has a control.
 */
export function cutFinding(design: Design): string | undefined {
  if (design.score === "explained_variance") {
    const { contests, standings } = rankingOf(design);
    return priceOfFairness(standings[0]?.arm ?? design.arms[0], contests, design);
  }
  if (design.cut === undefined) return undefined;
  return leaderFinding(design) ?? shapeFinding(design) ?? lossFinding(design);
}

function leaderFinding(design: Design): string | undefined {
  const cutDesign = atCut(design);
  const [byTree, byCut] = [design, cutDesign].map(decidedRankingOf);
  if (byCut.standings.length < 2) return undefined;
  const [treeLeader, cutLeader] = [byTree, byCut].map(({ standings }) => standings[0].arm);
  const { sentence } = leaderSentenceOf(byCut);
  const [shown] = viewsOf(byCut.contests);
  const [varianceLead, scoreLead] = [cutDesign, design].map((each) => leadOf(shown, cutLeader, treeLeader, each));
  const isReversed = varianceLead && scoreLead && directionOf(varianceLead) > 0 && directionOf(scoreLead) < 0;
  if (design.numbers.length > 0)
    return cutLeader !== treeLeader && directionOf(varianceLead) > 0 ? sentence : undefined;
  if (!isReversed) return sentence;
  const [{ objective, place }] = shown;
  const scope = scopeOf(place, pairsOf(shown, cutLeader, treeLeader, cutDesign).length, design);
  return (
    `${sentence} The two measures rank the methods differently: ${quoted(cutLeader)} explains ${formatPoints(varianceLead.mean)} ` +
    `more of the variance than ${quoted(treeLeader)}, but is ${formatPoints(scoreLead.mean).replace("percentage ", "")} behind it in ${objective}${scope}.`
  );
}

function shapeFinding(design: Design): string | undefined {
  const [axis] = design.numbers;
  if (!axis || design.arms.length > 1) return undefined;
  const [byTree, byCut] = [design, atCut(design)].map((each) => trendsOf(design.arms[0], axis, each));
  const shape = commonShapeOf(byCut);
  if (shape === "level" || shape === "unsure" || shape === commonShapeOf(byTree)) return undefined;
  const sentence = trendSentence(byCut, axis, atCut(design));
  return `${anotherStory(design)} ${sentence}`;
}

function lossFinding(design: Design): string | undefined {
  const losses = design.arms
    .filter(({ role }) => role === "ranked")
    .flatMap((arm) => arm.cells.filter(isMeasured).map((cell) => ({ arm, cell })))
    .flatMap(({ arm, cell }) => {
      const { explained_variance: own, baseline_explained_variance: plain, [design.score]: score } = cell.spreads;
      if (!own || !plain || !score) return [];
      const loss = gainOf(
        [[{ ...cell, spreads: { ...cell.spreads, explained_variance: plain } }, cell]],
        "explained_variance",
      );
      const scoreLoss = signOf(cell, design.score) * (1 - score.mean);
      const least = Math.max(NOTABLE_LOSS.share, NOTABLE_LOSS.times * scoreLoss);
      return loss && directionOf(loss) > 0 && loss.mean >= least ? [{ arm, cell, own, plain, loss: loss.mean }] : [];
    });
  const worst = greatest(losses, ({ loss }) => loss);
  if (!worst) return undefined;
  const { arm, cell, own, plain } = worst;
  const isMethod = design.arms.length > 1 && design.armAxes[0].kind === "method";
  const place = placeOn([...(isMethod ? [] : design.armAxes), ...design.numbers, ...design.settings], cell);
  return (
    `${anotherStory(design)} At worst, ${isMethod ? quoted(arm) : "the tree"} explains ${formatPercent(own.mean, 0)} of the ` +
    `variance${placePhrase(design, cell.dataset.name, place)}, where plain average linkage explains ${formatPercent(plain.mean, 0)}.`
  );
}

function anotherStory({ cut = 0 }: Design): string {
  return `A cut into ${plural(cut, "cluster")} tells another story.`;
}
