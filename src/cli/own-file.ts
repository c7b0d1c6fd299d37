// What `fairhc cluster` and `fairhc audit` share: one user's file in, and one folder out.
import { rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../base/errors.js";
import { type Content, isSamePlace, readStandardInput, writeOutput } from "../base/files.js";
import { formatCount, formatPercent, listOf, quote, shellWord } from "../base/words.js";
import { type Dataset, requireSeveralColors } from "../datasets/dataset.js";
import type { Definition } from "../datasets/definition.js";
import { type DataFile, dataFile, readDataFile } from "../datasets/loader.js";
import { Bounds } from "../fairlets/bounds.js";
import { formatConstraint } from "../fairlets/constraint.js";
import type { Source } from "../report/pages/clustering/frame.js";
import { commandLine } from "./interrupt.js";
import { say } from "./progress.js";
import { showingSteps } from "./steps.js";

type FileName = Omit<DataFile, "bytes">;

/** The file's bytes and cells are let go, since a large file's take more memory than its tree. */
export function readInput<Read>(path: string, read: (file: DataFile) => Promise<Read>): Promise<[Read, FileName]> {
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

/** Writes the files, and removes those that an earlier run may have written and this one does not. */
export function replaceFiles(
  folder: string,
  files: Record<string, Content>,
  everWritten: string[],
  inputs: string[],
): void {
  const isInput = (name: string): boolean => inputs.some((input) => isSamePlace(join(folder, name), input));
  const clash = Object.keys(files).find(isInput);
  if (clash)
    throw new InputError(`The output ${clash} would replace the input file. Choose another folder with --out.`);
  for (const [name, content] of Object.entries(files)) writeOutput(join(folder, name), content);
  for (const name of everWritten.filter((each) => !(each in files) && !isInput(each))) {
    if (statSync(join(folder, name), { throwIfNoEntry: false })?.isFile()) rmSync(join(folder, name));
  }
}
