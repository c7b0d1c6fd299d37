import { canonicalJson } from "../../base/canonical-json.js";
import { sha256 } from "../../base/files.js";
import { ALGORITHM_VERSION, methodsUsedBy, type Parameters } from "../parameters.js";

/** Names a trial by all that decides its numbers. */
export function keyOf(fingerprint: string, parameters: Parameters): string {
  const versions = methodsUsedBy(parameters).map(({ version }) => version);
  return sha256(canonicalJson([ALGORITHM_VERSION, fingerprint, parameters, versions])).slice(0, 32);
}
