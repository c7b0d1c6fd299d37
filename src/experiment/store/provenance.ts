import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { packagePath } from "../../base/files.js";

export interface Provenance {
  version: string;
  commit: string;
  node: string;
  cpu: string;
  workers: number;
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;
}

/** The checkout's commit, marked if the code differs from it. An installed package has the one it was built from. */
export function currentCommit(): string {
  const stamp = packagePath("dist", "commit.txt");
  if (!existsSync(packagePath(".git"))) return existsSync(stamp) ? readFileSync(stamp, "utf8") : "unknown";
  const git = (...words: string[]): string =>
    spawnSync("git", words, { cwd: packagePath(), encoding: "utf8" }).stdout?.trim() ?? "";
  const isModified = git("--no-optional-locks", "status", "--porcelain", "src", "assembly") !== "";
  return (git("rev-parse", "--short=12", "HEAD") || "unknown") + (isModified ? "-modified" : "");
}

export function provenanceOf(workers: number): Provenance {
  return {
    version: packageVersion(),
    commit: currentCommit(),
    node: process.version,
    cpu: cpus()[0]?.model.trim() ?? "unknown",
    workers,
  };
}
