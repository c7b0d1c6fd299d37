import { existsSync, readdirSync } from "node:fs";
import { basename, join, sep } from "node:path";
import { shownPath } from "../../base/files.js";
import { formatForPage, type Message, warning } from "../../base/messages.js";
import type { ColumnUse } from "../../datasets/columns/describe.js";
import type { Dataset } from "../../datasets/dataset.js";
import type { Constraint } from "../../fairlets/constraint.js";
import type { Expected, PaperPart } from "../config/schema.js";
import type { Parameters } from "../parameters.js";
import type { IgnoredSetting } from "../plan/ignored.js";
import type { Plan } from "../plan/plan.js";
import { readEnvelope, writeEnvelope } from "./envelope.js";

export interface DatasetSummary {
  name: string;
  file: string;
  checksum: string;
  rows: number;
  rowsDropped: number;
  features: string[];
  /** Formats 1 to 4 lack it. */
  columns?: ColumnUse[];
  protectedColumns: string[];
  colors: string[];
  counts: number[];
  constraint: Constraint;
  notes: string[];
  /** Set for the built-in datasets. */
  credit?: string;
}

/** What an experiment asked for. With the records it names, it is all that a report needs. */
export interface Manifest {
  name: string;
  title: string;
  description: string;
  notes?: string[];
  expected?: Expected;
  opensWith?: "guarantees" | "trade-off";
  /** The method that the page takes its differences from. */
  reference?: string;
  /** Formats 1 to 3 lack it. */
  ignored?: IgnoredSetting[];
  reproduces: PaperPart[];
  configText: string;
  overrides: string[];
  command: string;
  /** When the experiment last ran in this form, in ISO 8601. Formats 1 and 2 lack it. */
  ranAt?: string;
  synthetic: boolean;
  datasets: DatasetSummary[];
  /** The built-in datasets that the config names and the run went without, since their files could not be had. */
  unavailable?: string[];
  /** `dataset` is an index into `datasets`. */
  trials: { key: string; method?: string; dataset: number; parameters: Parameters }[];
}

export type PreparedPlan = Plan & Pick<Manifest, "unavailable">;

export function manifestPath(results: string, name: string): string {
  return join(results, name, "experiment.json");
}

export function summarizeDataset(
  dataset: Dataset,
  source: Pick<DatasetSummary, "name" | "file" | "checksum" | "credit">,
): DatasetSummary {
  const { points, rowsDropped, features, columns, protectedColumns, grouping, counts, constraint, notes } = dataset;
  return {
    ...source,
    rows: points.count,
    rowsDropped,
    features,
    columns,
    protectedColumns,
    colors: [...grouping.names],
    counts,
    constraint,
    notes: notes.map(formatForPage),
  };
}

export function manifestOf(plan: PreparedPlan, command: string, synthetic: boolean): Manifest {
  const { config, datasets, unavailable, trials } = plan;
  return {
    name: config.name,
    title: config.title,
    description: config.settings.description ?? "",
    notes: config.settings.notes,
    opensWith: config.settings.opens_with,
    reference: config.settings.reference,
    ignored: plan.ignored,
    expected: config.settings.expected,
    reproduces: config.settings.reproduces ?? [],
    configText: config.text,
    overrides: config.overrides,
    command,
    ranAt: new Date().toISOString(),
    synthetic,
    datasets: datasets.map(({ name, definition, fileChecksum, credit, ...dataset }) =>
      summarizeDataset(dataset, { name, file: basename(definition.file), checksum: fileChecksum, credit }),
    ),
    unavailable,
    trials: trials.map(({ key, method, dataset, parameters }) => ({
      key,
      method,
      dataset: datasets.indexOf(dataset),
      parameters,
    })),
  };
}

export function writeManifest(results: string, manifest: Manifest): void {
  const path = manifestPath(results, manifest.name);
  // Reading first refuses one of a newer format.
  const earlier = readEnvelope<Manifest>(path);
  // A mere rerun keeps its date, and so leaves the pages as they are.
  const undated = (each: Manifest): string => JSON.stringify({ ...each, ranAt: undefined });
  if (earlier.state === "whole" && undated(earlier.content) === undated(manifest)) return;
  writeEnvelope(path, manifest);
}

export function readManifests(results: string, warn: (warning: Message) => void): Manifest[] {
  // With a separator at its end, only a folder exists.
  const names = existsSync(join(results, sep)) ? readdirSync(results).sort() : [];
  return names.flatMap((name) => {
    const path = manifestPath(results, name);
    const opened = readEnvelope<Manifest>(path);
    if (opened.state === "corrupt")
      warn(warning(`${shownPath(path)} is corrupt and left out. Run its config again to mend it.`));
    // The folder's name decides where output goes, so a renamed folder is an experiment of its own.
    return opened.state === "whole" ? [{ ...opened.content, name }] : [];
  });
}
