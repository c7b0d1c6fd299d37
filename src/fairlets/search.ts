// fairhc's own search for fairlets, of which `adaptive` and `guided` are two settings. It divides the points fairly
// from the top down until fairlets remain (`split/`), and then tightens those by local search (`refine/`). Every step
// leaves them fair, and the time is nearly linear in the points. docs/methods.md describes the two settings.

import type { Partition } from "../base/partition.js";
import { type OnProgress, phase } from "../base/progress.js";
import { createRandom } from "../base/random.js";
import type { Points } from "../geometry/points.js";
import type { Bounds } from "./bounds.js";
import type { Grouping } from "./constraint.js";
import type { SearchResult } from "./local-search.js";
import type { Weight } from "./refine/fairlet-state.js";
import { Refiner } from "./refine/refiner.js";
import { splitFairly } from "./split/split.js";

export interface SearchSettings {
  seed: number;
  /** The number of starts that will be run. They share one budget of kicks. */
  starts: number;
  /** Says whether a division may use the constraint's slack, which moves fewer points but can leave fewer fairlets. */
  usesSlack: boolean;
  fewestFairlets?: number;
  weight: Weight;
  threads?: number;
}

/** The starts of one search share the points' near neighbours, which are found once. */
export class FairletSearch {
  private refiner?: Refiner;

  constructor(
    private readonly points: Points,
    private readonly grouping: Grouping,
    private readonly bounds: Bounds,
    private readonly settings: SearchSettings,
  ) {}

  /** Runs one start. Start 0 begins each division across the widest axis, and the others weight the axes at random. */
  run(start: number, onProgress?: OnProgress): SearchResult & { initial: Partition } {
    const { points, grouping, bounds } = this;
    const { seed, starts, weight, usesSlack, threads, fewestFairlets } = this.settings;
    const random = createRandom(`fairlet search, start ${start}`, seed);
    const initial = splitFairly(points, grouping, {
      ...{ bounds, usesSlack, fewestFairlets, threads },
      random: start > 0 ? random : undefined,
      onProgress: phase(onProgress, 0, 0.5),
    });
    this.refiner ??= new Refiner(points, grouping.groupOf, bounds, initial.members, {
      threads,
      onProgress: phase(onProgress, 0.5, 0.7),
    });
    const options = { weight, random, shareOfKicks: 1 / starts, onProgress: phase(onProgress, 0.7, 1) };
    return { initial, ...this.refiner.refine(initial, options) };
  }
}
