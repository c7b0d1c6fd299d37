// What `fairhc cluster` and `fairhc audit` share: one user's file in, and one folder out.
import { basename, join, parse } from "node:path";
import {
  type Content,
  hasContent,
  readStandardInput,
  replaceFiles,
  requireInputsKept,
  shownPath,
} from "../base/files.js";
import { note } from "../base/messages.js";
import { formatCount, listOf, plural, quote, shellWord } from "../base/words.js";
import { ARRAY_KINDS } from "../datasets/arrays/array.js";
import { openArrayFile } from "../datasets/arrays/array-file.js";
import { describeUses } from "../datasets/columns/describe.js";
import { type Dataset, givenConstraintOf, requireSeveralGroups } from "../datasets/dataset.js";
import type { Definition } from "../datasets/definition.js";
import { type DataFile, dataFile, readDataFile } from "../datasets/loader.js";
import { demandOf } from "../own-data/cluster/findings.js";
import type { Exploration } from "../own-data/explorer/build.js";
import { formatDescription, isolatedNote } from "../own-data/explorer/data.js";
import { EXPLORER_FILES, filesLinkedFrom } from "../report/page-files.js";
import { Interrupt } from "./interrupt.js";
import { requireOwnFolder } from "./ownership.js";
import { say, tell } from "./progress.js";
import { showingSteps } from "./steps.js";

type FileName = Omit<DataFile, "bytes">;

const MOST_PRINTED = 30;

/** The output goes to the working directory, into a folder that is named after the file: bank.csv.gz gives bank-clusters. */
export function defaultFolder(path: string, ending: "clusters" | "audit"): string {
  return `${path === "-" ? "stdin" : parse(path.replace(/\.gz$/i, "")).name}-${ending}`;
}

/** Where a command writes. */
export interface Destination {
  folder: string;
  /** Every file that the command may write. A rerun removes those that it does not write again. */
  names: string[];
  /** The files that the command reads, which no output may replace. */
  inputs: string[];
}

/** Refuses a folder in which the command would replace its input, or anything but its own earlier output. */
export function destinationOf(
  command: "cluster" | "audit",
  folder: string,
  definition: Definition,
  { outputs = [], input = [] }: { outputs?: string[]; input?: string | string[] },
): Destination {
  const names = [...outputs, "summary.json", ...EXPLORER_FILES];
  const inputs = [definition.file, ...ARRAY_KINDS.flatMap((kind) => definition[kind] ?? []), input].flat();
  requireInputsKept(folder, names, inputs);
  requireOwnFolder(folder, command, names);
  return { folder, names, inputs };
}

/** The file's bytes and cells are let go, since a large file's take more memory than its tree. */
export function readOwnFile<Read>(
  definition: Definition,
  { folder, names }: Destination,
  read: (file: DataFile) => Promise<Read>,
): Promise<[Read, FileName]> {
  return showingSteps(async (announce) => {
    announce("reading the file");
    const { file: path } = definition;
    const array = openArrayFile(definition);
    const file = path === "-" ? dataFile("standard input", await readStandardInput()) : readDataFile(path);
    // A pipe does not say which file it comes from, but the content does.
    const copies = names
      .map((name) => join(folder, name))
      .filter((each) => path === "-" && hasContent(each, file.bytes));
    requireInputsKept(folder, names, copies);
    return [await read({ ...file, array }), { name: file.name, checksum: file.checksum, array }];
  });
}

/** Writes the page with the other files, in place of all that an earlier run wrote. */
export async function writeWithPage(
  { folder, names, inputs }: Destination,
  files: Record<string, Content>,
  page: { subject: string; exploration: Exploration; dataset: Dataset; file: FileName },
): Promise<void> {
  const { explorerPage } = await import("../report/pages/explorer.js");
  const { name, checksum, array } = page.file;
  const withoutFolder = (word: string): string =>
    [folder, ...inputs].reduce(
      (soFar, path) =>
        soFar === path || soFar.endsWith(`=${path}`) ? soFar.slice(0, -path.length) + basename(path) : soFar,
      word,
    );
  const source = {
    ...{ name: basename(name), checksum, array: array && { kind: array.kind, name: basename(array.name) } },
    command: ["fairhc", ...process.argv.slice(2).map(withoutFolder)].map(shellWord).join(" "),
  };
  const written = { ...files, ...explorerPage(page.subject, page.exploration, page.dataset, source) };
  const interrupt = new Interrupt(`Nothing in ${shownPath(folder)} has changed.`);
  const everWritten = [...names, ...filesLinkedFrom(join(folder, "report.html"))];
  await replaceFiles(folder, written, everWritten, inputs, () => interrupt.check());
}

/** Prints the descriptions that the page has for this cut. */
export function printDescriptions({ data }: Exploration, clusters: number): void {
  const listed = data.outlines[0].cuts.find((cut) => cut.clusters === clusters)?.listed ?? [];
  if (listed.length > MOST_PRINTED) return;
  for (const { name, size, description } of listed.toSorted((first, second) => first.label - second.label)) {
    const line = description && `  Cluster ${name} (${plural(size, "row")}): ${formatDescription(description)}`;
    if (line) console.log(line.replace(/\p{Cc}/gu, " "));
  }
}

export function sayIsolated({ rows }: Exploration): void {
  const text = isolatedNote(rows);
  if (text) tell(note(`${text} The means in report-files/profiles.csv are of every number.`));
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
