import { InputError } from "./errors.js";
import { formatCount } from "./words.js";

const MEGABYTE = 1_000_000;

/** Every limit on input, with the words that name it in a refusal. */
export const LIMITS = {
  fileBytes: { most: 250 * MEGABYTE, unit: "bytes in a data file" },
  sheetBytes: { most: 250 * MEGABYTE, unit: "unpacked bytes in a workbook" },
  downloadBytes: { most: 20 * MEGABYTE, unit: "bytes in a download" },
  rows: { most: 2_000_000, unit: "rows" },
  cells: { most: 25_000_000, unit: "cells" },
  features: { most: 4_096, unit: "features" },
  colors: { most: 100, unit: "colours" },
  trials: { most: 50_000, unit: "trials in a sweep" },
  densestCutPoints: { most: 6_400, unit: "points for the densest cut, which holds a dense matrix" },
  flowPoints: { most: 6_400, unit: "points for search: flow, which holds the distances between the colours" },
  configBytes: { most: 200_000, unit: "bytes in a config" },
  configDepth: { most: 20, unit: "levels of nesting in a config" },
  configAliases: { most: 100, unit: "alias expansions in a config" },
} as const;

/** Beyond this a squared distance could overflow. */
export const LARGEST_COORDINATE = 1e100;

export function limitMessage(limit: keyof typeof LIMITS, subject: string, fix: string): string {
  return `${subject} is over the limit of ${formatCount(LIMITS[limit].most)} ${LIMITS[limit].unit}. ${fix}`;
}

export function enforceLimit(limit: keyof typeof LIMITS, amount: number, subject: string, fix: string): void {
  if (amount > LIMITS[limit].most) {
    throw new InputError(limitMessage(limit, `${subject}, at ${formatCount(amount)},`, fix));
  }
}
