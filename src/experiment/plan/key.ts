import { canonicalJson } from "../../base/canonical-json.js";
import { sha256 } from "../../base/files.js";
import { ALGORITHM_VERSION, methodsUsedBy, type Parameters, unreadSettingsOf } from "../parameters.js";

/** Names a trial by all that decides its numbers, and by nothing else. Trials with one key share one record. */
export function keyOf(fingerprint: string, parameters: Parameters): string {
  const versions = methodsUsedBy(parameters).map(({ version }) => version);
  const unread = Object.fromEntries(["cut", ...unreadSettingsOf(parameters)].map((name) => [name, undefined]));
  return sha256(canonicalJson([ALGORITHM_VERSION, fingerprint, { ...parameters, ...unread }, versions])).slice(0, 32);
}
