// The work that several trials of one sample have in common: the plain tree, the searches, and the trees over the same
// fairlets. A worker keeps it for as long as it is given trials of that sample. Each piece is deterministic and is
// stored under all that it depends on, so sharing changes no number, and a piece keeps the time that it really took.
import { canonicalJson } from "../base/canonical-json.js";
import { sha256 } from "../base/files.js";
import type { Partition } from "../base/partition.js";
import type { Method, Methods } from "../methods/method.js";
import { methodsUsed } from "../methods/pipeline.js";
import { ownValueOf, type Parameters } from "./parameters.js";

/** Holds one sample's finished pieces of work, by their keys. */
export type SharedWork = Map<string, unknown>;

/** One trial's access to the shared work. */
export class TrialWork {
  /** Is set once the trial has taken a piece from another trial. */
  hasReused = false;
  private readonly own = new Set<string>();

  /** A timed trial does all its own work, and still leaves it for the trials after it. */
  constructor(
    private readonly shared: SharedWork = new Map(),
    private readonly isTimed = false,
  ) {}

  once<Result>(inputs: unknown[], compute: () => Result): Result {
    const key = canonicalJson(inputs);
    if (!this.own.has(key) && (this.isTimed || !this.shared.has(key))) {
      this.shared.set(key, compute());
      this.own.add(key);
    }
    this.hasReused ||= !this.own.has(key);
    return this.shared.get(key) as Result;
  }
}

/** Lists all that one method's result depends on, besides the sample's points and any fairlets that it is given. */
function inputsOf(method: Method, parameters: Parameters): unknown[] {
  const { constraint, colors, seed, objective } = parameters;
  return [
    ...[method.name, constraint, colors ?? "real", seed, method.ignoresObjective ? "any" : objective],
    ...(method.reads?.(parameters) ?? []).map((setting) => parameters[setting]),
    ...(method.parameters ?? []).map((own) => ownValueOf(parameters, own) ?? "default"),
  ];
}

export function searchInputs(methods: Methods, parameters: Parameters): unknown[] {
  const [searcher] = methodsUsed(methods, parameters.constraint);
  return ["search", searcher === methods.tree, ...inputsOf(searcher, parameters)];
}

/** A tree's own search is known by the tree's inputs, so the fairlets are all that need be added to those. */
export function treeInputs({ tree }: Methods, parameters: Parameters, { offsets, members }: Partition): unknown[] {
  return [...inputsOf(tree, parameters), parameters.inside, sha256(offsets), sha256(members)];
}
