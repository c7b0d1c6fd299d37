// fairhc's own search, of which `adaptive` and `guided` are two settings: split the points fairly down to fairlets,
// then tighten those. Every step leaves them fair. docs/fairlets.md has the bound on its work.
import type { Groups } from "../geometry/groups.js";
import type { Points } from "../geometry/points.js";
import { createRandom } from "../geometry/random.js";
import type { Bounds } from "./bounds.js";
import type { Coloring } from "./constraint.js";
import type { SearchResult } from "./local-search.js";
import type { Weight } from "./refine/partition.js";
import { Refiner } from "./refine/refiner.js";
import { ShapeCache, type ShapeMultiset, smallestShapes } from "./shape-multiset.js";
import { Slack } from "./split/slack.js";
import { splitFairly } from "./split/splitter.js";

export interface SearchSettings {
  seed: number;
  /** How many starts will share the kicks. */
  starts: number;
  usesSlack: boolean;
  fewestFairlets?: number;
  weight: Weight;
}

type OnProgress = (share: number) => void;

/** Turns the progress of a phase into that of the whole, of which it spans these shares. */
export function phase(onProgress: OnProgress | undefined, from: number, to: number): OnProgress | undefined {
  return onProgress && ((share) => onProgress(from + (to - from) * share));
}

/** What the starts have in common, the shapes and the neighbours, is found once. */
export class FairletSearch {
  private readonly shapes: ShapeMultiset;
  private readonly slack?: Slack;
  private refiner?: Refiner;

  constructor(
    private readonly points: Points,
    private readonly coloring: Coloring,
    private readonly bounds: Bounds,
    private readonly settings: SearchSettings,
  ) {
    this.shapes = smallestShapes(bounds);
    if (settings.usesSlack) this.slack = new Slack(bounds, new ShapeCache(bounds));
  }

  /** Start 0 splits across the widest axes, and the others across random ones. */
  run(start: number, onProgress?: OnProgress): SearchResult & { initial: Groups } {
    const { points, coloring, bounds, shapes, slack } = this;
    const { seed, starts, weight, fewestFairlets = 1 } = this.settings;
    const random = createRandom(`fairlet search, start ${start}`, seed);
    const initial = splitFairly(points, coloring, {
      ...{ bounds, shapes, slack, fewestFairlets },
      random: start > 0 ? random : undefined,
      onProgress: phase(onProgress, 0, 0.5),
    });
    this.refiner ??= new Refiner(points, coloring.colors, bounds, initial.members, phase(onProgress, 0.5, 0.7));
    const options = { weight, random, shareOfKicks: 1 / starts, onProgress: phase(onProgress, 0.7, 1) };
    return { initial, ...this.refiner.refine(initial, options) };
  }
}
