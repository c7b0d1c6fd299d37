// What to do about Slurm's reason codes: https://slurm.schedmd.com/job_reason_codes.html
// A limit on one job never lifts. One on a group, a user or an account lifts as other jobs end, and needs no advice.

const ADVICE: [advice: string, reasons: string[]][] = [
  [
    "It cannot start as it is: lower --time or choose another --partition.",
    [
      "PartitionTimeLimit",
      "AssocMaxWallDurationPerJobLimit",
      "QOSMaxWallDurationPerJobLimit",
      "AssocMaxCpuMinutesPerJobLimit",
      "QOSMaxCpuMinutesPerJobLimit",
    ],
  ],
  [
    "It cannot start as it is: lower --memory or choose another --partition.",
    [
      "MaxMemPerLimit",
      "AssocMaxMemPerJob",
      "AssocMaxMemPerNode",
      "AssocMaxMemMinutesPerJob",
      "QOSMaxMemoryPerJob",
      "QOSMaxMemoryPerNode",
      "QOSMaxMemoryMinutesPerJob",
      "PartitionConfig",
      "BadConstraints",
    ],
  ],
  ["It cannot start as it is: raise --memory or choose another --partition.", ["QOSMinMemory"]],
  [
    "Each task counts as a job, and you may not queue so many: lower --tasks.",
    [
      "AssocMaxSubmitJobLimit",
      "AssocGrpSubmitJobsLimit",
      "QOSMaxSubmitJobPerUserLimit",
      "QOSGrpSubmitJobsLimit",
      "MaxSubmitJobsPerAccount",
    ],
  ],
  // Slurm gives the last as a sentence: "Nodes required for job are DOWN, DRAINED or reserved …".
  [
    "Wait, or choose another --partition.",
    ["PartitionDown", "PartitionInactive", "NodeDown", "ReqNodeNotAvail", "DRAINED"],
  ],
];

/** For a pending job's reason, or sbatch's refusal. Empty if no code in it calls for any. */
export function adviceForReasons(text: string): string {
  const words = text.split(/[\s,:]+/);
  return ADVICE.find(([, reasons]) => reasons.some((reason) => words.includes(reason)))?.[0] ?? "";
}
