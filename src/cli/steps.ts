import type { StepReporter } from "../own-data/tree-builder.js";
import { Progress } from "./progress.js";

/** Shows the progress of each step that `work` announces. The line is the only output meanwhile, and is gone afterwards. */
export async function showingSteps<Result>(
  work: (announce: StepReporter) => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work((step) => {
      const progress = new Progress();
      progress.begin(step);
      return (share) => progress.update(share, `of ${step}`);
    });
  } finally {
    new Progress().clear();
  }
}
