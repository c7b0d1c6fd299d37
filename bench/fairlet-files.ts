// The files on which the fairlet search is timed: real ones, and the shapes that are hardest for it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createRandom, shuffle } from "../src/base/random.js";
import { formatCount } from "../src/base/words.js";
import { type DataFile, DatasetLoader } from "../src/datasets/loader.js";
import { drawSample, type Sample } from "../src/datasets/sample.js";
import { readCatalog } from "../src/datasets/uci/catalog.js";
import { obtainUciFiles } from "../src/datasets/uci/obtain.js";
import { gaussianSample } from "./inputs.js";

export interface TimedFile {
  name: string;
  /** The file, and how to read it. */
  words: string[];
  /** The most that fairness may multiply the time by. */
  target: number;
}

/** 5,700 and 8,000 rows are the most that get four starts and two, and so cost the most beside the plain tree. */
const SIZES = [300, 1_600, 5_700, 8_000, 13_000, 50_000];

/** Skewed points, so many of each colour. */
function generated(counts: number[], dimensions: number): Sample {
  const colors = Int32Array.from(counts.flatMap((count, color) => Array(count).fill(color)));
  const { points } = gaussianSample(colors.length, dimensions);
  return {
    points: { ...points, coordinates: points.coordinates.map((value) => Math.exp(value / 2)) },
    coloring: { colors: shuffle(colors, createRandom("benchmark colours", 0)), names: counts.map(String) },
  };
}

function csvOf({ points: { dimensions, coordinates }, coloring }: Sample): string {
  const header = ["group", ...Array.from({ length: dimensions }, (_, axis) => `x${axis}`)];
  const rows = Array.from(coloring.colors, (color, point) => [
    `g${color}`,
    ...Array.from(coordinates.subarray(point * dimensions, (point + 1) * dimensions), (value) => value.toFixed(4)),
  ]);
  return [header, ...rows].map((cells) => `${cells}\n`).join("");
}

/** Writes them into the folder. */
export async function timedFiles(folder: string): Promise<TimedFile[]> {
  const catalog = readCatalog();
  const uci = await obtainUciFiles(catalog.files, console.error);
  const [[census], [diabetes]] = ["Census", "Diabetes"].map((start) =>
    catalog.datasets.filter(({ name }) => name.startsWith(start)),
  );
  const crossed = { ...census, protected: [{ column: "sex" }, { column: "race" }], balance: undefined };
  const people = await new DatasetLoader().load(uci.get(census.file) as DataFile, crossed);

  let written = 0;
  const file = (name: string, content: string | Uint8Array, ...words: string[]): TimedFile => {
    const path = join(folder, `${written++}.csv`);
    writeFileSync(path, content);
    return { name, words: [path, ...words], target: 3 };
  };
  const sampled = (name: string, sample: Sample): TimedFile => file(name, csvOf(sample), "--protected", "group");
  const whole = (name: string, source: string, ...words: string[]): TimedFile =>
    file(name, (uci.get(source) as DataFile).bytes, ...words);
  const tenColors = Array.from({ length: 10 }, (_, color) => 100 * (color + 1));
  return [
    { name: "the README's example", words: ["data/example.csv", "--protected", "sex", "--clusters", "6"], target: 1.5 },
    sampled("3,000 rows, rarest group 8", generated([1_550, 1_030, 250, 148, 14, 8], 8)),
    sampled("20,000 rows, rarest group 3", generated([12_000, 7_997, 3], 7)),
    sampled("5,500 rows, 10 colours", generated(tenColors, 7)),
    sampled("2,000 rows, 100 dimensions", generated([1_260, 740], 100)),
    sampled("Census 5,000, by sex and race", drawSample(people, 5_000, "stratified", 0)),
    whole("Credit 30,000, by sex", "credit.csv", "--protected", "X2"),
    whole(
      "Diabetes 99,493, by race",
      "diabetic_data.csv",
      "--protected",
      "race",
      "--features",
      String(diabetes.features),
    ),
    ...SIZES.map((size) =>
      sampled(`${formatCount(size)} rows`, generated([0.3 * size, 0.7 * size].map(Math.round), 7)),
    ),
  ];
}
