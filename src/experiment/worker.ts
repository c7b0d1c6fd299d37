import workerpool from "workerpool";
import type { Sample } from "../datasets/sample.js";
import { messageOf } from "../errors.js";
import type { Parameters } from "./parameters.js";
import type { Outcome } from "./store.js";
import { runTrial } from "./trial.js";

// Ctrl-C reaches the whole process group. The parent ends its workers itself, and must not take that for a crash.
process.on("SIGINT", () => {});

workerpool.worker({
  trial(sample: Sample, parameters: Parameters): Outcome {
    try {
      return { status: "ok", measurements: runTrial(sample, parameters) };
    } catch (error) {
      return { status: "failed", reason: messageOf(error) };
    }
  },
});
