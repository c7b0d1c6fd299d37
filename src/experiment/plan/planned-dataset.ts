// A plan needs a dataset's facts alone, and an earlier run's manifest has them. Only a trial that runs needs the rows.

import { SystemError } from "../../base/errors.js";
import { sha256 } from "../../base/files.js";
import { stampOf } from "../../base/stamp.js";
import { type Dataset, type DatasetFacts, factsOf } from "../../datasets/dataset.js";
import type { Definition } from "../../datasets/definition.js";
import { type DataFile, DatasetLoader } from "../../datasets/loader.js";
import type { Sample } from "../../datasets/sample.js";

/** What came of reading a file by a definition. */
export interface Reading extends DatasetFacts {
  /** The stamp of the files and the definition. */
  identity: string;
  fingerprint: string;
}

export interface PlannedDataset extends Reading {
  name: string;
  definition: Definition;
  fileChecksum: string;
  /** Set for the built-in datasets. */
  credit?: string;
  /** The file, unless the plan had to read it. */
  source: Dataset | DataFile;
}

/** Names the points, groups and classes that were really read, so no change to the reader can leave a stale record in use. */
export function fingerprintOf({ points, grouping, classes }: Sample): string {
  const { coordinates, dimensions, firstUnscaled, matrix } = points;
  const parts = [sha256(coordinates), dimensions, firstUnscaled, sha256(grouping.groupOf), grouping.names];
  const ofMatrix = matrix ? [sha256(matrix.cells), matrix.greatestSimilarity] : [];
  return sha256(JSON.stringify([...parts, ...(classes ? [sha256(classes)] : []), ...ofMatrix]));
}

export function readingOf(dataset: Reading): Reading {
  return { ...factsOf(dataset), identity: dataset.identity, fingerprint: dataset.fingerprint };
}

/** Reads each file and definition once at most, and not at all for a plan if it is `known`. */
export class DatasetReader {
  private readonly loader = new DatasetLoader();
  private readonly read = new Map<string, Dataset>();

  constructor(private readonly known: readonly Reading[] = []) {}

  async plan(file: DataFile, definition: Definition): Promise<Reading & Pick<PlannedDataset, "source">> {
    const identity = stampOf(file.name, file.checksum, definition, file.array?.name, file.array?.checksum);
    const reading = this.known.find((each) => each.identity === identity);
    if (reading) return { ...reading, source: file };
    const dataset = await this.load(identity, file, definition);
    return { ...factsOf(dataset), identity, fingerprint: fingerprintOf(dataset), source: dataset };
  }

  async rowsOf({ source, identity, definition, fingerprint }: PlannedDataset): Promise<Dataset> {
    if (!("bytes" in source)) return source;
    const dataset = await this.load(identity, source, definition);
    if (fingerprintOf(dataset) === fingerprint) return dataset;
    throw new SystemError(
      `${source.name} gives other points than in the last run, perhaps since a library was updated. Run this again with --force.`,
    );
  }

  private async load(identity: string, file: DataFile, definition: Definition): Promise<Dataset> {
    const dataset = this.read.get(identity) ?? (await this.loader.load(file, definition));
    this.read.set(identity, dataset);
    return dataset;
  }
}
