import type { Dataset } from "../src/datasets/dataset.js";
import { type DataFile, DatasetLoader } from "../src/datasets/loader.js";
import { drawSample, type Sample } from "../src/datasets/sample.js";
import { readCatalog } from "../src/datasets/uci/catalog.js";
import { obtainUciFiles } from "../src/datasets/uci/obtain.js";
import { createPoints, type Points, selectPoints, standardize } from "../src/geometry/points.js";
import { createRandom, randomBelow, randomGaussian } from "../src/geometry/random.js";

const loader = new DatasetLoader();
let files: Map<string, DataFile> | undefined;

export async function uciSample(name: "Census" | "Bank", size: number, isStandardized = false): Promise<Sample> {
  const catalog = readCatalog();
  files ??= await obtainUciFiles(catalog.files, console.error);
  const [definition] = catalog.datasets.filter((each) => each.name.startsWith(name));
  const { points, coloring }: Dataset = await loader.load(files.get(definition.file) as DataFile, definition);
  return drawSample({ points: isStandardized ? standardize(points) : points, coloring }, size, "stratified", 0);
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
