import type { Choice, Settings } from "./method.js";

/** The settings of the paper's experiments. */
const PAPER = {
  search: "random",
  tree: "average-linkage",
  objective: "value",
  epsilon: 0.1,
  stop: "quiet-round",
  inside: "linkage",
  seed: 0,
} as const satisfies Choice & Omit<Settings, "constraint">;

/** A tree is cut into this many clusters, or as many as it has, unless the user asks for another number. */
export const DEFAULT_CLUSTERS = 10;

/** Configs, `fairhc cluster` and the library each have their own default search. Users rely on all three. */
export const DEFAULTS = {
  config: PAPER,
  cluster: { ...PAPER, search: "adaptive" },
  library: { ...PAPER, search: "guided" },
} as const;
