import { sha256 } from "../../base/files.js";
import type { Dataset } from "../../datasets/dataset.js";
import type { Definition } from "../../datasets/definition.js";
import type { Sample } from "../../datasets/sample.js";

export interface PlannedDataset extends Dataset {
  name: string;
  definition: Definition;
  fileChecksum: string;
  fingerprint: string;
  /** Set for the built-in datasets. */
  credit?: string;
}

/** Names the points and colours that were really read, so no change to the reader can leave a stale record in use. */
export function fingerprintOf({ points, coloring }: Sample): string {
  const { coordinates, dimensions, firstIndicator } = points;
  return sha256(
    JSON.stringify([sha256(coordinates), dimensions, firstIndicator, sha256(coloring.colors), coloring.names]),
  );
}
