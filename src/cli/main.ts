#!/usr/bin/env node
import { spawn } from "node:child_process";
import { once } from "node:events";
import { finishCompiling } from "../exit.js";
import { missingNodeFlags } from "../machine.js";

/** Node takes these flags only at its start. */
async function runAgainWith(flags: string[]): Promise<void> {
  const child = spawn(process.execPath, [...process.execArgv, ...flags, ...process.argv.slice(1)], {
    stdio: "inherit",
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  const [status] = await once(child, "exit");
  process.exitCode = status ?? 1;
}

const flags = missingNodeFlags();
try {
  await (flags.length > 0 ? runAgainWith(flags) : (await import("./start.js")).start());
} finally {
  finishCompiling();
}
