// The paper's three claims, each with the test that decides it.
import { formatCount, plural } from "../../base/words.js";
import { type Comparison, factorOf, followsProtocol, isMisprinted } from "../comparison.js";
import { formatPercentRange, formatValue } from "../format.js";
import { type Experiment, groupBy, isFinished } from "../results.js";
import { runtimeOf, SIZES_FITTED } from "../runtime.js";
import { meanOf } from "../statistics.js";
import { chanceFinding, chancesOf, randomTreeFinding } from "./controls.js";

export interface Claim {
  title: string;
  /** Absent while the trials that decide it are not all there. */
  holds?: boolean;
  finding: string;
  /** What `holds` means. */
  test: string;
}

export interface UnfairnessClaim extends Claim {
  /** Each dataset's share of unfair clusters, with its real colours and with shuffled ones. */
  shares?: { real: Map<string, number>; shuffled: Map<string, number> };
}

const LEAST_SHARE_REACHED = 0.95;
const STEEPEST_SLOPE = 2;
const MOST_SLOWDOWN = 10;
const NOT_RUN = "Its trials have not run.";

function isComplete({ cells }: Experiment): boolean {
  return cells.every((cell) => followsProtocol(cell) && cell.finished.length === cell.trials.length);
}

export function unfairnessClaim(experiment: Experiment | undefined, control?: Experiment): UnfairnessClaim {
  const claim = { title: "Plain linkage is unfair", test: "every plain tree has a cluster of one colour" };
  const trials = experiment?.trials.filter(isFinished) ?? [];
  if (!experiment || trials.length === 0) return { ...claim, finding: NOT_RUN };
  const byDataset = groupBy(trials, ({ dataset }) => dataset.name);
  const shares = new Map(
    byDataset.map((group) => [
      group[0].dataset.name,
      meanOf(group.map(({ measurements }) => measurements.audits.plain.unfairShare)),
    ]),
  );
  const segregated = trials.filter(({ measurements }) => measurements.audits.plain.singleColorShare > 0).length;
  // The control's own real figures are given, so that both shares come from the same trees.
  const raw = (control ? chancesOf(control) : []).filter(({ scale }) => scale === "none");
  const [real, shuffled] = (["real", "shuffled"] as const).map(
    (kind) => new Map(raw.map((each) => [each.dataset, each[kind]])),
  );
  const drawn = real.size > 0 ? real : shares;
  const finding = `${segregated} of ${plural(trials.length, "plain tree")} have clusters of one colour, and ${formatPercentRange([...drawn.values()], 0)} of their clusters break the cap.`;
  return {
    ...claim,
    holds: isComplete(experiment) ? segregated === trials.length : undefined,
    finding: `${finding} ${chanceFinding(control) ?? ""}`.trim(),
    shares: { real: drawn, shuffled },
  };
}

export function priceClaim(comparisons: Comparison[], control?: Experiment): Claim {
  const claim = {
    title: "Fairness costs little",
    test: `at least ${100 * LEAST_SHARE_REACHED}% of the final cells of Tables 2, 5, 7 and 8 match or exceed the paper's`,
  };
  const finals = comparisons.filter(({ metric }) => metric === "ratio_final");
  const measured = finals.flatMap(({ cell, ...rest }) =>
    cell?.spreads ? [{ ...rest, ours: cell.spreads.ratio_final }] : [],
  );
  const [value, revenue] = ["value", "revenue"].map((objective) =>
    measured.filter(({ published }) => published.metric.startsWith(objective)),
  );
  if (value.length === 0) return { ...claim, finding: NOT_RUN };
  const reached = measured.filter(
    ({ verdict, ours, published, metric }) =>
      verdict === "matches" || ours.mean * factorOf(metric) > Number(published.mean),
  );
  const rangeOf = (cells: typeof measured): string => formatPercentRange(cells.map(({ ours }) => ours.mean));
  return {
    ...claim,
    holds: finals.some(({ verdict }) => verdict === "missing")
      ? undefined
      : reached.length >= LEAST_SHARE_REACHED * finals.length,
    finding:
      `The fair tree keeps ${rangeOf(value)} of the plain tree's value${revenue.length > 0 ? `, and ${rangeOf(revenue)} of its revenue` : ""}. ${randomTreeFinding(control) ?? ""}`.trim(),
  };
}

export function practicalityClaim(experiment: Experiment | undefined): Claim {
  const claim = {
    title: "The method is practical",
    test: `over the ${SIZES_FITTED} largest sizes the fair method's time grows with a slope of at most ${STEEPEST_SLOPE}, and at the largest size it takes at most ${MOST_SLOWDOWN} times as long as plain linkage`,
  };
  const runtime = experiment && runtimeOf(experiment);
  if (!runtime) return { ...claim, finding: NOT_RUN };
  const { parameters, spreads } = runtime.cells[runtime.cells.length - 1];
  const slowdown = spreads.fair_seconds.mean / spreads.baseline_seconds.mean;
  return {
    ...claim,
    holds: isComplete(experiment) ? runtime.slopes.fair <= STEEPEST_SLOPE && slowdown <= MOST_SLOWDOWN : undefined,
    finding: `A fair tree of ${formatCount(parameters.size)} points takes ${formatValue(spreads.fair_seconds.mean, "seconds")} s, which is ${slowdown.toFixed(1)} times a plain one. At the largest sizes its time grows as n to the power ${runtime.slopes.fair.toFixed(2)}.`,
  };
}

/** The comparison in a sentence or two. */
export function verdictOf(comparisons: Comparison[]): string {
  const quality = comparisons.filter(({ metric }) => metric !== "search_seconds");
  const judged = quality.filter(({ published }) => !isMisprinted(published));
  const count = (among: Comparison[], wanted: string): number =>
    among.filter(({ verdict }) => verdict === wanted).length;
  const missing = count(judged, "missing");
  const misprinted = quality.length - judged.length;
  const differing = count(judged, "differs");
  return (
    `${count(judged, "matches")} of the paper's ${judged.length} quality cells match, and ${differing} ${differing === 1 ? "differs" : "differ"}` +
    `${missing > 0 ? `; ${missing} ${missing === 1 ? "has" : "have"} not run` : ""}. ` +
    `Another ${misprinted} are in a misprinted row, and ${comparisons.length - quality.length} are timings.`
  );
}
