import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { replaceFiles, requireInputsKept, requireWritable, shownPath } from "../base/files.js";
import { usableThreads } from "../base/machine.js";
import { definitionFrom, type FileReading } from "../datasets/options.js";
import { requireFeasible } from "../fairlets/constraint.js";
import { type AuditOptions, auditClustering } from "../own-data/audit/audit.js";
import { auditFindings, auditWarnings, breachLines } from "../own-data/audit/findings.js";
import { type ClusteringSource, loadForAudit } from "../own-data/audit/input.js";
import { auditSummary } from "../own-data/audit/summary.js";
import { TAKEAWAY_FILES } from "../report/pages/own-data/takeaways.js";
import { defaultFolder, inputsOf, readOwnFile, sayChosen, sayGroups, sayReading, sourceOf } from "./own-file.js";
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
  if (["assignments.csv", "tree.nwk"].every((name) => existsSync(join(out, name)))) {
    throw new InputError(
      `${shownPath(out)} holds the output of fairhc cluster, whose summary and report this would replace. Choose another folder with --out.`,
    );
  }
  const definition = definitionFrom(path, flags);
  const inputs = [...inputsOf(definition), linkage ?? labelsFile ?? path];
  requireInputsKept(out, ["summary.json", "report.html", ...TAKEAWAY_FILES], inputs);
  const [{ dataset, given }, file] = await readOwnFile(definition, (whole) => loadForAudit(whole, definition, flags));
  sayReading(dataset);
  sayGroups(dataset, file.name);
  const { constraint, counts, grouping } = dataset;
  // A cap that the whole file breaks is a finding, but a balance among three groups means nothing.
  if (constraint.kind === "balance" && counts.length > 2) requireFeasible(counts, grouping.names, constraint);
  sayChosen(dataset, definition);

  const result = await showingSteps(async (announce) => {
    requireWritable(out);
    const options = { ...flags, threads: usableThreads(flags.threads) };
    const audited = auditClustering(dataset, given, options, announce);
    announce("drawing the page");
    const { auditPage } = await import("../report/pages/own-data/audit-page.js");
    const files = { "summary.json": auditSummary(audited), ...(await auditPage(audited, sourceOf(file))) };
    replaceFiles(out, files, TAKEAWAY_FILES, inputs);
    return audited;
  });
  const { cut, ...others } = auditFindings(result);
  for (const line of [cut, ...breachLines(result).map((each) => `  ${each}`), ...Object.values(others).flat()])
    if (line) console.log(line);
  auditWarnings(result).forEach(tell);
  console.log(`Report: ${join(out, "report.html")}`);
}
