import type { Scale } from "../datasets/definition.js";
import type { Sampling } from "../datasets/sample.js";
import { methodsNamed } from "../methods/list.js";
import type { Choice, Method, OwnParameter, Settings } from "../methods/method.js";
import { methodsUsed, promiseFairness } from "../methods/pipeline.js";

/**
 * Part of every record's key. Raise it with a change to what all methods share (samples, scores, the baseline) that
 * moves a number; test/golden.test.ts insists. A change to one method raises that method's version instead.
 */
export const ALGORITHM_VERSION = 2;

/**
 * With the dataset, these and the methods' own parameters decide a trial's numbers. They are stored, and make up its
 * key, so a new one must be absent wherever it has its default.
 */
export interface Parameters extends Settings, Choice {
  size: number;
  scale: Scale;
  sampling: Sampling;
  trace: boolean;
  /** The control: the sample's colours, dealt again without regard to its points. */
  colors?: "shuffled";
  code?: UserCode;
}

/** A user's own method: a command or a module. */
export interface UserCode {
  command?: string[];
  module?: string;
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
