// Runs one of fairhc's own scripts as a child process that answers requests. Unlike a thread, such a process can
// crash, run out of memory or be killed at any moment without harm to its parent.
import { type ChildProcess, fork } from "node:child_process";
import { messageOf, SystemError } from "./errors.js";
import { packagePath } from "./files.js";
import { missingNodeFlags } from "./machine.js";

type Reply<Answer> = { answer: Answer } | { error: Error };

/** The process starts when it is first needed, and again after it has died. While idle, it does not hold up its parent. */
export class Child<Request extends object, Answer> {
  private running?: ChildProcess;
  /** These callbacks wait for the replies, which come in the order of the requests. */
  private readonly waiting: ((reply: Reply<Answer>) => void)[] = [];

  /** If the process dies, its unanswered requests fail with a `SystemError`, whose message `describeDeath` gives. */
  constructor(
    private readonly script: string,
    private readonly describeDeath: (how: string) => string,
  ) {}

  ask(request: Request): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.waiting.push((reply) => ("error" in reply ? reject(reply.error) : resolve(reply.answer)));
      // A failure to send shows as the process's end.
      this.start().send(request, () => {});
    });
  }

  start(): ChildProcess {
    this.running ??= this.fork();
    this.holdWhileBusy();
    return this.running;
  }

  end(): void {
    this.running?.kill("SIGKILL");
  }

  private fork(): ChildProcess {
    const execArgv = [...process.execArgv, ...missingNodeFlags()];
    // A dead process's last events may arrive after another one has replaced it.
    const died = (how: string): void => {
      if (this.running !== child) return;
      this.running = undefined;
      for (const settle of this.waiting.splice(0)) settle({ error: new SystemError(this.describeDeath(how)) });
    };
    const child: ChildProcess = fork(packagePath("dist", this.script), { serialization: "advanced", execArgv })
      .on("message", (reply) => {
        if (this.running === child) this.waiting.shift()?.(reply as Reply<Answer>);
        this.holdWhileBusy();
      })
      .on("error", (error) => died(messageOf(error)))
      .on("exit", (status, signal) => died(signal ?? `exit status ${status}`));
    return child;
  }

  private holdWhileBusy(): void {
    for (const handle of [this.running, this.running?.channel]) handle?.[this.waiting.length > 0 ? "ref" : "unref"]();
  }
}

/** The script calls this to answer its parent's requests, one at a time and in their order. */
export function answerParent<Request>(answerTo: (request: Request) => unknown): void {
  // Ctrl-C reaches the whole process group. It is the parent's to act on, and must not look like a crash.
  process.on("SIGINT", () => {});
  // Without its parent the child has nothing to save, and an orderly exit could hang (see exit.ts).
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  let earlier: Promise<unknown> = Promise.resolve();
  process.on("message", (request: Request) => {
    earlier = earlier
      .then(async () => ({ answer: await answerTo(request) }))
      .catch((error) => ({ error: new Error(messageOf(error)) }))
      .then((reply) => new Promise((sent) => process.send?.(reply, sent)));
  });
}
