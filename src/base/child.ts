// Starts one of fairhc's own scripts as a child process that answers requests. Unlike a thread, such a process can
// crash, run out of memory or be killed at any moment without harm to its parent.
import { type ChildProcess, fork } from "node:child_process";
import { messageOf } from "./errors.js";
import { packagePath } from "./files.js";
import { missingNodeFlags } from "./machine.js";

/** Starts a script of the build. `onDeath` is told how the process ended, and may be called more than once. */
export function startChild<Answer>(
  script: string,
  onAnswer: (answer: Answer) => void,
  onDeath: (how: string) => void,
): ChildProcess {
  const execArgv = [...process.execArgv, ...missingNodeFlags()];
  return fork(packagePath("dist", script), { serialization: "advanced", execArgv })
    .on("message", (answer) => onAnswer(answer as Answer))
    .on("error", (error) => onDeath(messageOf(error)))
    .on("exit", (status, signal) => onDeath(signal ?? `exit status ${status}`));
}

/** The script calls this to answer its parent's requests, one at a time and in their order. */
export function answerParent<Request>(answerTo: (request: Request) => unknown): void {
  // Ctrl-C reaches the whole process group. It is the parent's to act on, and must not look like a crash.
  process.on("SIGINT", () => {});
  // Without its parent the child has nothing to save, and an orderly exit could hang (see exit.ts).
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  let earlier: Promise<unknown> = Promise.resolve();
  process.on("message", (request: Request) => {
    earlier = earlier.then(async () => {
      const answer = await answerTo(request);
      await new Promise((sent) => process.send?.(answer, sent));
    });
  });
}
