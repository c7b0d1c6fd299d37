import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { packagePath, writeOutput } from "../../files.js";
import { shellWord } from "../../words.js";
import { estimateSeconds } from "../estimate.js";
import { type Job, portableJob } from "../job.js";
import { longestFirst } from "../local.js";

/** Gives each job, longest first, to the chunk with the least work so far. */
export function chunkEvenly(jobs: Job[], count: number): Job[][] {
  const chunks = Array.from({ length: Math.min(count, jobs.length) }, () => ({ jobs: [] as Job[], seconds: 0 }));
  for (const job of longestFirst(jobs)) {
    const lightest = chunks.reduce((best, chunk) => (chunk.seconds < best.seconds ? chunk : best));
    lightest.jobs.push(job);
    lightest.seconds += estimateSeconds(job);
  }
  return chunks.map((chunk) => chunk.jobs);
}

/** One submission's folder on the shared file system: the tasks' work, their logs, and what each has finished. */
export class Batch {
  constructor(readonly folder: string) {}

  /** The points travel with the jobs, so nodes need neither the data files nor the network. Each is stored once. */
  write(chunks: Job[][]): void {
    writeOutput(this.workPath, serialize(chunks.map((chunk) => chunk.map(portableJob))));
  }

  get workPath(): string {
    return join(this.folder, "work.bin");
  }

  chunk(task: number): Job[] {
    return deserialize(readFileSync(this.workPath))[task];
  }

  /** The script redirects its own output, because sbatch would read a % in the path as a pattern. */
  script(results: string): string {
    const command = [process.execPath, packagePath("dist", "slurm-task.js"), results, this.folder]
      .map(shellWord)
      .join(" ");
    const log = `${shellWord(join(this.folder, "task-"))}"$SLURM_ARRAY_TASK_ID".log`;
    return `#!/bin/sh\nexec ${command} "$SLURM_ARRAY_TASK_ID" >>${log} 2>&1\n`;
  }

  markFinished(task: number, key: string, hasFailed: boolean): void {
    appendFileSync(this.markPath(task), `${key} ${hasFailed ? "failed" : "ok"}\n`);
  }

  /** For each key that the task has finished, whether it failed. */
  finished(task: number): Map<string, boolean> {
    const marks = existsSync(this.markPath(task)) ? readFileSync(this.markPath(task), "utf8") : "";
    return new Map(
      Array.from(marks.matchAll(/^(\w+) (ok|failed)\n/gm), ([, key, status]) => [key, status === "failed"]),
    );
  }

  private markPath(task: number): string {
    return join(this.folder, `task-${task}.done`);
  }
}
