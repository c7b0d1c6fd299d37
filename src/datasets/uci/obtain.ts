import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { writeOutput } from "../../base/files.js";
import { type DataFile, dataFile, readDataFile } from "../loader.js";
import type { UciFile } from "./catalog.js";
import { addressOf, download, UnavailableError } from "./download.js";

const DOWNLOADS = join("data", "raw");

export const HOW_TO_GET_DATA =
  "To get the real files, run `fairhc data` with a network connection, or put UCI's adult.data and bank-full.csv " +
  "in data/raw/ or in the folder that FAIRHC_DATA_DIR names.";

function howToGet({ name, optionalIn }: UciFile): string {
  if (!optionalIn) return HOW_TO_GET_DATA;
  return `Run this again with a network connection, or put the file, as ${name}, in data/raw/ or in the folder that FAIRHC_DATA_DIR names.`;
}

/** Looks in `FAIRHC_DATA_DIR`, then in `data/raw/`, then downloads there. Whatever it finds must be the real file. */
export async function obtainUciFile(
  file: UciFile,
  log: (line: string) => void,
  folder: string = DOWNLOADS,
): Promise<DataFile> {
  const folders = [process.env.FAIRHC_DATA_DIR, folder].filter((each): each is string => Boolean(each));
  const path = folders.map((each) => join(each, file.name)).find((each) => existsSync(each));
  const fetcher = file.optionalIn ? "this again" : "`fairhc data`";
  if (path) return verified(readDataFile(path), file, `Remove it, and run ${fetcher} to fetch the real one.`);
  log(`Downloading ${file.name} from ${addressOf(file)}`);
  const bytes = await download(file).catch((error) => {
    if (!(error instanceof UnavailableError)) throw error;
    throw new UnavailableError(`${error.message} It is not in ${folders.join(" or ")} either. ${howToGet(file)}`);
  });
  const fetched = verified(
    dataFile(`The downloaded ${file.name}`, bytes),
    file,
    "It was not kept. Check FAIRHC_MIRROR, if set.",
  );
  writeOutput(join(folder, file.name), bytes);
  return { ...fetched, name: join(folder, file.name) };
}

/**
 * All the files, but for those of `dispensable` that cannot be had. A wrong file outranks an unavailable one, so that it
 * can never pass for a reason to use stand-ins, or to go without.
 */
export async function obtainUciFiles(
  files: UciFile[],
  log: (line: string) => void,
  dispensable: UciFile[] = [],
): Promise<Map<string, DataFile>> {
  const outcomes = await Promise.allSettled(files.map((file) => obtainUciFile(file, log)));
  const failures = outcomes.flatMap((outcome, at) =>
    outcome.status === "rejected" ? [{ file: files[at], error: outcome.reason }] : [],
  );
  const fatal =
    failures.find(({ error }) => !(error instanceof UnavailableError)) ??
    failures.find(({ file }) => !dispensable.includes(file));
  if (fatal) throw fatal.error;
  for (const { error } of failures) log(error.message);
  return new Map(
    outcomes.flatMap((outcome, at) => (outcome.status === "fulfilled" ? [[files[at].name, outcome.value]] : [])),
  );
}

function verified(found: DataFile, file: UciFile, fix: string): DataFile {
  if (found.checksum === file.sha256) return found;
  throw new InputError(
    `${found.name} has the wrong checksum: its SHA-256 is ${found.checksum}, not ${file.sha256}. ${fix}`,
  );
}
