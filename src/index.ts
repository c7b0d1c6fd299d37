// The library. docs/library.md shows each of these names, so programs may rely on them.
export { InputError } from "./base/errors.js";
export type { ColumnUse } from "./datasets/columns/describe.js";
export type { ConstraintOptions } from "./library/arguments.js";
export {
  averageLinkage,
  type FairClustering,
  type FairClusterOptions,
  fairCluster,
  type LinkageOptions,
  wardLinkage,
} from "./library/build.js";
export { auditFairness, cutTree, scoreTree, toLinkageMatrix } from "./library/inspect.js";
export { type ClusterTableOptions, clusterTable, type TableClustering } from "./library/table.js";
export type { Audit, LabelAudit } from "./trees/audit.js";
export type { Tree } from "./trees/tree.js";
