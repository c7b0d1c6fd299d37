import { createHash, randomUUID } from "node:crypto";
import {
  existsSync,
  mkdirSync,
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

export function readInput(path: string, limit: "fileBytes" | "configBytes"): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? CAUSES.EISDIR : "that is not a regular file");
    enforceLimit(limit, stats.size, shownPath(path), "Check that it is the right file, or make it smaller.");
    return readFileSync(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot read ${shownPath(path)}: ${causeOf(error)}. Check the path.`);
  }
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
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    if (typeof content === "string" || content instanceof Uint8Array) writeFileSync(draft, content, { flush: true });
    else writePieces(draft, content);
    renameSync(draft, path);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw cannotWrite(path, error);
  }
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

/** Fails at once, and not after hours of work, if a folder cannot take files. */
export function requireWritable(folder: string): void {
  const probe = join(folder, `.${randomUUID()}.tmp`);
  makeFolder(folder);
  try {
    writeFileSync(probe, "");
    rmSync(probe);
  } catch (error) {
    throw cannotWrite(folder, error);
  }
}

/** Whether two paths name one existing file or folder, through whatever links. */
export function isSamePlace(first: string, second: string): boolean {
  return existsSync(first) && existsSync(second) && realpathSync(first) === realpathSync(second);
}

/** Differs between builds of different code, so that what one has worked out is not trusted by another. */
export function buildStamp(): string {
  return readFileSync(packagePath("dist", "stamp.txt"), "utf8");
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
