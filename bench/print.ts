// Prints the benchmarks' tables in Markdown.
import type { Result } from "./harness.js";

export function row(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function heading(...cells: string[]): void {
  console.log();
  row(...cells);
  row(...cells.map(() => "---"));
}

export function shown(result?: Pick<Result, "seconds" | "megabytes">): string {
  return result ? `${Number(result.seconds.toPrecision(3))} s, ${Math.round(result.megabytes)} MB` : "not installed";
}

/** Gives the first time as a multiple of the second. */
export function times(first?: Result, second?: Result, clock: "seconds" | "cpuSeconds" = "seconds"): string {
  return first && second ? `${(first[clock] / second[clock]).toFixed(2)}×` : "–";
}

/** Gives the verdict of a check that results agree. A failed check makes the benchmark exit with an error. */
export function verdict(agrees: boolean, words = "same"): string {
  if (!agrees) process.exitCode = 1;
  return agrees ? words : "DIFFERENT";
}
