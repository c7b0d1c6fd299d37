import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../../base/errors.js";
import { cannotWrite, shownPath } from "../../base/files.js";
import { type Message, warning } from "../../base/messages.js";
import { ALGORITHM_VERSION, type Parameters } from "../parameters.js";
import type { Job } from "../plan/job.js";
import type { PlannedTrial } from "../plan/plan.js";
import type { FlatMeasurements, Measurements } from "../trial.js";
import { readEnvelope, writeEnvelope } from "./envelope.js";
import type { Provenance } from "./provenance.js";

export type Outcome =
  | { status: "ok"; measurements: Measurements | FlatMeasurements }
  | { status: "infeasible"; reason: string }
  | ({ status: "failed" } & Failure);

export interface Failure {
  reason: string;
  /** The trial's process ended without an answer, so the fault may be the machine's. */
  workerDied?: true;
  /** The shell command that runs a user's method on the folder that was kept. */
  rerun?: string;
}

export interface TrialRecord {
  key: string;
  algorithmVersion: number;
  dataChecksum: string;
  datasetFingerprint: string;
  parameters: Parameters;
  provenance: Provenance;
  outcome: Outcome;
}

export function hasReusedWork({ outcome }: TrialRecord): boolean {
  return outcome.status === "ok" && outcome.measurements.reused === true;
}

/**
 * One file for each trial, named by its key. Equal keys mean equal numbers, so runs need no locks, and copying one
 * folder into another merges them. A failure has a file of its own, so that it can never replace a result.
 */
export class Store {
  readonly records: string;

  /** With `onCorrupt`, a damaged record is set aside and reported; without, it only counts as absent. */
  constructor(
    readonly folder: string,
    private readonly onCorrupt?: (warning: Message) => void,
  ) {
    this.records = join(folder, "records");
  }

  /** The trial's result: `ok` or `infeasible`. */
  result(key: string): TrialRecord | undefined {
    return this.read(key, this.resultPath(key));
  }

  failure(key: string): TrialRecord | undefined {
    return this.read(key, this.failurePath(key));
  }

  save({ key, dataset, parameters }: Job | PlannedTrial, outcome: Outcome, provenance: Provenance): void {
    const record: TrialRecord = {
      key,
      algorithmVersion: ALGORITHM_VERSION,
      dataChecksum: dataset.fileChecksum,
      datasetFingerprint: dataset.fingerprint,
      parameters,
      provenance,
      outcome,
    };
    const path = outcome.status === "failed" ? this.failurePath(key) : this.resultPath(key);
    // Reading first refuses a record of a newer format, which another run may have stored since this one began.
    this.read(key, path);
    writeEnvelope(path, record);
    if (outcome.status !== "failed" && this.failure(key)) rmSync(this.failurePath(key), { force: true });
  }

  /** Where the folder of a user's method stays if the trial fails, until the next attempt. */
  failureFolder(key: string): string {
    return join(this.records, `${key}.failed`);
  }

  private resultPath(key: string): string {
    return join(this.records, `${key}.json`);
  }

  private failurePath(key: string): string {
    return join(this.records, `${key}.failed.json`);
  }

  private read(key: string, path: string): TrialRecord | undefined {
    const opened = readEnvelope<TrialRecord>(path);
    if (opened.state === "whole" && opened.content.key === key) return opened.content;
    if (opened.state !== "absent" && this.onCorrupt) {
      this.onCorrupt(
        warning(`the record ${shownPath(path)} is corrupt. It is set aside as ${key}.corrupt, for a run to recompute.`),
      );
      try {
        renameSync(path, join(this.records, `${key}.corrupt`));
      } catch (error) {
        // Another run may have set it aside first.
        if (codeOf(error) !== "ENOENT") throw cannotWrite(path, error);
      }
    }
    return undefined;
  }
}
