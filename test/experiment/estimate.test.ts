import { expect, test } from "vitest";
import { Progress } from "../../src/cli/progress.js";
import { chunkEvenly } from "../../src/experiment/executors/slurm/batch.js";
import { chooseWorkers, estimateBytes, estimateSeconds } from "../../src/experiment/plan/estimate.js";
import { sum } from "../support/naive.js";
import { PAPER_PARAMETERS } from "../support/parameters.js";

const jobOf = (size) => ({ dataset: { points: { dimensions: 7 } }, parameters: { ...PAPER_PARAMETERS, size } });

test("no more workers start than were asked for, have work, or fit in memory", () => {
  const jobs = Array(20).fill(jobOf(200_000));
  expect(chooseWorkers(jobs, 8, 1e12)).toBe(8);
  expect(chooseWorkers(jobs.slice(0, 3), 8, 1e12)).toBe(3);
  expect(chooseWorkers(jobs, 8, 3 * estimateBytes(jobs[0]))).toBe(2);
  expect(chooseWorkers(jobs, 8, 1)).toBe(1);
});

test("Slurm's chunks hold every trial once, and about equal work", () => {
  const jobs = Array.from({ length: 90 }, (_, at) => jobOf(100 * (at + 1)));
  const chunks = chunkEvenly(jobs, 7);
  const seconds = chunks.map((chunk) => sum(chunk.map(estimateSeconds)));
  expect(chunks.flat().sort((a, b) => a.parameters.size - b.parameters.size)).toEqual(jobs);
  expect(Math.max(...seconds) / Math.min(...seconds)).toBeLessThan(1.05);
});

test("progress gives the time left, as a bar on a terminal and as plain lines elsewhere", () => {
  const [bar, plain] = [true, false].map((isTTY) => {
    let [written, now] = ["", 0];
    const progress = new Progress({ isTTY, write: (text) => (written += text) }, () => now);
    now = 10_000;
    progress.update(0.25, "1/4 trials");
    progress.update(0.25, "too soon to show again");
    return written;
  });
  expect(plain).toBe("25% 1/4 trials, about 30 s left\n");
  expect(bar).toMatch(/^\r.*█{6}░{18} 25% 1\/4 trials, about 30 s left$/);
});
