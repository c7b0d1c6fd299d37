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

// A signal to the whole process group is the parent's to act on: it ends its workers, and records no crash.
for (const name of ["SIGINT", "SIGTERM"]) process.on(name, () => {});

// If the parent is gone, so is the channel, and this process ends by itself.
process.on("message", ([sample, parameters]: [Sample, Parameters]) =>
  process.send?.(outcomeOf(sample, parameters), () => {}),
);
