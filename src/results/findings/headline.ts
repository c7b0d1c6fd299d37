// A page opens with two sentences on its question, with what a cut adds to them, and with anything that went wrong.

import { distinct } from "../../base/arrays.js";
import { canonicalJson } from "../../base/canonical-json.js";
import { formatCount, joined, plural } from "../../base/words.js";
import type { PaperPart } from "../../experiment/config/schema.js";
import { methodsUsedBy } from "../../experiment/parameters.js";
import { METHODS } from "../../methods/list.js";
import type { Design } from "../design.js";
import { checkExpected } from "../expected.js";
import { formatPercentRange } from "../format.js";
import { armNamesOf, type Experiment, groupBy, isMeasured, STATUSES } from "../results.js";
import { comparisonHeadline } from "./comparison.js";
import { cutFinding, cutSweepHeadline } from "./cuts.js";
import { guaranteesFinding } from "./guarantees.js";
import { paperHeadline } from "./paper.js";
import { rangesOf, scoreSentence, shortName } from "./phrases.js";
import { sweepHeadline } from "./sweep.js";

const MOST_NAMED = 3;
const LONGEST_REASON = 160;

export function headlineOf(experiment: Experiment, design: Design): string {
  const guarantees = experiment.manifest.opensWith && guaranteesFinding(experiment);
  return guarantees ?? paperHeadline(experiment, design) ?? sentencesOf(experiment, design).join(" ").trim();
}

/** The pages of these parts of the paper open on the score of the fair tree. */
const SCORED_PARTS: PaperPart[] = ["table-2", "table-5", "table-7", "table-8"];

/** Says what a cut of the trees adds to the headline, if the headline is about their score. */
export function cutHeadlineOf(experiment: Experiment, design: Design): string | undefined {
  const { opensWith, expected, reproduces } = experiment.manifest;
  const isAboutScore = paperHeadline(experiment, design) === undefined || SCORED_PARTS.includes(reproduces[0]);
  return isAboutScore && !opensWith && !expected ? cutFinding(design) : undefined;
}

function sentencesOf(experiment: Experiment, design: Design): string[] {
  const { cells, numbers, arms } = design;
  if (!cells.some(isMeasured)) {
    const reason = experiment.trials.find(({ status }) => status === "infeasible")?.reason;
    return ["No trial has a result.", ...(reason ? [reason] : [])];
  }
  const checks = checkExpected(experiment);
  if (checks.some(({ verdict }) => verdict !== "missing")) {
    const matches = checks.filter(({ verdict }) => verdict === "matches").length;
    return [`${matches === checks.length ? "All" : `${matches} of the`} ${checks.length} published figures match.`];
  }
  if (design.score === "explained_variance") return cutSweepHeadline(design);
  if (numbers.length > 0) return sweepHeadline(design);
  const compared = arms.length > 1 ? comparisonHeadline(design) : [];
  if (compared.length > 0) return compared;
  const ofFirst = cells.filter(({ parameters }) => parameters.objective === design.objectives[0]);
  return [scoreSentence(design), `A random tree would have ${rangesOf(ofFirst, "ratio_random", 0, false)}.`];
}

/**
 * Lists what a reader must know before the headline, such as trials that failed or have not run. An infeasible trial is
 * a result, and is not listed.
 */
export function troublesOf(experiment: Experiment): string[] {
  const { trials, cells, manifest } = experiment;
  const arms = armNamesOf(experiment);
  const lines = (["failed", "missing"] as const).flatMap((status) => {
    const own = trials.filter((trial) => trial.status === status);
    if (own.length === 0) return [];
    const places = distinct(
      own.map(
        ({ method, dataset }) => `${arms.length > 0 ? `“${shortName(method)}” on ` : "on "}${shortName(dataset.name)}`,
      ),
    );
    const listed =
      places.length > MOST_NAMED ? [...places.slice(0, MOST_NAMED), `${places.length - MOST_NAMED} more`] : places;
    const verb = status === "failed" ? "failed" : own.length === 1 ? "has not run" : "have not run";
    const reason =
      own[0].reason?.split(/(?<=\.)\s/)[0].slice(0, LONGEST_REASON) ?? "Run the config again to finish it.";
    return [`${formatCount(own.length)} of ${plural(trials.length, "trial")} ${verb}: ${joined(listed)}. ${reason}`];
  });
  // Beside other methods, an unfair one is set apart. Alone, its curve would pass for a fair method's.
  const unfair = cells.flatMap(({ parameters, spreads }) =>
    parameters.code && spreads ? spreads.unfair_share.mean : [],
  );
  if (arms.length === 1 && unfair.some((share) => share > 0))
    lines.push(
      `“${shortName(arms[0])}” is not fair: ${formatPercentRange(unfair, 0)} of its clusters break the constraint.`,
    );
  const { unavailable = [] } = manifest;
  if (unavailable.length > 0)
    lines.push(
      `${joined(unavailable)} could not be downloaded, and ${unavailable.length > 1 ? "are" : "is"} left out.`,
    );
  return lines;
}

export function statusOf({ trials }: Experiment): string {
  const words = { ok: "finished", infeasible: "infeasible", failed: "failed", missing: "not run" };
  const counts = STATUSES.map(
    (status) => [trials.filter((trial) => trial.status === status).length, words[status]] as const,
  ).filter(([count]) => count > 0);
  return `${plural(trials.length, "trial")}: ${counts.map(([count, word]) => `${counts.length === 1 ? "all" : formatCount(count)} ${word}`).join(", ")}.`;
}

/** Collects what each method has to say of its own runs. */
export function methodRemarks({ trials }: Experiment): string[] {
  const withFacts = trials.filter(({ measurements }) => measurements?.facts);
  return METHODS.flatMap((method) => {
    const own = withFacts.filter(({ parameters }) => methodsUsedBy(parameters).includes(method));
    // The facts of a sample do not depend on how its tree is scored.
    const samples = groupBy(own, ({ dataset, parameters }) =>
      canonicalJson([dataset.name, { ...parameters, objective: undefined, inside: undefined }]),
    );
    return (own.length > 0 && method.describe?.(samples.map(([{ measurements }]) => measurements?.facts ?? {}))) || [];
  });
}
