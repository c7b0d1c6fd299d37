// This is the code that a helper thread runs. The build bundles it into the text of helper.generated.ts.
import type { ThreadJob } from "../../base/threads.js";
import type { SplitCell } from "./cells.js";
import { Splitter, type SplitterSetup } from "./splitter.js";

export interface SharedSplit {
  setup: SplitterSetup;
  cells: SplitCell[];
}

export function splitJobs({ setup, cells }: SharedSplit): { split: ThreadJob } {
  const splitter = new Splitter(setup);
  return {
    split(from, to) {
      splitter.split(cells.slice(from, to));
    },
  };
}
