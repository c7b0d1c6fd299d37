import { sha256 } from "../files.js";
import { methodsUsedBy } from "../methods/decompose.js";
import { mayBeTiled } from "../trees/linkage/route.js";
import type { Job } from "./job.js";
import { ALGORITHM_VERSION, type Parameters } from "./parameters.js";

/** JSON with sorted keys, so that the order in which a config or the code lists them does not matter. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_key, inner) =>
    inner && typeof inner === "object" && !Array.isArray(inner)
      ? Object.fromEntries(Object.entries(inner).sort(([first], [second]) => (first < second ? -1 : 1)))
      : inner,
  );
}

/** Names a trial by all that decides its numbers. Versions stay out while they are all 1, as in the first release. */
export function keyOf(
  { fingerprint, points }: Pick<Job["dataset"], "fingerprint" | "points">,
  parameters: Parameters,
): string {
  // Tiles round otherwise than the first release's sums did, which can break a tie the other way.
  const route = mayBeTiled({ count: parameters.size, dimensions: points.dimensions }) ? ["tiled"] : [];
  const versions = methodsUsedBy(parameters).map(({ version }) => version);
  const raised = versions.some((version) => version > 1) ? [versions] : [];
  return sha256(canonicalJson([ALGORITHM_VERSION, fingerprint, parameters, ...raised, ...route])).slice(0, 32);
}
