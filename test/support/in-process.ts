import { format } from "node:util";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];
let lastRun = Promise.resolve();

/** Runs the built command in this process, which then loads its heavy dependencies once. Runs take turns. */
export function runInProcess(folder, words) {
  const run = lastRun.then(() => runAlone(folder, words));
  lastRun = run.catch(() => {});
  return run;
}

async function runAlone(folder, words) {
  const { start } = await import("../../dist/start.js");
  const output = { stdout: "", stderr: "" };
  const writer = (stream) => (text) => {
    output[stream] += text;
    return true;
  };
  const replacements = [
    [process, "argv", [process.execPath, "fairhc", ...words]],
    [process, "execArgv", []],
    [process.stdout, "write", writer("stdout")],
    [process.stderr, "write", writer("stderr")],
    [console, "log", (...parts) => writer("stdout")(`${format(...parts)}\n`)],
    [console, "warn", (...parts) => writer("stderr")(`${format(...parts)}\n`)],
    [console, "error", (...parts) => writer("stderr")(`${format(...parts)}\n`)],
  ];
  const originals = replacements.map(([owner, key]) => [owner, key, owner[key]]);
  const [home, listeners] = [process.cwd(), SIGNALS.flatMap((signal) => process.listeners(signal))];
  for (const [owner, key, value] of replacements) owner[key] = value;
  process.chdir(folder);
  try {
    const status = await start();
    return { status, ...output };
  } finally {
    process.chdir(home);
    for (const [owner, key, value] of originals) owner[key] = value;
    for (const signal of SIGNALS) {
      for (const added of process.listeners(signal).filter((each) => !listeners.includes(each)))
        process.off(signal, added);
    }
  }
}
