import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { InputError, messageOf } from "../../base/errors.js";
import { packagePath } from "../../base/files.js";
import { shellWord } from "../../base/words.js";
import type { Sample } from "../../datasets/sample.js";
import type { Parameters, UserCode } from "../parameters.js";
import type { Failure } from "../store/store.js";
import { checksumOf, type Launch } from "./code.js";
import { filesLeftIn, inputFiles, readOutput, writeFiles } from "./folder.js";
import { type Ending, runProgram } from "./process.js";
import type { OwnOutput } from "./replay.js";

const COMPLAINT_CHARACTERS = 1_500;

/**
 * Runs a user's method on one sample, and checks what it gives.
 * If it fails, `placeToKeep` is asked where its folder should stay, if anywhere.
 */
export async function runOwnMethod(
  sample: Sample,
  parameters: Parameters,
  launch: Launch,
  signal: AbortSignal,
  placeToKeep: () => string | undefined,
): Promise<OwnOutput | Failure> {
  const code = parameters.code as UserCode;
  const command = code.command ?? [
    process.execPath,
    packagePath("dist", "module-host.js"),
    resolve(launch.folder, code.module as string),
  ];
  const folder = mkdtempSync(join(resolve(tmpdir()), "fairhc-trial-"));
  let ending: Ending = { seconds: 0, stdout: "", stderr: "" };
  try {
    requireUnchanged(code, launch);
    writeFiles(folder, inputFiles(sample, parameters));
    ending = await runProgram(command, folder, launch, signal);
    if (ending.fault) throw new InputError(ending.fault);
    requireUnchanged(code, launch);
    return { ...readOutput(folder, sample.points.count, parameters), seconds: ending.seconds };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const complaint = ending.stderr
      .slice(-COMPLAINT_CHARACTERS)
      .replace(/[^\P{C}\n\t]/gu, "")
      .trim();
    const reason = `The method ${error.message}.${complaint && ` Its standard error ends:\n${complaint}`}`;
    const kept = signal.aborted ? undefined : placeToKeep();
    if (!kept) return { reason };
    try {
      // The method may have changed its input, so that is written afresh.
      const input = inputFiles(sample, parameters);
      const logs = { "stdout.txt": ending.stdout, "stderr.txt": ending.stderr };
      writeFiles(kept, { ...filesLeftIn(folder, Object.keys(input)), ...input, ...logs });
    } catch (refusal) {
      return { reason: `${reason}\nIts folder could not be kept. ${messageOf(refusal)}` };
    }
    const words = [...command, resolve(kept)].map(shellWord);
    return { reason, rerun: `(cd ${shellWord(launch.folder)} && ${words.join(" ")})` };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The record is stored under the checksums that the run began with. */
function requireUnchanged({ checksums }: UserCode, { folder }: Launch): void {
  for (const [path, checksum] of Object.entries(checksums)) {
    if (!existsSync(resolve(folder, path)) || checksumOf(resolve(folder, path)) !== checksum)
      throw new InputError(`uses ${path}, which has changed since the run began. Run the command again`);
  }
}

export function describeFailure({ reason, rerun }: Failure): string {
  return rerun
    ? `${reason}\nIts folder is kept, with stdout.txt and stderr.txt. To run it there again:\n  ${rerun}`
    : reason;
}
