// A child process that answers each trial it is sent with its outcome.
import type { Sample } from "../datasets/sample.js";
import { messageOf } from "../errors.js";
import type { Parameters } from "./parameters.js";
import type { Outcome } from "./store.js";
import { runTrial } from "./trial.js";

function outcomeOf(sample: Sample, parameters: Parameters): Outcome {
  try {
    return { status: "ok", measurements: runTrial(sample, parameters) };
  } catch (error) {
    return { status: "failed", reason: messageOf(error) };
  }
}

// Ctrl-C reaches the whole process group. It is the parent's to act on, and must not look like a crash.
process.on("SIGINT", () => {});

// If the parent is gone, so is the channel, and this process ends by itself.
process.on("message", ([sample, parameters]: [Sample, Parameters]) =>
  process.send?.(outcomeOf(sample, parameters), () => {}),
);
