import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { totalOf } from "../../../base/arrays.js";
import { packagePath, writeOutput } from "../../../base/files.js";
import { shellWord } from "../../../base/words.js";
import { estimateSeconds } from "../../plan/estimate.js";
import { type Job, portableJob } from "../../plan/job.js";
import { bySample } from "../order.js";

/** Gives each sample's jobs, longest first, to the chunk with the least work so far. Too few samples are dealt job by job. */
export function chunkEvenly(jobs: Job[], count: number): Job[][] {
  const chunks = Array.from({ length: Math.min(count, jobs.length) }, () => ({ jobs: [] as Job[], seconds: 0 }));
  const samples = bySample(jobs);
  for (const unit of samples.length < chunks.length ? samples.flat().map((job) => [job]) : samples) {
    const lightest = chunks.reduce((best, chunk) => (chunk.seconds < best.seconds ? chunk : best));
    lightest.jobs.push(...unit);
    lightest.seconds += totalOf(unit.map(estimateSeconds));
  }
  return chunks.map((chunk) => chunk.jobs);
}

/** What a task has noted of its trials, and of itself. */
export interface Marks {
  /** In the order of their starts. */
  trials: Map<string, "started" | "ok" | "failed">;
  hasEnded: boolean;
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

  /** Sends Slurm's own notices to the tasks' logs. Its patterns have no way to write a backslash. */
  get logOptions(): string[] {
    const pattern = this.folder.includes("\\") ? "/dev/null" : join(this.folder.replaceAll("%", "%%"), "task-%a.log");
    return [`--output=${pattern}`, "--open-mode=append"];
  }

  /** The shell outlives the task, however that ends, to note that no more marks will come. */
  script(results: string): string {
    const command = [process.execPath, packagePath("dist", "slurm-task.js"), results, this.folder]
      .map(shellWord)
      .join(" ");
    return `#!/bin/sh
task=${shellWord(join(this.folder, "task-"))}$SLURM_ARRAY_TASK_ID
trap : TERM
${command} "$SLURM_ARRAY_TASK_ID" >>"$task.log" 2>&1
echo "task ended" >>"$task.done"
grep -q "^task complete" "$task.done"
`;
  }

  mark(task: number, subject: string, event: "started" | "ok" | "failed" | "complete"): void {
    appendFileSync(this.markPath(task), `${subject} ${event}\n`);
  }

  marksOf(task: number): Marks {
    const text = existsSync(this.markPath(task)) ? readFileSync(this.markPath(task), "utf8") : "";
    const events = Array.from(text.matchAll(/^(\w+) (started|ok|failed)\n/gm), ([, key, event]) => [key, event]);
    return { trials: new Map(events as [string, "ok"][]), hasEnded: /(^|\n)task \w+\n$/.test(text) };
  }

  private markPath(task: number): string {
    return join(this.folder, `task-${task}.done`);
  }
}
