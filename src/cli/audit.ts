import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { requireWritable } from "../base/files.js";
import { usableThreads } from "../base/machine.js";
import { definitionFrom, type FileReading } from "../datasets/options.js";
import { requireFeasible } from "../fairlets/constraint.js";
import { type AuditOptions, auditClustering } from "../own-data/audit/audit.js";
import { auditFindings, auditWarnings } from "../own-data/audit/findings.js";
import { type ClusteringSource, loadForAudit } from "../own-data/audit/input.js";
import { auditSummary } from "../own-data/audit/summary.js";
import { exploreAudit } from "../own-data/explorer/build.js";
import {
  defaultFolder,
  destinationOf,
  printDescriptions,
  readOwnFile,
  sayChosen,
  sayGroups,
  sayIsolated,
  sayReading,
  writeWithPage,
} from "./own-file.js";
import { tell } from "./progress.js";
import { showingSteps } from "./steps.js";

export interface AuditFlags extends AuditOptions, FileReading, ClusteringSource {
  out?: string;
}

export async function audit(path: string, flags: AuditFlags): Promise<void> {
  const { linkage, labels, labelsFile, out = defaultFolder(path, "audit") } = flags;
  if (!flags.protected) throw new InputError("--protected is required: name the column that gives each row its group.");
  if ((linkage ?? labels ?? labelsFile) === undefined)
    throw new InputError(
      "Give the clustering to audit: a tree with --linkage FILE, or clusters with --labels COLUMN or --labels-file FILE.",
    );
  const definition = definitionFrom(path, flags);
  const destination = destinationOf("audit", out, definition, { input: linkage ?? labelsFile });
  const [{ dataset, given }, file] = await readOwnFile(definition, destination, (whole) =>
    loadForAudit(whole, definition, flags),
  );
  sayReading(dataset);
  sayGroups(dataset, file.name);
  const { constraint, counts, grouping } = dataset;
  // A cap that the whole file breaks is a finding, but a balance among three groups means nothing.
  if (constraint.kind === "balance" && counts.length > 2) requireFeasible(counts, grouping.names, constraint);
  sayChosen(dataset, definition);

  const [result, explored] = await showingSteps(async (announce) => {
    requireWritable(out);
    const options = { ...flags, threads: usableThreads(flags.threads) };
    const audited = auditClustering(dataset, given, options, announce);
    announce("drawing the page");
    const exploration = exploreAudit(audited);
    const subject = `An audit of ${audited.cutter ? "a tree" : "the clusters"} of`;
    await writeWithPage(
      destination,
      { "summary.json": auditSummary(audited) },
      { subject, exploration, dataset, file },
    );
    return [audited, exploration] as const;
  });
  for (const line of auditFindings(result)) console.log(line);
  printDescriptions(explored, result.cut.clusters);
  sayIsolated(explored);
  auditWarnings(result).forEach(tell);
  console.log(`Report: ${join(out, "report.html")}`);
}
