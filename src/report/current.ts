// Tables and pages depend on the manifests, the records and the build alone. If none of those has changed, and every
// file is as it was written, there is nothing to draw, and nothing to load for it.

import { existsSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { packagePath, sha256, writeOutput } from "../base/files.js";
import type { Message } from "../base/messages.js";
import { readEnvelope, writeEnvelope } from "../experiment/store/envelope.js";
import { type Manifest, readManifests } from "../experiment/store/manifest.js";
import { Store, type TrialRecord } from "../experiment/store/store.js";

export interface ReportOptions {
  results: string;
  reports: string;
  /** Only these experiments get their tables and pages written; by default, all do. The overview always covers all. */
  names?: string[];
  warn(warning: Message): void;
  /** This is awaited between pages, so that the caller can stop the work. */
  pause(): Promise<void>;
}

export interface Sources extends Omit<ReportOptions, "warn"> {
  manifests: Manifest[];
  records: Map<string, TrialRecord | undefined>;
  /** Leaves a file alone that has this content already. */
  write(path: string, content: string | Buffer): void;
}

export interface WrittenReports {
  /** These are the names of the experiments that got a page. */
  written: string[];
  verdict?: string;
}

interface Receipt extends WrittenReports {
  sources: string;
  /** Each pair is a file's path from the reports folder and its checksum. */
  files: [string, string][];
}

const RECEIPT = ".published.json";

/** Gives undefined for a file that cannot be read. Such a file is written anew, and any fault is reported then. */
function bytesOf(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

export async function publishUnlessCurrent(
  options: ReportOptions,
  publish: (sources: Sources) => Promise<WrittenReports>,
): Promise<WrittenReports> {
  const { results, reports, names, warn } = options;
  const manifests = readManifests(results, warn);
  const store = new Store(results, warn);
  const keys = new Set(manifests.flatMap(({ trials }) => trials.map(({ key }) => key)));
  const records = new Map(Array.from(keys, (key) => [key, store.result(key) ?? store.failure(key)]));
  const checksums = [...manifests, ...records.values()].map((each) => sha256(JSON.stringify(each ?? null)));
  const build = readFileSync(packagePath("dist", "stamp.txt"), "utf8");
  const sources = sha256(JSON.stringify([build, relative(reports, results), names, checksums]));

  const last = receiptIn(reports);
  const isAsWritten = ([path, checksum]: [string, string]): boolean =>
    sha256(bytesOf(join(reports, path)) ?? "") === checksum;
  const hasEveryPage = manifests.every(({ name }) => existsSync(join(reports, `${name}.html`)));
  if (last?.sources === sources && hasEveryPage && last.files.every(isAsWritten)) return last;

  const files: Receipt["files"] = [];
  const write = (path: string, content: string | Buffer): void => {
    if (!bytesOf(path)?.equals(Buffer.from(content))) writeOutput(path, content);
    files.push([relative(reports, path), sha256(content)]);
  };
  const published = await publish({ ...options, manifests, records, write });
  writeEnvelope(join(reports, RECEIPT), { ...published, sources, files } satisfies Receipt);
  return published;
}

function receiptIn(reports: string): Receipt | undefined {
  try {
    const opened = readEnvelope<Receipt>(join(reports, RECEIPT));
    return opened.state === "whole" ? opened.content : undefined;
  } catch {
    // The receipt is unreadable, or a later version wrote it. It holds no result, so it is simply replaced.
    return undefined;
  }
}
