// What `fairhc cluster` and `fairhc audit` share: one user's file in, and one folder out.
import { basename, parse } from "node:path";
import { readStandardInput } from "../base/files.js";
import { formatCount, listOf, quote, shellWord } from "../base/words.js";
import { ARRAY_KINDS } from "../datasets/arrays/array.js";
import { openArrayFile } from "../datasets/arrays/array-file.js";
import { describeUses } from "../datasets/columns/describe.js";
import { type Dataset, givenConstraintOf, requireSeveralGroups } from "../datasets/dataset.js";
import type { Definition } from "../datasets/definition.js";
import { type DataFile, dataFile, readDataFile } from "../datasets/loader.js";
import { demandOf } from "../own-data/cluster/findings.js";
import type { Source } from "../report/pages/own-data/frame.js";
import { commandLine } from "./interrupt.js";
import { say, tell } from "./progress.js";
import { showingSteps } from "./steps.js";

type FileName = Omit<DataFile, "bytes">;

/** The output goes to the working directory, into a folder that is named after the file: bank.csv.gz gives bank-clusters. */
export function defaultFolder(path: string, ending: "clusters" | "audit"): string {
  return `${path === "-" ? "stdin" : parse(path.replace(/\.gz$/i, "")).name}-${ending}`;
}

/** Lists the files that the points and groups are read from, which no output may replace. */
export function inputsOf(definition: Definition): string[] {
  return [definition.file, ...ARRAY_KINDS.flatMap((kind) => definition[kind] ?? [])];
}

/** The file's bytes and cells are let go, since a large file's take more memory than its tree. */
export function readOwnFile<Read>(
  definition: Definition,
  read: (file: DataFile) => Promise<Read>,
): Promise<[Read, FileName]> {
  return showingSteps(async (announce) => {
    announce("reading the file");
    const { file: path } = definition;
    const array = openArrayFile(definition);
    const file = path === "-" ? dataFile("standard input", await readStandardInput()) : readDataFile(path);
    return [await read({ ...file, array }), { name: file.name, checksum: file.checksum, array }];
  });
}

export function sourceOf({ name, checksum, array }: FileName): Source {
  const words = process.argv.slice(2);
  const uncut = words.filter((word, at) => !/^--clusters(=|$)/.test(word) && words[at - 1] !== "--clusters");
  const uncutCommand = ["fairhc", ...uncut].map(shellWord).join(" ");
  return {
    name: basename(name),
    checksum,
    command: commandLine(),
    uncutCommand,
    array: array && { kind: array.kind, name: basename(array.name) },
  };
}

export function sayGroups(dataset: Dataset, name: string): void {
  requireSeveralGroups(dataset, name);
  const { grouping, counts } = dataset;
  say(`Groups: ${listOf(grouping.names.map((each, at) => `${quote(each)} (${formatCount(counts[at])})`))}.`);
}

export function sayReading({ columns, scale, notes }: Dataset): void {
  for (const line of describeUses(columns, scale)) say(line);
  notes.forEach(tell);
}

export function sayChosen(dataset: Dataset, definition: Definition): void {
  if (givenConstraintOf(definition)) return;
  say(
    `The constraint asks for ${demandOf(dataset.constraint, dataset)}. Set your own with --delta, --alpha or --balance.`,
  );
}
