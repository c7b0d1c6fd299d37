// Shows the progress of a command's steps. Many of them keep the main thread busy and report nothing, as reading a
// file does, so a thread of its own keeps the time and writes the line.
import { Worker } from "node:worker_threads";
import { packagePath } from "../base/files.js";
import { usableThreads } from "../base/machine.js";
import type { StepReporter } from "../own-data/tree-builder.js";
import { Progress } from "./progress.js";
import { Gate, StepLine, type StepNews } from "./step-line.js";

/** The line is the only output while `work` runs, and is gone when it ends. */
export async function showingSteps<Result>(
  work: (announce: StepReporter) => Result | Promise<Result>,
): Promise<Result> {
  const gate = new Gate();
  const thread = startThread(gate);
  const line = new StepLine(process.stderr);
  const send = (news: StepNews): void => (thread ? thread.postMessage(news) : line.show(news));
  try {
    return await work((step) => {
      send({ step });
      let sent = 0;
      return (share) => {
        if (Math.abs(share - sent) < 0.002) return;
        sent = share;
        send({ share });
      };
    });
  } finally {
    gate.shut();
    thread?.terminate();
    new Progress().clear();
  }
}

/** Nothing, where the machine allows no more threads. Only steps that report their share are then shown. */
function startThread({ state }: Gate): Worker | undefined {
  if (usableThreads(2) < 2) return undefined;
  const { isTTY, columns } = process.stderr;
  const options = { workerData: { state, isTTY, columns }, execArgv: [], resourceLimits: { codeRangeSizeMb: 16 } };
  try {
    return new Worker(packagePath("dist", "steps-thread.js"), options).on("error", () => {});
  } catch {
    return undefined;
  }
}
