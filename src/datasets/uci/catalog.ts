import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { packagePath } from "../../base/files.js";
import { type Definition, definitionSchema } from "../definition.js";

export interface UciFile {
  name: string;
  credit: string;
  sha256: string;
  url: string;
  /** The path to the file through nested zips. */
  members: string[];
  /** Set for a file that the paper does not use: the experiments, by name, that go on without it if it cannot be had. */
  optionalIn?: string[];
}

export interface Catalog {
  files: UciFile[];
  datasets: Definition[];
}

let catalog: Catalog | undefined;

/** The built-in datasets and their files. */
export function readCatalog(): Catalog {
  if (!catalog) {
    const { files, datasets } = parse(readFileSync(packagePath("data", "datasets.yaml"), "utf8"), { merge: true });
    catalog = { files, datasets: definitionSchema.array().parse(datasets) };
  }
  return catalog;
}

export function paperFiles(): UciFile[] {
  return readCatalog().files.filter(({ optionalIn }) => !optionalIn);
}

/** The path of the file behind a built-in dataset that fairhc generated, or undefined for any other name. */
export function generatedFileOf(dataset: string): string | undefined {
  const { files, datasets } = readCatalog();
  const file = datasets.find(({ name }) => name === dataset)?.file;
  return file && !files.some(({ name }) => name === file) ? packagePath("data", file) : undefined;
}
