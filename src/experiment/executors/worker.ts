// A child process that answers each trial it is sent with its outcome.

import { answerParent } from "../../base/child.js";
import type { Sample } from "../../datasets/sample.js";
import { keepKernelLoaded } from "../../kernel/workspace.js";
import type { Parameters } from "../parameters.js";
import { type SharedWork, TrialWork } from "../shared-work.js";
import type { Outcome } from "../store/store.js";
import { runFlatTrial, runTrial, type TrialOptions } from "../trial.js";

export interface TrialRequest extends Omit<TrialOptions, "work"> {
  sample: Sample;
  sampleKey: string;
  parameters: Parameters;
  isTimed?: boolean;
}

/** The worker keeps the work of one sample at a time. */
let kept: { sampleKey: string; work: SharedWork } | undefined;

function outcomeOf({ sample, sampleKey, parameters, isTimed, ...options }: TrialRequest): Outcome {
  if (kept?.sampleKey !== sampleKey) kept = { sampleKey, work: new Map() };
  const run = parameters.code?.flat ? runFlatTrial : runTrial;
  const work = new TrialWork(kept.work, isTimed);
  return { status: "ok", measurements: run(sample, parameters, { ...options, work }) };
}

keepKernelLoaded();
answerParent(outcomeOf);
