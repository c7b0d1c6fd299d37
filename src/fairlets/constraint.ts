// The fairness constraints: how they are parsed and printed, whether a sample can meet them, and what to advise if not.

import { largestOf, totalOf } from "../base/arrays.js";
import { InfeasibleError, InputError } from "../base/errors.js";
import { formatCount, formatPercent, quote } from "../base/words.js";
import {
  type Fraction,
  formatFraction,
  fraction,
  fromNumber,
  isBelow,
  LARGEST_DENOMINATOR,
  simplestBetween,
  toNumber,
  truncatedFrom,
} from "./fraction.js";

/** Gives each point's protected group, as an index into `names`. The paper and some of our keys call a group a *color*. */
export interface Grouping {
  readonly groupOf: Int32Array;
  readonly names: readonly string[];
}

interface Exemption {
  /** The index of one group that may hold any share of a cluster. Its points still count towards the cluster's size. */
  readonly unbounded?: number;
}

/** No group may hold more than `cap` of a cluster. Balance b:r is the cap r/(b+r), for two groups only. */
export interface Cap extends Exemption {
  readonly kind: "alpha" | "balance";
  readonly cap: Fraction;
}

/** A group with the share p of all the points holds from (1 − δ)·p to p/(1 − δ) of a cluster (Bera et al., 2019). */
export interface Proportion extends Exemption {
  readonly kind: "delta";
  readonly delta: Fraction;
}

export type Constraint = Cap | Proportion;

export const NO_FAIRNESS: Cap = { kind: "alpha", cap: fraction(1, 1) };

/** This is the constraint wherever the user gives none, unless the method takes only a cap. */
export const DEFAULT_DELTA: Proportion = { kind: "delta", delta: fraction(1, 5) };

export function isUnconstrained(constraint: Constraint): boolean {
  return constraint.kind !== "delta" && constraint.cap.denominator === 1;
}

/** Parses a decimal or a fraction from 0 to 1, exactly. Returns undefined for any other text. */
function parseShare(text: string): Fraction | undefined {
  const parts = /^(\d{1,9})\s*\/\s*(\d{1,9})$/.exec(text);
  const isDecimal = /^\d*\.?\d+(e[+-]?\d+)?$/i.test(text);
  const value = parts ? Number(parts[1]) / Number(parts[2]) : isDecimal ? Number(text) : Number.NaN;
  if (value === 0) return fraction(0, 1);
  if (!(value >= 1 / LARGEST_DENOMINATOR && value <= 1)) return undefined;
  return parts ? fraction(Number(parts[1]), Number(parts[2])) : fromNumber(value);
}

export function parseAlpha(written: string | number): Cap {
  const text = String(written).trim();
  const cap = parseShare(text);
  if (cap && cap.numerator > 0) return { kind: "alpha", cap };
  const hint = text.includes(":") ? " A ratio such as 1:3 is a balance." : "";
  throw new InputError(`alpha must be a share above 0 and at most 1, such as 0.75 or 3/4, not ${quote(text)}.${hint}`);
}

export function parseDelta(written: string | number): Proportion {
  const text = String(written).trim();
  const delta = parseShare(text);
  if (delta && delta.numerator < delta.denominator) return { kind: "delta", delta };
  throw new InputError(`delta must be at least 0 and below 1, such as 0.2 or 1/5, not ${quote(text)}.`);
}

export function parseBalance(written: string | number): Cap {
  const text = String(written).trim();
  const [first, second] = (/^(\d{1,8})\s*:\s*(\d{1,8})$/.exec(text) ?? []).slice(1).map(Number);
  if (!(first > 0 && second > 0)) {
    throw new InputError(`balance must be two positive whole numbers, such as 1:3, not ${quote(text)}.`);
  }
  return { kind: "balance", cap: fraction(Math.max(first, second), first + second) };
}

export function formatConstraint(constraint: Constraint): string {
  if (constraint.kind === "delta") {
    const decimal = String(toNumber(constraint.delta));
    return `delta ${decimal.length <= 10 ? decimal : formatFraction(constraint.delta)}`;
  }
  const { kind, cap } = constraint;
  if (kind === "balance") return `balance ${cap.denominator - cap.numerator}:${cap.numerator}`;
  const decimal = String(toNumber(cap));
  return `alpha ${cap.denominator >= 5 && decimal.length <= 10 ? decimal : formatFraction(cap)}`;
}

/** Returns the most points of one group that a fair cluster of this size may hold. */
export function mostOfOneGroup(size: number, cap: Fraction): number {
  // This is exact: a fractional quotient is at least 10⁻⁹ from a whole number, which exceeds its rounding error below
  // 2²¹.
  return Math.floor((size * cap.numerator) / cap.denominator);
}

/** Returns the counts with the unbounded group's set to zero. */
function boundedCounts(counts: readonly number[], unbounded?: number): readonly number[] {
  return unbounded === undefined ? counts : counts.with(unbounded, 0);
}

export function largestShare(counts: readonly number[], unbounded?: number): Fraction {
  return fraction(largestOf(boundedCounts(counts, unbounded)), totalOf(counts));
}

/** Returns the group with the fewest points, among those that have bounds and at least one point. */
export function rarestGroup(counts: readonly number[], unbounded?: number): number {
  const candidates = boundedCounts(counts, unbounded).map((count) => count || Infinity);
  return candidates.indexOf(Math.min(...candidates));
}

/** Returns the group with the most points, among those that have bounds. */
export function commonestGroup(counts: readonly number[], unbounded?: number): number {
  const candidates = boundedCounts(counts, unbounded);
  return candidates.indexOf(largestOf(candidates));
}

/** Returns the simplest cap that the sample meets and that is no looser than `cap`. Simple caps give small fairlets. */
export function workingCap(counts: readonly number[], cap: Fraction, unbounded?: number): Fraction {
  return simplestBetween(largestShare(counts, unbounded), cap);
}

/**
 * Chooses a tight cap that still gives small fairlets. If the largest group has the share p, it is the simplest
 * fraction from p to p + min(p, 1 − p)/5.
 */
export function automaticCap(counts: readonly number[], unbounded?: number): Cap {
  const largest = counts[commonestGroup(counts, unbounded)];
  const total = totalOf(counts);
  const loosest = fraction(5 * largest + Math.min(largest, total - largest), 5 * total);
  return { kind: "alpha", cap: workingCap(counts, loosest, unbounded), ...(unbounded !== undefined && { unbounded }) };
}

/** Throws an InfeasibleError unless a fair tree exists, which it does exactly when its root, the whole set, is fair. */
export function requireFeasible(counts: readonly number[], names: readonly string[], constraint: Constraint): void {
  // The whole set has every group in exactly its own proportion.
  if (constraint.kind === "delta") return;
  const { kind, cap, unbounded } = constraint;
  const share = largestShare(counts, unbounded);
  const suggested = formatConstraint({
    ...automaticCap(counts, unbounded),
    kind: counts.length === 2 ? kind : "alpha",
  });
  if (kind === "balance" && counts.length !== 2) {
    throw new InfeasibleError(
      `A balance needs two groups, and there are ${counts.length}. Use alpha, such as ${suggested}.`,
    );
  }
  if (!isBelow(cap, share)) return;
  const commonest = commonestGroup(counts, unbounded);
  const meant = kind === "alpha" ? truncatedFrom(cap) : undefined;
  const hint =
    meant && !isBelow(meant, share)
      ? ` ${toNumber(cap)} is less than ${formatFraction(meant)}: write ${formatFraction(meant)} if you mean that.`
      : "";
  const tightest = kind === "alpha" ? `alpha ${formatFraction(share)}` : formatConstraint({ kind, cap: share });
  throw new InfeasibleError(
    `No tree can meet ${formatConstraint(constraint)}: ${quote(names[commonest])} is ` +
      `${formatCount(counts[commonest])} of the ${formatCount(totalOf(counts))} points (${formatPercent(toNumber(share), 2)}).` +
      `${hint} The nearest that works is ${tightest}${suggested === tightest ? "" : `; ${suggested} gives small fairlets`}.`,
  );
}

/** The user is advised about a rare group if it forces every fairlet to have at least this many points. */
const LARGE_FAIRLET = 20;

/** Under delta every cluster holds every bounded group, so the rarest sets the least size of a fairlet. */
export function rareGroupAdvice(
  counts: readonly number[],
  names: readonly string[],
  constraint: Constraint,
): string | undefined {
  if (constraint.kind !== "delta") return undefined;
  const group = rarestGroup(counts, constraint.unbounded);
  const [rarest, total] = [counts[group], totalOf(counts)];
  const { numerator, denominator } = constraint.delta;
  const size = Math.ceil((total * (denominator - numerator)) / (rarest * denominator));
  if (size < LARGE_FAIRLET) return undefined;
  return (
    `${quote(names[group])} is only ${formatCount(rarest)} of the ${formatCount(total)} rows, so under ` +
    `${formatConstraint(constraint)} every fairlet has at least ${formatCount(size)}. For smaller ones, pool the ` +
    "rare groups with --min-group (in a config, min_group:), or drop one that is no real group with --missing."
  );
}

/** Returns advice if a truncated decimal such as 0.3333 forces larger fairlets than the fraction that it stands for. */
export function truncationAdvice(counts: readonly number[], constraint: Constraint): string | undefined {
  if (constraint.kind !== "alpha") return undefined;
  const { cap } = constraint;
  const meant = truncatedFrom(cap);
  if (!meant) return undefined;
  const [size, meantSize] = [cap, meant].map((each) => workingCap(counts, each, constraint.unbounded).denominator);
  if (meantSize >= size) return undefined;
  const exact = formatFraction(meant);
  return `alpha ${toNumber(cap)} is less than ${exact} and needs fairlets of ${size}; ${exact} needs only ${meantSize}.`;
}
