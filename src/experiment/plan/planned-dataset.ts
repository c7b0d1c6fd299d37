import { sha256 } from "../../base/files.js";
import type { Dataset } from "../../datasets/dataset.js";
import type { Definition } from "../../datasets/definition.js";
import type { Sample } from "../../datasets/sample.js";

export interface PlannedDataset extends Dataset {
  name: string;
  definition: Definition;
  fingerprint: string;
  fileChecksum: string;
  /** Set for the built-in datasets. */
  credit?: string;
}

/** Names the points, groups and classes that were really read, so no change to the reader can leave a stale record in use. */
export function fingerprintOf({ points, grouping, classes }: Sample): string {
  const { coordinates, dimensions, firstUnscaled, matrix } = points;
  const parts = [sha256(coordinates), dimensions, firstUnscaled, sha256(grouping.groupOf), grouping.names];
  const ofMatrix = matrix ? [sha256(matrix.cells), matrix.greatestSimilarity] : [];
  return sha256(JSON.stringify([...parts, ...(classes ? [sha256(classes)] : []), ...ofMatrix]));
}
