// This is the code that a helper thread runs. The build bundles it into the text of helper.generated.ts.
import type { ThreadJob } from "../../base/threads.js";
import type { SplitRegion } from "./regions.js";
import { Splitter, type SplitterSetup } from "./splitter.js";

export interface SharedSplit {
  setup: SplitterSetup;
  regions: SplitRegion[];
}

export function splitJobs({ setup, regions }: SharedSplit): { split: ThreadJob } {
  const splitter = new Splitter(setup);
  return {
    split(from, to) {
      splitter.split(regions.slice(from, to));
    },
  };
}
