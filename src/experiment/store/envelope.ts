import { existsSync, readFileSync } from "node:fs";
import { InputError, messageOf, SystemError } from "../../base/errors.js";
import { sha256, shownPath, writeOutput } from "../../base/files.js";

/**
 * The format of everything in a results folder. To change it, raise this, migrate older content in `readEnvelope`,
 * and add a folder to test/fixtures/results/.
 */
export const FORMAT_VERSION = 5;

export type Opened<Content> = { state: "whole"; content: Content } | { state: "absent" | "corrupt" };

/** Stores JSON with its format version and a checksum, so that damage shows even where it leaves valid JSON. */
export function writeEnvelope(path: string, content: object): void {
  const checksum = sha256(JSON.stringify(content));
  writeOutput(path, `${JSON.stringify({ formatVersion: FORMAT_VERSION, checksum, ...content })}\n`);
}

export function readEnvelope<Content>(path: string): Opened<Content> {
  let stored: { formatVersion?: unknown; checksum?: unknown };
  try {
    stored = JSON.parse(readFileSync(path, "utf8")) ?? {};
  } catch (error) {
    if (error instanceof SyntaxError) return { state: "corrupt" };
    if (!existsSync(path)) return { state: "absent" };
    throw new SystemError(`Cannot read ${shownPath(path)}: ${messageOf(error)}. Mend its permissions, or remove it.`);
  }
  const { formatVersion, checksum, ...content } = stored;
  if (typeof formatVersion === "number" && formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `${shownPath(path)} has format version ${formatVersion}, newer than this fairhc's ${FORMAT_VERSION}, and was left ` +
        "as it is. Upgrade fairhc, or choose another folder with --results.",
    );
  }
  const isKnown = Number.isInteger(formatVersion) && (formatVersion as number) >= 1;
  if (!isKnown || checksum !== sha256(JSON.stringify(content))) return { state: "corrupt" };
  return { state: "whole", content: (formatVersion === 1 ? fromFormat1(content) : content) as Content };
}

/** Later formats only add fields, but for one: any method may have `facts`, which were `cost` in format 1. */
function fromFormat1(content: { outcome?: { measurements?: { cost?: object } } }): object {
  const { cost, ...measurements } = content.outcome?.measurements ?? {};
  if (!cost) return content;
  return { ...content, outcome: { ...content.outcome, measurements: { ...measurements, facts: cost } } };
}
