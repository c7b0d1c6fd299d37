// What `fairhc cluster` and `fairhc audit` share: one user's file in, and one folder out.
import { basename } from "node:path";
import { readStandardInput } from "../base/files.js";
import { formatCount, formatPercent, listOf, quote, shellWord } from "../base/words.js";
import { type Dataset, requireSeveralColors } from "../datasets/dataset.js";
import type { Definition } from "../datasets/definition.js";
import { type DataFile, dataFile, readDataFile } from "../datasets/loader.js";
import { Bounds } from "../fairlets/bounds.js";
import { formatConstraint } from "../fairlets/constraint.js";
import type { Source } from "../report/pages/own-data/frame.js";
import { commandLine } from "./interrupt.js";
import { say } from "./progress.js";
import { showingSteps } from "./steps.js";

type FileName = Omit<DataFile, "bytes">;

/** The file's bytes and cells are let go, since a large file's take more memory than its tree. */
export function readOwnFile<Read>(path: string, read: (file: DataFile) => Promise<Read>): Promise<[Read, FileName]> {
  return showingSteps(async (announce) => {
    announce("reading the file");
    const file = path === "-" ? dataFile("standard input", await readStandardInput()) : readDataFile(path);
    return [await read(file), { name: file.name, checksum: file.checksum }];
  });
}

export function sourceOf({ name, checksum }: FileName): Source {
  const words = process.argv.slice(2);
  const uncut = words.filter((word, at) => !/^--clusters(=|$)/.test(word) && words[at - 1] !== "--clusters");
  const uncutCommand = ["fairhc", ...uncut].map(shellWord).join(" ");
  return { name: basename(name), checksum, command: commandLine(), uncutCommand };
}

export function sayColors(dataset: Dataset, name: string): void {
  requireSeveralColors(dataset, name);
  const { coloring, counts } = dataset;
  say(`Colours: ${listOf(coloring.names.map((color, at) => `${quote(color)} (${formatCount(counts[at])})`))}.`);
}

export function sayChosen({ constraint, counts }: Dataset, { alpha, balance, delta }: Definition): void {
  if (alpha || balance || delta) return;
  const cap = formatPercent(new Bounds(constraint, counts).cap);
  say(
    `Chose ${formatConstraint(constraint)}: no colour above ${cap} of any cluster. Set your own with --alpha, --balance or --delta.`,
  );
}
