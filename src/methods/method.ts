import type { Groups } from "../base/groups.js";
import type { Coloring, Constraint } from "../fairlets/constraint.js";
import type { SearchOptions, SearchResult } from "../fairlets/local-search.js";
import type { Measure, Points } from "../geometry/points.js";
import type { Inside, SummedTree } from "../trees/assemble.js";
import type { GuaranteeRule } from "../trees/guarantees.js";
import type { Objective } from "../trees/objectives.js";
import type { Tree } from "../trees/tree.js";

/** What every method may read. A method's own parameters stand beside these, under their `field`. */
export interface Settings extends Pick<SearchOptions, "epsilon" | "stop" | "seed"> {
  constraint: Constraint;
  objective: Objective;
  inside: Inside;
}

export type SearchSetting = "epsilon" | "stop";

/** One sample to work on. */
export interface Task extends Settings, Pick<SearchOptions, "onTrace"> {
  points: Points;
  coloring: Coloring;
  /** The most clusters that the tree will be cut into. A search that is free to should leave that many fairlets. */
  fewestFairlets?: number;
  /** If so, fewer fairlets than that are no error. */
  mayHaveFewer?: boolean;
  /** The cut that a tree may be tuned for: so many clusters, each of at least `minSize` points. */
  clusters?: number;
  minSize?: number;
  /** If so, a tree moves no point between the fairlets that it is given. */
  keepsFairlets?: boolean;
  /** Never changes a result. */
  threads?: number;
  /** Announces a step of the pipeline, and returns that step's `onProgress`. */
  startStep?: (step: "search" | "tree" | "score") => (share: number) => void;
  onProgress?: (share: number) => void;
  /** Plain average linkage of the points, where the caller has it at hand. */
  baseline?: (measure: Measure) => SummedTree | undefined;
}

/** A config key that only its method reads: a whole number, and absent for the method's own default. */
export interface OwnParameter {
  key: string;
  /** Its name in tasks and in stored records. */
  field: string;
  /** Its column in the CSVs, where a metric has the key's name. */
  column?: string;
  title: string;
  least: number;
}

export interface Workload extends Settings {
  size: number;
  dimensions: number;
  /** About how long plain average linkage takes on these points. */
  linkageSeconds: number;
}

/** What a method records of a run, besides the numbers that all have. */
export type Facts = Record<string, number | boolean>;

export interface Method<Name extends string = string> {
  /** As a config writes it. */
  name: Name;
  /** As a sentence calls it. */
  title: string;
  /** Raise it with any change that moves this method's numbers. Only its own trials are then recomputed. */
  version: number;
  /** If so, an unfair result is a bug and fails the trial. If not, it is scored and audited like any other. */
  promisesFairness: boolean;
  parameters?: OwnParameter[];
  guarantees?: GuaranteeRule[];
  /**
   * Which of the settings of the paper's search can change this method's record, its guarantees included. Trials that
   * differ only in the others are computed once. By default a method reads neither.
   */
  reads?(settings: Settings): SearchSetting[];
  /** Throws an InputError for a size that should stop the whole run before it starts. */
  requireFits?(size: number): void;
  /** Throws an InfeasibleError, with the reason, for a sample or a constraint that the method cannot take. */
  requireFeasible?(counts: readonly number[], settings: Settings): void;
  /** A rough time on one core. It orders and shares out work. */
  seconds(workload: Workload): number;
  /** A bound on the memory that it takes beyond a linkage's. */
  bytes?(workload: Workload): number;
  /** Sentences for a page, from the facts of all its trials there. */
  describe?(runs: Facts[]): string;
}

export interface Decomposition extends SearchResult {
  /** The search's start; `fairlets` itself where there is none. */
  initial: Groups;
  /** Unions of the fairlets, which the tree is to have as one of its cuts. */
  clusters?: Groups;
  facts?: Facts;
}

export interface SearchMethod<Name extends string = string> extends Method<Name> {
  /** Called only under a real constraint, and after `requireFeasible`. */
  find(task: Task): Decomposition;
}

/** With sums where building gave them for free. */
export type BuiltTree = SummedTree | { tree: Tree; measure?: undefined };

export interface TreeMethod<Name extends string = string> extends Method<Name> {
  /** What a sentence calls its tree without fairlets. */
  plainTitle?: string;
  /** Set if building takes far less time than scoring, which needs every pair. */
  isNearLinear?: true;
  /** Takes the place of the config's search. */
  ownSearch?(task: Task): Decomposition;
  /** What its trees meet, where that is tighter than what was asked for. */
  constraintMet?(asked: Constraint): Constraint;
  build(task: Task, fairlets: Groups, clusters?: Groups): BuiltTree;
}

/** A search and a tree, by name. */
export interface Choice {
  search: string;
  tree: string;
}

/** The same, looked up. */
export interface Methods {
  search: SearchMethod;
  tree: TreeMethod;
}
