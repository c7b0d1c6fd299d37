// A *change* is a difference in one swept setting, and a *case* is one dataset under one choice of all the other
// settings. This file lists a design's changes, and for each the two conditions of every case.
import { group, sort } from "d3-array";
import { distinct } from "../base/arrays.js";
import { OWN_PARAMETERS } from "../methods/list.js";
import { type Axis, isNumberAxis, placeOn } from "./axes.js";
import { type Design, type Role, roleOf } from "./design.js";
import { betterOf, type PageMeasure } from "./measures.js";
import { type Condition, groupBy, methodNamesOf } from "./results.js";
import { meanOf } from "./statistics.js";

export type Case = [from: Condition, to: Condition];

export interface Change {
  axis: Axis;
  /** The setting's column in trials.csv. */
  column: string;
  /** If methods are compared, a change of another setting is of this method alone. */
  method?: string;
  /** Gives the role of its method, or of the method that it changes to. */
  roleOn(measure: Pick<PageMeasure, "isOfCut">): Role;
  /** A number goes between the ends at which a condition `hasResult`. */
  casesWhere(hasResult: (condition: Condition) => boolean): Case[];
}

/** Lists the settings that vary within a method. Without a list of `methods`, the search and the tree are the method. */
export function settingAxesOf({ axes, experiment }: Design): Axis[] {
  const ofMethod = methodNamesOf(experiment).length > 0 ? ["method"] : ["search", "tree"];
  return axes.filter(({ key }) => !ofMethod.includes(key));
}

export function changesOf(design: Design, leading: PageMeasure): Change[] {
  const axes = settingAxesOf(design);
  const methods = groupBy(design.conditions, (condition) => condition.method);
  const ofMethod = design.axes.filter((axis) => !axes.includes(axis));
  const method: Axis = { kind: "method", key: "method", title: "Method", labelOf: (each) => placeOn(ofMethod, each) };
  const roleIn =
    (own: Condition[]): Change["roleOn"] =>
    (measure) =>
      methods.length > 1 ? roleOf(own, measure) : "ranked";
  const ofSettings = axes.flatMap((axis) =>
    methods.flatMap((own) => {
      const others = axes.filter((other) => other !== axis);
      const placed = own.filter((condition) => axis.labelOf(condition) !== "");
      const lines = groupBy(placed, (condition) => keyOn(others, condition)).filter(({ length }) => length > 1);
      if (lines.length === 0) return [];
      const shared = {
        ...{ axis, column: columnOf(axis, lines[0][0]) },
        method: methods.length > 1 ? method.labelOf(own[0]) : undefined,
        roleOn: roleIn(own),
      };
      return casesAlong(axis, lines, design).map((casesWhere) => ({ ...shared, casesWhere }));
    }),
  );
  const reference = referenceAmong(methods, axes, design, leading);
  const ofMethods = methods.flatMap((own): Change[] => {
    const cases = own === reference ? [] : casesBetween(reference, own, axes);
    return cases.length > 0 ? [{ axis: method, column: "method", roleOn: roleIn(own), casesWhere: () => cases }] : [];
  });
  return [...ofMethods, ...ofSettings];
}

function keyOn(axes: Axis[], condition: Condition): string {
  return JSON.stringify([
    condition.dataset.name,
    condition.parameters.objective,
    ...axes.map((axis) => placeOn([axis], condition)),
  ]);
}

function columnOf(axis: Axis, { parameters: { constraint } }: Condition): string {
  if (axis.key === "constraint" && isNumberAxis(axis)) return constraint.kind === "delta" ? "delta" : "alpha";
  if (axis.key === "clusters") return "cut";
  return OWN_PARAMETERS.find(({ key }) => key === axis.key)?.column ?? axis.key.replace(/^option-/, "option_");
}

/** A number makes one change, from its least value to its greatest. Any other setting goes from its first to each other. */
function casesAlong(axis: Axis, lines: Condition[][], { experiment }: Design): Change["casesWhere"][] {
  if (isNumberAxis(axis)) {
    return [
      (hasResult) =>
        lines.flatMap((line): Case[] => {
          const sorted = sort(line.filter(hasResult), axis.numberOf);
          return sorted.length > 1 ? [[sorted[0], sorted[sorted.length - 1]]] : [];
        }),
    ];
  }
  const labels = distinct(lines.flat().map(axis.labelOf));
  const first = labels.find((label) => label === experiment.manifest.reference) ?? labels[0];
  return labels
    .filter((label) => label !== first)
    .map(
      (label) => () =>
        lines.flatMap((line): Case[] => {
          const [from, to] = [first, label].map((each) => line.find((condition) => axis.labelOf(condition) === each));
          return from && to ? [[from, to]] : [];
        }),
    );
}

/** Two methods meet where their settings agree. One that lacks a setting, or fixes it at a value of its own, meets every value. */
function casesBetween(first: Condition[], second: Condition[], axes: Axis[]): Case[] {
  const shared = axes.filter((axis) => {
    const [own, other] = [first, second].map((conditions) => distinct(conditions.map(axis.labelOf)).filter(Boolean));
    return own.some((label) => other.includes(label)) || Math.min(own.length, other.length) > 1;
  });
  const byKey = group(first, (condition) => keyOn(shared, condition));
  return second.flatMap((to) => (byKey.get(keyOn(shared, to)) ?? []).map((from): Case => [from, to]));
}

/** Returns the mean by which the second conditions are better than the first, in the cases where both have a result. */
export function leadOf(first: Condition[], second: Condition[], axes: Axis[], measure: PageMeasure): number {
  return meanOf(
    casesBetween(first, second, axes).flatMap(([from, to]) => {
      const gap = (measure.spreadOf(to)?.mean ?? Number.NaN) - (measure.spreadOf(from)?.mean ?? Number.NaN);
      return betterOf(measure, to.parameters.objective) === "lower" ? -gap : gap;
    }),
  );
}

/** The reference is the config's, or else the fair method with the best mean. */
function referenceAmong(methods: Condition[][], axes: Axis[], design: Design, leading: PageMeasure): Condition[] {
  const { reference } = design.experiment.manifest;
  const isListed = methodNamesOf(design.experiment).length > 0;
  const named = methods.find(([{ method, parameters }]) =>
    (isListed ? [method] : [parameters.search, parameters.tree]).some((name) => name === reference),
  );
  const measured = methods.filter((own) => own.some(leading.spreadOf));
  const candidates = [measured.filter((own) => roleOf(own, leading) === "ranked"), measured, methods].find(
    ({ length }) => length > 0,
  );
  const underFirst = (own: Condition[]): Condition[] =>
    own.filter(({ parameters }) => parameters.objective === design.objectives[0]);
  return (
    named ?? (candidates ?? [[]]).reduce((best, own) => (leadOf(underFirst(best), own, axes, leading) > 0 ? own : best))
  );
}
