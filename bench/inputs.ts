// The samples and files that the benchmarks run on: real ones, and the shapes that are hardest for the engine.
import { join } from "node:path";
import { writeOutput } from "../src/base/files.js";
import { createRandom, randomBelow, randomGaussian, shuffle } from "../src/base/random.js";
import type { Dataset } from "../src/datasets/dataset.js";
import type { Definition } from "../src/datasets/definition.js";
import { type DataFile, DatasetLoader, readDataFile } from "../src/datasets/loader.js";
import { drawSample, type Sample } from "../src/datasets/sample.js";
import { generatedFileOf, readCatalog } from "../src/datasets/uci/catalog.js";
import { obtainUciFiles } from "../src/datasets/uci/obtain.js";
import { createPoints, type Points, selectPoints, standardize } from "../src/geometry/points.js";

export function definitionOf(name: string): Definition {
  return readCatalog().datasets.filter((each) => each.name === name)[0];
}

export async function fileOf(name: string): Promise<DataFile> {
  const generated = generatedFileOf(name);
  if (generated) return readDataFile(generated);
  const needed = readCatalog().files.filter((file) => file.name === definitionOf(name).file);
  return (await obtainUciFiles(needed, console.error)).get(needed[0].name) as DataFile;
}

/** Loads a built-in dataset, with any changes to its definition. */
export async function builtIn(name: string, changes: Partial<Definition> = {}): Promise<Dataset> {
  return new DatasetLoader().load(await fileOf(name), { ...definitionOf(name), ...changes });
}

/** Is the change to a definition that makes a group of each value of these columns. */
export function groupedBy(...columns: string[]): Partial<Definition> {
  return { protected: columns.map((column) => ({ column })), balance: undefined };
}

export function standardized({ points, grouping }: Sample): Sample {
  return { points: standardize(points), grouping };
}

export function sampleOf(dataset: Sample, size: number, seed = 0): Sample {
  return drawSample(dataset, Math.min(size, dataset.points.count), "stratified", seed);
}

export function rowsOf({ count, dimensions, coordinates }: Points): Float64Array[] {
  return Array.from({ length: count }, (_, point) =>
    coordinates.subarray(point * dimensions, (point + 1) * dimensions),
  );
}

/** Writes a sample as a CSV whose protected column is `group`, and returns the words that name it in a command. */
export function writeSample(folder: string, { points, grouping }: Sample): string[] {
  function* lines(): Generator<string> {
    yield `${["group", ...Array.from({ length: points.dimensions }, (_, axis) => `x${axis}`)]}\n`;
    for (const [point, row] of rowsOf(points).entries())
      yield `g${grouping.groupOf[point]},${Array.from(row, (value) => value.toFixed(4))}\n`;
  }
  const path = join(folder, "sample.csv");
  writeOutput(path, lines());
  return [path, "--protected", "group"];
}

/** Writes the whole file of a built-in dataset, and returns its path. */
export async function writeWholeFile(folder: string, name: string): Promise<string> {
  const path = join(folder, "whole.csv");
  writeOutput(path, (await fileOf(name)).bytes);
  return path;
}

/** Draws skewed points, with this many in each group. */
export function skewedSample(counts: number[], dimensions: number): Sample {
  const groupOf = Int32Array.from(counts.flatMap((count, group) => Array(count).fill(group)));
  const { points } = gaussianSample(groupOf.length, dimensions);
  return {
    points: { ...points, coordinates: points.coordinates.map((value) => Math.exp(value / 2)) },
    grouping: { groupOf: shuffle(groupOf, createRandom("benchmark colours", 0)), names: counts.map(String) },
  };
}

/** Puts one point in three in the minority. */
function grouped(points: Points): Sample {
  return {
    points,
    grouping: { names: ["a", "b"], groupOf: new Int32Array(points.count).map((_, point) => Math.sign(point % 3)) },
  };
}

export function gaussianSample(count: number, dimensions: number): Sample {
  const random = createRandom("benchmark", 0);
  const points = createPoints(count, dimensions);
  return grouped({ ...points, coordinates: points.coordinates.map(() => randomGaussian(random)) });
}

/** Imitates embeddings, with unit vectors around some centres. */
export function embeddedSample(count: number, dimensions: number, centres: number): Sample {
  const random = createRandom("benchmark embeddings", 0);
  const { points } = gaussianSample(count + centres, dimensions);
  const rowOf = (point: number): Float64Array =>
    points.coordinates.subarray(point * dimensions, (point + 1) * dimensions);
  for (let point = 0; point < count; point++) {
    const centre = rowOf(count + randomBelow(random, centres));
    const moved = rowOf(point).map((value, axis) => centre[axis] + 0.7 * value);
    const length = Math.hypot(...moved);
    rowOf(point).set(moved.map((value) => value / length));
  }
  return grouped({ count, dimensions, coordinates: points.coordinates.slice(0, count * dimensions) });
}

export function duplicatedSample(count: number, positions: number): Sample {
  const random = createRandom("benchmark duplicates", 0);
  return grouped(
    selectPoints(
      gaussianSample(positions, 7).points,
      Array.from({ length: count }, () => randomBelow(random, positions)),
    ),
  );
}

/** Returns the same points, moved just enough to break every tie. */
export function withoutTies({ points, grouping }: Sample): Sample {
  const random = createRandom("benchmark ties", 0);
  return {
    grouping,
    points: { ...points, coordinates: points.coordinates.map((value) => value + 1e-4 * randomGaussian(random)) },
  };
}
