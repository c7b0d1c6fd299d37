// Has charts drawn by a child process. Drawing is over half the work of a run's pages, and this process can do the rest
// meanwhile, on another core. The child ends when this process does.
import type { ChildProcess } from "node:child_process";
import type { TopLevelSpec } from "vega-lite";
import { startChild } from "../../base/child.js";
import { SystemError } from "../../base/errors.js";

export class ChartDrawer {
  private child?: ChildProcess;
  /** The charts that the child has yet to draw, in the order in which it answers. */
  private readonly awaited: { resolve(svg: string): void; reject(error: Error): void }[] = [];

  /** Starts the child, unless it runs already. Vega is slow to load, so a caller may do this well before it draws. */
  start(): ChildProcess {
    if (this.child) return this.child;
    const onDeath = (how: string): void => {
      if (this.child === child) this.fail(how);
    };
    const child = startChild<string>("chart-process.js", (svg) => this.receive(svg), onDeath);
    this.child = child;
    this.waitOnlyForCharts();
    return child;
  }

  readonly draw = (spec: TopLevelSpec): Promise<string> =>
    new Promise((resolve, reject) => {
      // A failure to send shows as the process's end.
      this.start().send(spec, () => {});
      this.awaited.push({ resolve, reject });
      this.waitOnlyForCharts();
    });

  private receive(svg: string): void {
    this.awaited.shift()?.resolve(svg);
    this.waitOnlyForCharts();
  }

  private fail(how: string): void {
    this.child = undefined;
    const error = new SystemError(
      `The process that draws the charts died (${how}). Every finished trial is stored, so run the same command again.`,
    );
    for (const { reject } of this.awaited.splice(0)) reject(error);
  }

  /** An idle child must not keep this process from ending. */
  private waitOnlyForCharts(): void {
    for (const handle of [this.child, this.child?.channel]) {
      if (this.awaited.length > 0) handle?.ref();
      else handle?.unref();
    }
  }
}
