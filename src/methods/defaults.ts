import type { Choice, Settings } from "./method.js";

/** The paper's protocol. */
const PAPER = {
  search: "random",
  tree: "average-linkage",
  objective: "value",
  epsilon: 0.1,
  stop: "quiet-round",
  inside: "linkage",
  seed: 0,
} as const satisfies Choice & Omit<Settings, "constraint">;

/** Each caller was released with a search of its own, and keeps it. */
export const DEFAULTS = {
  config: PAPER,
  cluster: { ...PAPER, search: "adaptive" },
  library: { ...PAPER, search: "guided" },
} as const;
