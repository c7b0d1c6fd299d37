// What a helper thread runs. The build bundles this file into the text of helper.generated.ts.
import type { ThreadJob } from "../../base/threads.js";
import type { Cell } from "./cells.js";
import { Splitter, type SplitterSetup } from "./splitter.js";

export interface SharedSplit {
  setup: SplitterSetup;
  cells: Cell[];
}

export function splitJobs({ setup, cells }: SharedSplit): { split: ThreadJob } {
  const splitter = new Splitter(setup);
  return {
    split(from, to) {
      for (const cell of cells.slice(from, to)) splitter.split(cell);
    },
  };
}
