import { createHash, randomUUID } from "node:crypto";
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import { codeOf, InputError, messageOf, SystemError } from "./errors.js";
import { enforceLimit } from "./limits.js";

/** A large file comes in pieces, so that it is never whole in memory. */
export type Content = string | Uint8Array | Generator<string>;

const HELD_CHARACTERS = 1 << 18;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of that path is a file, not a folder",
  EEXIST: "part of that path is a file, not a folder",
  EISDIR: "that is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
};

function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ""] ?? messageOf(error);
}

export function sha256(content: string | NodeJS.ArrayBufferView): string {
  return createHash("sha256").update(content).digest("hex");
}

/** A path for messages and pages: relative where it lies under the working directory. */
export function shownPath(path: string): string {
  const local = relative(".", path);
  return local.split(sep)[0] === ".." ? path : local || ".";
}

/** A package may resolve its own name, which finds the root from the source and from a bundle alike. */
const PACKAGE_ROOT = dirname(createRequire(import.meta.url).resolve("fairhc/package.json"));

/** A file that ships with fairhc. */
export function packagePath(...parts: string[]): string {
  return join(PACKAGE_ROOT, ...parts);
}

function reading<Result>(path: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw new InputError(`Cannot read ${shownPath(path)}: ${causeOf(error)}. Check the path.`);
  }
}

/** Returns the bytes that a file has, and refuses a path that is no readable file. */
export function inputSize(path: string): number {
  return reading(path, () => {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? CAUSES.EISDIR : "that is not a regular file");
    accessSync(path, constants.R_OK);
    return stats.size;
  });
}

export function readInput(path: string, limit: "fileBytes" | "arrayBytes" | "configBytes"): Buffer {
  enforceLimit(limit, inputSize(path), shownPath(path), "Check that it is the right file, or make it smaller.");
  return reading(path, () => readFileSync(path));
}

export async function readStandardInput(): Promise<Buffer> {
  if (process.stdin.isTTY)
    throw new InputError("The file - stands for standard input. Pipe a table in, or name a file.");
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of process.stdin) {
    size += piece.length;
    enforceLimit("fileBytes", size, "Standard input", "Keep only the rows and columns you need.");
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

function makeFolder(path: string): void {
  try {
    // Level by level: the recursive option never returns on some virtual file systems.
    if (!existsSync(dirname(path))) makeFolder(dirname(path));
    mkdirSync(path);
  } catch (error) {
    if (error instanceof SystemError) throw error;
    if (codeOf(error) !== "EEXIST" || !statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      throw cannotWrite(path, error);
    }
  }
}

/** Writes a file whole or not at all, so that an interruption or a full disk leaves any earlier version as it was. */
export function writeOutput(path: string, content: Content): void {
  makeFolder(dirname(path));
  // Not write-file-atomic: it takes a short write for success, and its names can clash between a cluster's nodes.
  const draft = draftIn(dirname(path));
  try {
    writeDraft(draft, content);
    renameSync(draft, path);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw cannotWrite(path, error);
  }
}

/** A hidden path in this folder that no other file has. */
function draftIn(folder: string): string {
  return join(folder, `.${randomUUID()}.tmp`);
}

/** Removes the drafts that a killed run left. A draft that is newer than this process may be another run's work in hand. */
export function removeDrafts(folder: string): void {
  for (const name of existsSync(join(folder, sep)) ? readdirSync(folder) : []) {
    const stats = /^\.[\da-f-]{36}\.tmp$/.test(name) && statSync(join(folder, name), { throwIfNoEntry: false });
    if (stats && stats.ctimeMs < Date.now() - 1000 * process.uptime()) rmSync(join(folder, name), { force: true });
  }
}

function writeDraft(path: string, content: Content): void {
  if (typeof content === "string" || content instanceof Uint8Array) writeFileSync(path, content, { flush: true });
  else writePieces(path, content);
}

function writePieces(path: string, pieces: Iterable<string>): void {
  let held = "";
  for (const piece of pieces) {
    held += piece;
    if (held.length < HELD_CHARACTERS) continue;
    writeFileSync(path, held, { flag: "a" });
    held = "";
  }
  writeFileSync(path, held, { flag: "a", flush: true });
}

export function cannotWrite(path: string, error: unknown): SystemError {
  return new SystemError(
    `Cannot write ${shownPath(path)}: ${causeOf(error)}. Mend that or choose another folder, and run the command ` +
      "again. What was stored before is whole.",
  );
}

/** Does one step of writing `path`, and names that path if the step fails. */
function writing(path: string, step: () => void): void {
  try {
    step();
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Fails at once, and not after hours of work, if a folder cannot take files. */
export function requireWritable(folder: string): void {
  const probe = draftIn(folder);
  makeFolder(folder);
  writing(folder, () => writeFileSync(probe, ""));
  rmSync(probe);
}

/** Whether two paths name one existing file or folder, through whatever links. */
export function isSamePlace(first: string, second: string): boolean {
  return existsSync(first) && existsSync(second) && realpathSync(first) === realpathSync(second);
}

export function hasContent(path: string, bytes: Buffer): boolean {
  return existsSync(path) && statSync(path).size === bytes.length && readFileSync(path).equals(bytes);
}

/** Refuses to write any of these names in `folder` over an input. A command calls it before it does any work. */
export function requireInputsKept(folder: string, names: string[], inputs: string[]): void {
  const clash = names.find((name) => isAmong(join(folder, name), inputs));
  if (clash)
    throw new InputError(`The output ${clash} would replace the input file. Choose another folder with --out.`);
}

function isAmong(path: string, others: string[]): boolean {
  return others.some((other) => isSamePlace(path, other));
}

/**
 * Writes the files, and removes those that an earlier run may have written and this one does not. It does all of this
 * or none of it: every file is written as a draft before any is moved into place, and a failure undoes the moves.
 * `pause` is awaited after each draft, and may throw to stop the work.
 */
export async function replaceFiles(
  folder: string,
  files: Record<string, Content>,
  everWritten: string[],
  inputs: string[],
  pause: () => Promise<void>,
): Promise<void> {
  const drafts = Object.entries(files).map(([name, content]) => {
    const path = join(folder, name);
    // A missing subfolder is made only when its files move in, so that a failed run does not leave it behind.
    return { path, content, draft: draftIn(existsSync(dirname(path)) ? dirname(path) : folder) };
  });
  const outdated = [...new Set([...Object.keys(files), ...everWritten])]
    .map((name) => join(folder, name))
    .filter((path) => existsSync(path) && statSync(path).isFile() && !isAmong(path, inputs));

  makeFolder(folder);
  try {
    for (const { path, draft, content } of drafts) {
      writing(path, () => writeDraft(draft, content));
      await pause();
    }
    swapIn(drafts, outdated);
    for (const place of new Set(drafts.map(({ path }) => dirname(path)))) removeDrafts(place);
  } finally {
    for (const { draft } of drafts) if (existsSync(draft)) rmSync(draft);
  }
}

/** All the outdated files leave before any draft enters, so that even `kill -9` cannot mix the files of two runs. */
function swapIn(drafts: { path: string; draft: string }[], outdated: string[]): void {
  const setAside = outdated.map((path) => ({ path, from: path, to: draftIn(dirname(path)) }));
  const moves = [...setAside, ...drafts.map(({ path, draft }) => ({ path, from: draft, to: path }))];
  const done: typeof moves = [];
  try {
    for (const move of moves) {
      makeFolder(dirname(move.to));
      writing(move.path, () => renameSync(move.from, move.to));
      done.push(move);
    }
  } catch (error) {
    for (const { from, to } of done.reverse()) renameSync(to, from);
    throw error;
  }
  for (const { to } of setAside) rmSync(to);
}
