#!/usr/bin/env node
import { spawn } from "node:child_process";
import { once } from "node:events";
import { codeOf } from "../base/errors.js";
import { finishCompiling } from "../base/exit.js";
import { missingNodeFlags } from "../base/machine.js";

/** Node takes these flags only at its start. */
async function runAgainWith(flags: string[]): Promise<number> {
  const child = spawn(process.execPath, [...process.execArgv, ...flags, ...process.argv.slice(1)], {
    stdio: "inherit",
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  const [status] = await once(child, "exit");
  return status ?? 1;
}

// A reader that has seen enough, such as `head`, must not end a run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (codeOf(error) !== "EPIPE") throw error;
  });
}

const flags = missingNodeFlags();
try {
  process.exitCode = await (flags.length > 0 ? runAgainWith(flags) : (await import("./start.js")).start());
} finally {
  finishCompiling();
}
