import type { Scale } from "../datasets/definition.js";
import type { Sampling } from "../datasets/sample.js";
import { type Constraint, isUnconstrained } from "../fairlets/constraint.js";
import type { DistanceName } from "../geometry/distances.js";
import { methodsNamed } from "../methods/list.js";
import type { Choice, Method, OwnParameter, SearchSetting, Settings } from "../methods/method.js";
import { constraintMetBy, methodsUsed, promiseFairness } from "../methods/pipeline.js";
import { noFairlets } from "../methods/steps.js";

/**
 * Part of every record's key. Raise it when a change to what all methods share (samples, scores, the baseline) moves a
 * number or adds one, so that a rerun computes every trial again. A change to one method raises that method's version.
 */
export const ALGORITHM_VERSION = 6;

/**
 * With the dataset, these and the methods' own parameters decide a trial's numbers. They are stored, and make up its
 * key, so a new one must be absent wherever it has its default.
 */
export interface Parameters extends Settings, Choice {
  size: number;
  scale: Scale;
  /** This is absent for Euclidean distance. */
  distance?: Exclude<DistanceName, "euclidean">;
  sampling: Sampling;
  trace: boolean;
  /** The control: the sample's groups, dealt again without regard to its points. */
  colors?: "shuffled";
  code?: UserCode;
  /** A method without a constraint is audited against this one, which is that of the methods beside it. */
  judgedBy?: Constraint;
  /** The config's `clusters`, for a flat method, or a tree that is tuned for that cut. */
  clusters?: number;
  /** The config's `clusters`, for any other tree. It only chooses among a record's cuts, so it is not in the key. */
  cut?: number;
  /** The values of the config's `clusters` that are above those that every trial measures. */
  extraCuts?: number[];
}

/** The number of clusters at which the config asks for a trial's tree to be scored, if it asks. */
export function askedCutOf({ clusters, cut }: Parameters): number | undefined {
  return clusters ?? cut;
}

/** A user's own method: a command or a module. */
export interface UserCode {
  command?: string[];
  module?: string;
  /** Is set if it makes clusters, and no tree. */
  flat?: true;
  options?: Record<string, unknown>;
  /** This trial's value of each option that the method sweeps. */
  swept?: Record<string, string | number | boolean>;
  /** Of the files that it names, by their paths as written. */
  checksums: Record<string, string>;
}

export function ownValueOf(parameters: Parameters, { field }: OwnParameter): number | undefined {
  return (parameters as unknown as Record<string, number | undefined>)[field];
}

export function methodsUsedBy(parameters: Parameters): Method[] {
  return methodsUsed(methodsNamed(parameters), parameters.constraint);
}

/** A user's method promises nothing: its tree is scored and audited, whatever the audit finds. */
export function promisesFairness(parameters: Parameters): boolean {
  return !parameters.code && promiseFairness(methodsNamed(parameters), parameters.constraint);
}

/** What the `method` column says for a config without `methods`. */
export function defaultMethodName({ search, tree }: Parameters): string {
  return methodsNamed({ search, tree }).tree.ownSearch ? tree : `${search} + ${tree}`;
}

/** The settings that cannot change a trial's record, given its other settings. */
export function unreadSettingsOf(parameters: Parameters): (SearchSetting | "search" | "inside")[] {
  const methods = methodsNamed(parameters);
  const used = methodsUsedBy(parameters);
  const hasFairlets =
    methods.tree.ownSearch !== noFairlets && !isUnconstrained(constraintMetBy(methods, parameters.constraint));
  const read = [
    ...used.flatMap((method) => method.reads?.(parameters) ?? []),
    ...(used.includes(methods.search) ? ["search"] : []),
    ...(hasFairlets ? ["inside"] : []),
    // A user's method is given epsilon, and may return fairlets under any constraint.
    ...(parameters.code ? ["epsilon", "inside"] : []),
  ];
  return (["epsilon", "stop", "search", "inside"] as const).filter((setting) => !read.includes(setting));
}
