import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import { packagePath, readInput } from "../../base/files.js";
import type { Sample } from "../../datasets/sample.js";
import { formatConstraint } from "../../fairlets/constraint.js";
import { toNumber } from "../../fairlets/fraction.js";
import { methodNamed, TREES } from "../../methods/list.js";
import { boundsFor } from "../../trees/audit.js";
import type { Parameters, UserCode } from "../parameters.js";
import { checksumOf, type Launch } from "./code.js";
import { parseFairlets, parseLinkage, parseMetrics, withFairlets } from "./output.js";
import { runProgram } from "./process.js";
import type { OwnOutput } from "./replay.js";

/** Runs a user's method on one sample, and checks what it gives. Throws with the reason if the trial has failed. */
export async function runOwnMethod(
  sample: Sample,
  parameters: Parameters,
  launch: Launch,
  signal: AbortSignal,
): Promise<OwnOutput> {
  const code = parameters.code as UserCode;
  const command = code.command ?? [
    process.execPath,
    packagePath("dist", "module-host.js"),
    resolve(launch.folder, code.module as string),
  ];
  const folder = mkdtempSync(join(resolve(tmpdir()), "fairhc-trial-"));
  let complaint = "";
  try {
    requireUnchanged(code, launch);
    writeInput(folder, sample, parameters);
    const ending = await runProgram(command, folder, launch, signal);
    complaint = ending.complaint;
    if (ending.fault) throw new InputError(ending.fault);
    requireUnchanged(code, launch);
    const path = join(folder, "metrics.json");
    const metrics = existsSync(path) ? parseMetrics(readInput(path, "configBytes").toString()) : undefined;
    return { ...readOutput(folder, sample.points.count, parameters), metrics, seconds: ending.seconds };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`The method ${error.message}.${complaint && ` Its standard error ends:\n${complaint}`}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The record is stored under the checksums that the run began with. */
function requireUnchanged({ checksums }: UserCode, { folder }: Launch): void {
  for (const [path, checksum] of Object.entries(checksums)) {
    if (!existsSync(resolve(folder, path)) || checksumOf(resolve(folder, path)) !== checksum)
      throw new InputError(`names ${path}, which has changed since the run began. Run the command again`);
  }
}

function writeInput(folder: string, { points, coloring }: Sample, parameters: Parameters): void {
  const { count, dimensions, coordinates } = points;
  const { constraint, objective, seed, epsilon, code } = parameters;
  const bounds = boundsFor(constraint, coloring);
  const settings = {
    size: count,
    seed,
    objective,
    epsilon,
    constraint: formatConstraint(constraint),
    alpha: bounds.cap,
    delta: constraint.kind === "delta" ? toNumber(constraint.delta) : null,
    color_names: coloring.names,
    shares: coloring.names.map((_, color) => bounds.sharesOf(color)),
    options: { ...code?.options, ...code?.swept },
  };
  const rows = Array.from({ length: count }, (_, row) =>
    coordinates.subarray(row * dimensions, (row + 1) * dimensions).join(),
  );
  writeFileSync(join(folder, "points.csv"), `${rows.join("\n")}\n`);
  writeFileSync(join(folder, "colors.csv"), `${coloring.colors.join("\n")}\n`);
  writeFileSync(join(folder, "settings.json"), `${JSON.stringify(settings, null, 2)}\n`);
}

function readOutput(folder: string, count: number, { inside, tree }: Parameters): Omit<OwnOutput, "seconds"> {
  const [linkage, labels] = ["linkage.csv", "fairlets.csv"].map((name) =>
    existsSync(join(folder, name)) ? readInput(join(folder, name), "fileBytes").toString() : undefined,
  );
  const fairlets = labels === undefined ? undefined : parseFairlets(labels, count);
  if (linkage !== undefined) {
    const parsed = parseLinkage(linkage, count);
    return { fairlets, tree: fairlets ? withFairlets(parsed, fairlets, inside === "flat") : parsed };
  }
  if (!fairlets) throw new InputError("wrote neither linkage.csv nor fairlets.csv in the folder that it was given");
  if (methodNamed(TREES, tree).ownSearch)
    throw new InputError(
      `gave only fairlets, which tree: ${tree} does not use. Give a linkage, or choose another tree`,
    );
  return { fairlets };
}
