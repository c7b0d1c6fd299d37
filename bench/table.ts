import type { Sample } from "../src/datasets/sample.js";
import { withoutTies } from "./inputs.js";
import { type Result, race, treesAgree } from "./race.js";

type Timed = Pick<Result, "seconds"> | undefined;

export function row(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function heading(...cells: string[]): void {
  console.log();
  row(...cells);
  row(...cells.map(() => "---"));
}

export function shown(result?: Result): string {
  return result ? `${Number(result.seconds.toPrecision(3))} s, ${Math.round(result.megabytes)} MB` : "not installed";
}

export function times(first: Timed, second: Timed): string {
  return first && second ? `${(first.seconds / second.seconds).toFixed(2)}×` : "–";
}

/** Call after a race of the two. Equal distances may merge in either order, so trees that differ race again without ties. */
export function agreement(sample: Sample, ours: string, peer: string, results: Record<string, Timed>): string {
  if (!results[peer]) return "unchecked";
  if (treesAgree(ours, peer)) return "same";
  race(withoutTies(sample), [ours, peer], 1);
  if (treesAgree(ours, peer)) return "same without ties";
  process.exitCode = 1;
  return "DIFFERENT";
}
