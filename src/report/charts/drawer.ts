// Has charts drawn by a child process. Drawing is over half the work of a run's pages, and this process can do the rest
// meanwhile, on another core. There is one such child at most, and it ends when this process does.
import type { ChildProcess } from "node:child_process";
import type { TopLevelSpec } from "vega-lite";
import { startChild } from "../../base/child.js";
import { SystemError } from "../../base/errors.js";

let running: ChildProcess | undefined;
/** The charts that the child has yet to draw, in the order in which it answers. */
const awaited: { resolve(svg: string): void; reject(error: Error): void }[] = [];

/** Starts the child, unless it runs already. Vega is slow to load, so a caller may do this well before it draws. */
export function startChartProcess(): ChildProcess {
  if (running) return running;
  // A dead child's last messages may arrive after another child has replaced it.
  const child: ChildProcess = startChild(
    "chart-process.js",
    (answer: string | Error) => running === child && receive(answer),
    (how) => running === child && failAll(how),
  );
  running = child;
  waitOnlyForCharts();
  return child;
}

export function drawInChild(spec: TopLevelSpec): Promise<string> {
  return new Promise((resolve, reject) => {
    // A failure to send shows as the process's end.
    startChartProcess().send(spec, () => {});
    awaited.push({ resolve, reject });
    waitOnlyForCharts();
  });
}

function receive(answer: string | Error): void {
  const chart = awaited.shift();
  if (typeof answer === "string") chart?.resolve(answer);
  else chart?.reject(answer);
  waitOnlyForCharts();
}

function failAll(how: string): void {
  running = undefined;
  const error = new SystemError(
    `The process that draws the charts died (${how}). The finished trials and the tables are stored. If memory ran out, ` +
      "free some, and then run the same command again.",
  );
  for (const { reject } of awaited.splice(0)) reject(error);
}

/** An idle child must not keep this process from ending. */
function waitOnlyForCharts(): void {
  for (const handle of [running, running?.channel]) {
    if (awaited.length > 0) handle?.ref();
    else handle?.unref();
  }
}
