// Tells fairhc's own earlier output, of any release, from a user's file of the same name. Only the first may be replaced.
import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { InputError } from "../base/errors.js";
import { shownPath } from "../base/files.js";
import { manifestPath } from "../experiment/store/manifest.js";
import type { Folders } from "./prepare.js";

const PAGE = /^<!doctype html>.*content="default-src 'none';[^"]*">\s*<link rel="icon" href="data:,">/s;
/** How each of our files starts. The others, such as linkage.csv, look like anyone's, and are known by their company. */
const STARTS: Record<string, RegExp> = {
  "report.html": PAGE,
  "summary.json": /^\{\s*"format_version": \d+,\s*"rows_used"/,
  "tree.json": /^\{"format_version":\d+,"root":/,
  "assignments.csv": /^row,fairlet,cluster\b/,
};

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

function startsAs(path: string, start: RegExp): boolean {
  if (!isFile(path)) return false;
  const [file, bytes] = [openSync(path, "r"), Buffer.alloc(1_000)];
  const text = bytes.toString("utf8", 0, readSync(file, bytes));
  closeSync(file);
  return start.test(text);
}

function requireOurs(path: string, isOurs: boolean, flag: string): void {
  if (isOurs || !isFile(path)) return;
  throw new InputError(
    `${shownPath(path)} is not fairhc's own output, and this would replace it. Move it, or choose another folder with ${flag}.`,
  );
}

/** Refuses a folder in which `cluster` or `audit` would replace anything but its own output. */
export function requireOwnFolder(folder: string, command: "cluster" | "audit", names: string[]): void {
  const has = (name: string): boolean => startsAs(join(folder, name), STARTS[name]);
  const isAudit = has("summary.json") && readFileSync(join(folder, "summary.json"), "utf8").includes('\n  "audited": ');
  const isCluster = !isAudit && ["summary.json", "tree.json", "assignments.csv"].some(has);
  for (const name of names) {
    const hasCompany = isCluster || (name.startsWith("report-files/") && (isAudit || has("report.html")));
    requireOurs(join(folder, name), name in STARTS ? has(name) : hasCompany, "--out");
  }
  const earlier = isAudit ? "audit" : isCluster ? "cluster" : command;
  if (earlier === command) return;
  throw new InputError(
    `${shownPath(folder)} holds the output of fairhc ${earlier}, whose summary.json and report.html this would replace. Choose another folder with --out.`,
  );
}

/** Refuses to write the pages or the tables of these experiments over a user's files. */
export function requireOwnReports({ results, reports }: Folders, names: string[]): void {
  for (const page of ["index", ...names].map((name) => join(reports, `${name}.html`)))
    requireOurs(page, startsAs(page, PAGE), "--reports");
  const comparison = join(results, "comparison.csv");
  requireOurs(comparison, startsAs(comparison, /^table,metric,dataset,/), "--results");
  for (const name of names.filter((each) => existsSync(join(results, each, sep)))) {
    const tables = readdirSync(join(results, name)).filter((file) => /^(trials|summary|cuts|effects)\.csv$/.test(file));
    for (const table of tables)
      requireOurs(join(results, name, table), isFile(manifestPath(results, name)), "--results");
  }
}
