// A child process that answers each trial it is sent with its outcome.
import { messageOf } from "../../base/errors.js";
import type { Outcome } from "../store/store.js";
import { runTrial } from "../trial.js";

type Request = Parameters<typeof runTrial>;

function outcomeOf(request: Request): Outcome {
  try {
    return { status: "ok", measurements: runTrial(...request) };
  } catch (error) {
    return { status: "failed", reason: messageOf(error) };
  }
}

// Ctrl-C reaches the whole process group. It is the parent's to act on, and must not look like a crash.
process.on("SIGINT", () => {});

// Without its parent a worker has nothing to save, and an orderly exit could hang (see exit.ts).
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));

process.on("message", (request: Request) => process.send?.(outcomeOf(request), () => {}));
