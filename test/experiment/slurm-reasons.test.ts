import { expect, test } from "vitest";
import { adviceForReasons } from "../../src/experiment/executors/slurm/reasons.js";

test.each([
  ["AssocGrpMemLimit", /^$/],
  ["QOSGrpMemLimit", /^$/],
  ["QOSMaxMemoryPerUser", /^$/],
  ["AssociationTimeLimit", /^$/],
  ["Priority", /^$/],
  ["QOSMaxMemoryPerJob", /cannot start.*lower --memory/],
  ["QOSMaxWallDurationPerJobLimit", /cannot start.*lower --time/],
  ["QOSMaxSubmitJobPerUserLimit", /lower --tasks/],
  ["ReqNodeNotAvail, UnavailableNodes:mem[1-4]", /^Wait/],
  ["Nodes required for job are DOWN, DRAINED or reserved for jobs in higher priority partitions", /^Wait/],
])("Slurm's reason %s gets the right advice", (reason, advice) => {
  expect(adviceForReasons(reason)).toMatch(advice);
});
