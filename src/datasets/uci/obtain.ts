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

/** Looks in `FAIRHC_DATA_DIR`, then in `data/raw/`, then downloads there. Whatever it finds must be the real file. */
export async function obtainUciFile(
  file: UciFile,
  log: (line: string) => void,
  folder: string = DOWNLOADS,
): Promise<DataFile> {
  const folders = [process.env.FAIRHC_DATA_DIR, folder].filter((each): each is string => Boolean(each));
  const path = folders.map((each) => join(each, file.name)).find((each) => existsSync(each));
  if (path) return verified(readDataFile(path), file, "Remove it, and run `fairhc data` to fetch the real one.");
  log(`Downloading ${file.name} from ${addressOf(file)}`);
  const bytes = await download(file).catch((error) => {
    if (!(error instanceof UnavailableError)) throw error;
    throw new UnavailableError(`${error.message} It is not in ${folders.join(" or ")} either. ${HOW_TO_GET_DATA}`);
  });
  const fetched = verified(
    dataFile(`The downloaded ${file.name}`, bytes),
    file,
    "It was not kept. Check FAIRHC_MIRROR, if set.",
  );
  writeOutput(join(folder, file.name), bytes);
  return { ...fetched, name: join(folder, file.name) };
}

/** All the files. A wrong file outranks an unavailable one, so that it can never pass for a reason to use stand-ins. */
export async function obtainUciFiles(files: UciFile[], log: (line: string) => void): Promise<Map<string, DataFile>> {
  const outcomes = await Promise.allSettled(files.map((file) => obtainUciFile(file, log)));
  const errors = outcomes.flatMap((outcome) => (outcome.status === "rejected" ? [outcome.reason] : []));
  if (errors.length > 0) throw errors.find((error) => !(error instanceof UnavailableError)) ?? errors[0];
  return new Map(files.map(({ name }, at) => [name, (outcomes[at] as PromiseFulfilledResult<DataFile>).value]));
}

function verified(found: DataFile, file: UciFile, fix: string): DataFile {
  if (found.checksum === file.sha256) return found;
  throw new InputError(
    `${found.name} has the wrong checksum: its SHA-256 is ${found.checksum}, not ${file.sha256}. ${fix}`,
  );
}
