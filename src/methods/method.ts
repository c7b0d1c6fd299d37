// The interface of a method. Two methods make a fair tree: a search, which divides the points into fairlets, and a
// tree, which merges those. Each method is one file in `searches/` or `trees/`, and one entry in `list.ts`.

import type { Partition } from "../base/partition.js";
import type { Sharing } from "../base/threads.js";
import type { Constraint, Grouping } from "../fairlets/constraint.js";
import type { SearchOptions, SearchResult } from "../fairlets/local-search.js";
import type { Proximity } from "../geometry/distances.js";
import type { Points } from "../geometry/points.js";
import type { Inside, SummedTree } from "../trees/assemble.js";
import type { GuaranteeRule } from "../trees/guarantees.js";
import type { TreeTop } from "../trees/k-means/merges.js";
import type { Objective } from "../trees/objectives.js";
import type { Tree } from "../trees/tree.js";

/** The settings that every method may read. A method's own parameters stand beside these, under their `field`. */
export interface Settings extends Pick<SearchOptions, "epsilon" | "stop" | "seed"> {
  constraint: Constraint;
  objective: Objective;
  inside: Inside;
}

export type SearchSetting = "epsilon" | "stop";

/** One sample to work on. Neither the threads nor the progress ever change a result. */
export interface Task extends Settings, Sharing {
  points: Points;
  grouping: Grouping;
  /** The most clusters that the tree will be cut into. A search should leave that many fairlets if it can. */
  fewestFairlets?: number;
  /** Gives plain average linkage of the points, if the caller has built it already. See `plainTreeFor`. */
  plainTree?: (proximity: Proximity) => SummedTree | undefined;
}

/** A config key that only one method reads. Its value is a whole number, and is absent for the method's own default. */
export interface OwnParameter {
  key: string;
  /** The parameter's name in tasks and in stored records. */
  field: string;
  /** The name of its column in the CSVs, if that cannot be the key because a proximity has that name. */
  column?: string;
  title: string;
  least: number;
}

/** What a method is told in order to estimate its time and memory. */
export interface Workload extends Settings {
  size: number;
  dimensions: number;
  /** The estimated time of plain average linkage on these points. */
  linkageSeconds: number;
}

/** The numbers that one method records about a run, besides those that every method has. */
export type Facts = Record<string, number | boolean>;

export interface Method<Name extends string = string> {
  /** The method's name in a config. */
  name: Name;
  /** The method's name in a sentence. */
  title: string;
  /** Raise it with any change that moves this method's numbers. Only its own trials are then recomputed. */
  version: number;
  /** If this is set, an unfair result is a bug and fails the trial. Otherwise it is scored and audited like any other. */
  promisesFairness: boolean;
  /** Is set if the method reads positions, so that a matrix of distances must first be turned into coordinates. */
  needsCoordinates?: true;
  /** Is set if the method cannot keep groups in proportion, so that its default constraint is a cap. */
  takesOnlyCap?: true;
  /** Is set if the result is the same under every objective, so that the trials of several objectives can share it. */
  ignoresObjective?: true;
  /** Is set if the method draws nothing at random. */
  ignoresSeed?: true;
  parameters?: OwnParameter[];
  guarantees?: GuaranteeRule[];
  /**
   * Lists the settings of the paper's search that can change this method's record, its guarantees included. Trials that
   * differ only in the other settings are computed once. By default a method reads neither.
   */
  reads?(settings: Settings): SearchSetting[];
  /** Throws an InputError for a size that should stop the whole run before it starts. */
  requireFits?(size: number): void;
  /** Throws an InfeasibleError, with the reason, for a sample or a constraint that the method cannot take. */
  requireFeasible?(counts: readonly number[], settings: Settings): void;
  /** Estimates the time on one core, which serves to order the trials and share them out. */
  seconds(workload: Workload): number;
  /** Bounds the memory that the method takes beyond a linkage's. */
  bytes?(workload: Workload): number;
  /** Writes sentences for a page, from the facts of all the method's trials there. */
  describe?(runs: Facts[]): string;
}

export interface Decomposition extends SearchResult {
  /** The fairlets that the search started from, or `fairlets` itself if it improves on none. */
  initial: Partition;
  /** A tree's own search may also fix the top of the tree, whose clusters are unions of the fairlets. */
  top?: TreeTop;
  facts?: Facts;
}

export interface SearchMethod<Name extends string = string> extends Method<Name> {
  /** Is called only under a real constraint, and after `requireFeasible`. A search by swaps may call `onTrace`. */
  find(task: Task, onTrace?: SearchOptions["onTrace"]): Decomposition;
}

/** A tree comes with its merges' sums if building it computed them anyway. */
export type BuiltTree = SummedTree | { tree: Tree; proximity?: undefined };

export interface TreeMethod<Name extends string = string> extends Method<Name> {
  /** The name, in a sentence, of the same tree without a constraint. */
  plainTitle?: string;
  /** Is set if building takes far less time than scoring, which needs every pair. */
  isNearLinear?: true;
  /** A tree that finds its own fairlets has this, and the config's search is not run. */
  ownSearch?(task: Task): Decomposition;
  /** Returns the constraint that its trees meet, if that is tighter than the one that was asked for. */
  constraintMet?(asked: Constraint): Constraint;
  build(task: Task, fairlets: Partition, top?: TreeTop): BuiltTree;
  /** A tree whose `build` moves points between fairlets has this too, to judge given fairlets as they are. */
  buildKeepingFairlets?(task: Task, fairlets: Partition): BuiltTree;
}

/** The names of a search and a tree. */
export interface Choice {
  search: string;
  tree: string;
}

export interface Methods {
  search: SearchMethod;
  tree: TreeMethod;
}
