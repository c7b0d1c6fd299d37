import { InputError } from "./errors.js";
import { formatCount } from "./words.js";

const MEGABYTE = 1_000_000;

export interface Limit {
  most: number;
  /** The words that name it in a refusal. */
  unit: string;
}

/** The limits on all input. A method states its own. */
export const LIMITS = {
  fileBytes: { most: 250 * MEGABYTE, unit: "bytes in a data file" },
  sheetBytes: { most: 250 * MEGABYTE, unit: "unpacked bytes in a workbook" },
  /** numpy.savetxt writes 25 bytes for each number, and so 1,600 MB for the largest matrix. */
  arrayBytes: { most: 1_700 * MEGABYTE, unit: "bytes in a file of vectors or of a matrix" },
  downloadBytes: { most: 20 * MEGABYTE, unit: "bytes in a download" },
  rows: { most: 2_000_000, unit: "rows" },
  cells: { most: 25_000_000, unit: "cells" },
  features: { most: 4_096, unit: "features" },
  matrixRows: { most: 8_000, unit: "rows in a matrix of distances" },
  colors: { most: 100, unit: "groups" },
  classes: { most: 5_000, unit: "true classes" },
  /** An audit's summary has a count for each cluster and group. This is above 2,000,000 rows in two groups. */
  auditCounts: { most: 5_500_000, unit: "clusters × groups in an audit" },
  trials: { most: 50_000, unit: "trials in a sweep" },
  configBytes: { most: 200_000, unit: "bytes in a config" },
  configDepth: { most: 20, unit: "levels of nesting in a config" },
  configAliases: { most: 100, unit: "alias expansions in a config" },
} satisfies Record<string, Limit>;

export const FIX_TABLE_SIZE = "Split the file, or keep only the rows and columns you need.";

/** Beyond this a squared distance could overflow. */
export const LARGEST_COORDINATE = 1e100;

function limitFor(limit: Limit | keyof typeof LIMITS): Limit {
  return typeof limit === "string" ? LIMITS[limit] : limit;
}

export function limitMessage(limit: Limit | keyof typeof LIMITS, subject: string, fix: string): string {
  const { most, unit } = limitFor(limit);
  return `${subject} is over the limit of ${formatCount(most)} ${unit}. ${fix}`;
}

export function enforceLimit(limit: Limit | keyof typeof LIMITS, amount: number, subject: string, fix: string): void {
  if (amount > limitFor(limit).most) {
    throw new InputError(limitMessage(limit, `${subject}, at ${formatCount(amount)},`, fix));
  }
}
