import { createRandom, randomBelow, randomGaussian } from "../src/base/random.js";
import type { Dataset } from "../src/datasets/dataset.js";
import { type DataFile, DatasetLoader } from "../src/datasets/loader.js";
import { drawSample, type Sample } from "../src/datasets/sample.js";
import { paperFiles, readCatalog } from "../src/datasets/uci/catalog.js";
import { obtainUciFiles } from "../src/datasets/uci/obtain.js";
import { createPoints, type Points, selectPoints, standardize } from "../src/geometry/points.js";

const loader = new DatasetLoader();
let files: Map<string, DataFile> | undefined;

const CENSUS_CATEGORIES = [
  "workclass",
  "education",
  "marital-status",
  "occupation",
  "relationship",
  "race",
  "native-country",
];

export async function uciSample(
  name: "Census" | "Bank",
  size: number,
  form?: "standardised" | "one-hot",
): Promise<Sample> {
  const catalog = readCatalog();
  files ??= await obtainUciFiles(paperFiles(), console.error);
  const [definition] = catalog.datasets.filter((each) => each.name.startsWith(name));
  const { points, coloring }: Dataset = await loader.load(files.get(definition.file) as DataFile, {
    ...definition,
    categorical: form === "one-hot" ? CENSUS_CATEGORIES : undefined,
  });
  return drawSample({ points: form ? standardize(points) : points, coloring }, size, "stratified", 0);
}

/** One point in three is of the minority. */
function colored(points: Points): Sample {
  return {
    points,
    coloring: { names: ["a", "b"], colors: new Int32Array(points.count).map((_, point) => Math.sign(point % 3)) },
  };
}

export function gaussianSample(count: number, dimensions: number): Sample {
  const random = createRandom("benchmark", 0);
  const points = createPoints(count, dimensions);
  return colored({ ...points, coordinates: points.coordinates.map(() => randomGaussian(random)) });
}

/** Like embeddings: unit vectors around some centres. */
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
  return colored({ count, dimensions, coordinates: points.coordinates.slice(0, count * dimensions) });
}

export function duplicatedSample(count: number, positions: number): Sample {
  const random = createRandom("benchmark duplicates", 0);
  return colored(
    selectPoints(
      gaussianSample(positions, 7).points,
      Array.from({ length: count }, () => randomBelow(random, positions)),
    ),
  );
}

/** The same points, moved just enough to break every tie. */
export function withoutTies({ points, coloring }: Sample): Sample {
  const random = createRandom("benchmark ties", 0);
  return {
    coloring,
    points: { ...points, coordinates: points.coordinates.map((value) => value + 1e-4 * randomGaussian(random)) },
  };
}
