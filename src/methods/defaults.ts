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

/** A config's default method is the paper's. For a user's own data, the commands and the library take our best. */
export const DEFAULTS = {
  config: PAPER,
  cluster: { ...PAPER, search: "adaptive", tree: "nested" },
} as const;
