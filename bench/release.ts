import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";

export const RELEASE = "f96ad1d";

/** The command of the last release, built once from git's history. */
export function releasedCommand(): string {
  const folder = resolve(".cache", `release-${RELEASE}`);
  if (!existsSync(join(folder, "dist", "commit.txt"))) {
    console.error(`Building ${RELEASE} in ${folder}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const input = execFileSync("git", ["archive", RELEASE, "--", ".", ":!reports"], { maxBuffer: 2 ** 28 });
    execFileSync("tar", ["-x", "-C", folder], { input });
    execFileSync("make", ["build"], { cwd: folder, stdio: ["ignore", 2, 2] });
  }
  return join(folder, "dist", "cli.js");
}
