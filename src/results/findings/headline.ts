// A page opens with one sentence on its result, and with anything that went wrong.

import { distinct } from "../../base/arrays.js";
import { canonicalJson } from "../../base/canonical-json.js";
import { formatCount, joined, plural } from "../../base/words.js";
import { methodsUsedBy } from "../../experiment/parameters.js";
import { METHODS } from "../../methods/list.js";
import { roleOf } from "../design.js";
import type { Effects } from "../effects.js";
import { checkExpected } from "../expected.js";
import { formatPercentRange } from "../format.js";
import { clusterCountOf, type Experiment, groupBy, methodNamesOf, STATUSES, valueIn } from "../results.js";
import { effectsSentence } from "../tables/effects.js";
import { guaranteesFinding } from "./guarantees.js";
import { paperHeadline } from "./paper.js";
import { paragraphOf, scoreSentence, shortName } from "./phrases.js";

const MOST_NAMED = 3;
const LONGEST_REASON = 160;

export function headlineOf(effects: Effects): string {
  const { design } = effects;
  const { experiment } = design;
  const guarantees = experiment.manifest.opensWith === "guarantees" ? guaranteesFinding(experiment) : undefined;
  const own = guarantees ?? paperHeadline(experiment, design);
  if (own) return own;
  if (!design.conditions.some(effects.measures[0].spreadOf))
    return paragraphOf(
      "No trial has a result.",
      experiment.trials.find(({ status }) => status === "infeasible")?.reason,
    );
  const checks = checkExpected(experiment);
  if (checks.some(({ verdict }) => verdict !== "missing")) {
    const matches = checks.filter(({ verdict }) => verdict === "matches").length;
    return `${matches === checks.length ? "All" : `${matches} of the`} ${checks.length} published figures match.`;
  }
  return (
    effectsSentence(effects) ??
    (design.axes.length > 0 ? "No change has results on both its sides." : scoreSentence(design))
  );
}

/** Says what the tables do not show of users' own methods. */
export function ownMethodRemarks({ conditions }: Experiment): string[] {
  return groupBy(
    conditions.filter(({ parameters }) => parameters.code),
    ({ method }) => method,
  ).flatMap((own) => {
    const [name, trials] = [`“${shortName(own[0].method)}”`, own.flatMap(({ finished }) => finished)];
    const short = trials.filter((trial) => (valueIn(trial, "clusters_made") ?? Infinity) < clusterCountOf(trial));
    const isFairAtCut = roleOf(own, { isOfCut: true }) === "ranked" && roleOf(own, {}) === "unfair";
    return [
      short.length > 0 &&
        `${name} made fewer clusters than it was asked for in ${short.length} of ${plural(trials.length, "trial")}. The column clusters_made of trials.csv has their number.`,
      isFairAtCut &&
        `${name} is fair at the cut, and is ranked by the cut's measures. Some of its smaller clusters are unfair. If it wrote fairlets.csv, its whole tree would be judged from the fairlets up, and could be ranked too.`,
    ].filter((remark) => remark !== false);
  });
}

/**
 * Lists what a reader must know before the headline, such as trials that failed or have not run. An infeasible trial is
 * a result, and is not listed.
 */
export function troublesOf(experiment: Experiment): string[] {
  const { trials, conditions, manifest } = experiment;
  const methods = methodNamesOf(experiment);
  const lines = (["failed", "missing"] as const).flatMap((status) => {
    const own = trials.filter((trial) => trial.status === status);
    if (own.length === 0) return [];
    const places = distinct(
      own.map(
        ({ method, dataset }) =>
          `${methods.length > 0 ? `“${shortName(method)}” on ` : "on "}${shortName(dataset.name)}`,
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
  const unfair = conditions.flatMap(
    ({ parameters, spreads }) => (parameters.code ? spreads?.unfair_share?.mean : undefined) ?? [],
  );
  if (methods.length === 1 && unfair.some((share) => share > 0))
    lines.push(
      `“${shortName(methods[0])}” is not fair: ${formatPercentRange(unfair, 0)} of its clusters break the constraint.`,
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
