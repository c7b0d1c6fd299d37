import { spawnSync } from "node:child_process";

export function pathOf(...programs) {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  const script = 'for each; do command -v "$each" && break; done';
  return spawnSync("sh", ["-c", script, "sh", ...programs], { encoding: "utf8", env }).stdout.trim() || undefined;
}

export function pythonWith(module) {
  return ["/usr/bin/python3", "python3"].find((python) => spawnSync(python, ["-c", `import ${module}`]).status === 0);
}

/** Whether to skip the tests that need an outside program. CI installs them all, and may skip none. */
export function lacks(name, found) {
  if (found) return false;
  if (process.env.FAIRHC_TEST_EVERYTHING) throw new Error(`${name} is not installed.`);
  process.stderr.write(`Skipping the tests that need ${name}, which is not installed.\n`);
  return true;
}
