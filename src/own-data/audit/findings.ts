// What `fairhc audit` says, on the terminal and on the page.

import type { Message } from "../../base/messages.js";
import { formatCount, formatPercent, plural, quote } from "../../base/words.js";
import { Bounds } from "../../fairlets/bounds.js";
import { attributeFindings, attributeWarnings } from "../attribute-shares.js";
import { describeBreaches } from "../breaches.js";
import { classesFinding, purityFinding } from "../class-scores.js";
import { fairnessFinding } from "../cluster/findings.js";
import { type ClusteringAudit, WHOLE_SHUFFLES } from "./audit.js";
import { type Chance, chanceFinding, SHUFFLES } from "./chance.js";

const MOST_LINES = 10;

/** These are the lines for the terminal. */
export function auditFindings(audit: ClusteringAudit): string[] {
  const { cut, constraint, dataset, attributes } = audit;
  const chance = audit.chanceAt.get(cut.clusters) as Chance;
  return [
    fairnessFinding(dataset, constraint, { ...chance, attributes }, false),
    ...breachLines(audit).map((line) => `  ${line}`),
    chanceFinding(chance),
    balanceFinding(chance),
    ...attributeFindings(attributes, (cluster) => clusterName(audit, cluster)),
    ...treeFindings({ ...audit, purity: undefined }),
    [...priceFinding(audit), ...missingTreeFinding(audit)].join(" "),
    ...[classesFinding([cut], audit.purity) ?? []].flat(),
  ];
}

export function balanceFinding({ balance, shuffled }: Chance): string {
  return `The balance is ${balance.toFixed(2)}, against ${shuffled.balance.toFixed(2)} shuffled; 1 is perfect.`;
}

export function treeFindings(audit: ClusteringAudit): string[] {
  if (!audit.cutter) return [];
  return [
    firstUnfairFinding(audit),
    treeFinding(audit),
    ...(audit.purity === undefined ? [] : [purityFinding(audit.purity)]),
  ];
}

/** Says why there is no tree of ours to compare with, if there is none. */
export function missingTreeFinding({ cut, infeasible }: ClusteringAudit): string[] {
  if (cut.explained === undefined)
    return ["The file has no features, so there is no fair tree of ours to compare with."];
  return infeasible ? [infeasible] : [];
}

export function auditMethod({ cutter }: ClusteringAudit): string {
  return (
    `A shuffle keeps the clusters and deals the groups out to the rows at random. A cut is shuffled ${SHUFFLES} times` +
    `${cutter ? `, and the whole tree ${WHOLE_SHUFFLES} times` : ""}. The p-value is the share of the shuffles, with the real groups ` +
    "as one more, that miss their bounds by at least as many rows as the real groups do. Chance is ruled out if it is below " +
    "0.05. The balance is 1 if every cluster mirrors the whole file, 0.5 if some group has half or twice its share somewhere, " +
    "and 0 if a cluster lacks a group."
  );
}

/** The warnings about the clusters. Those about the file are among the dataset's notes. */
export function auditWarnings(audit: ClusteringAudit): Message[] {
  return attributeWarnings(audit.attributes, (cluster) => clusterName(audit, cluster));
}

function clusterName({ cut: { names } }: ClusteringAudit, cluster: number): string {
  return /^-?\d{1,9}$/.test(names[cluster]) ? names[cluster] : quote(names[cluster]);
}

function firstUnfairFinding({ firstUnfair, shuffled }: ClusteringAudit): string {
  if (firstUnfair === undefined) return "Every cut of the tree is fair.";
  if (firstUnfair === 1) return "The whole file breaks the constraint, so every cut does.";
  const byChance = shuffled.firstUnfair
    ? `; with the groups shuffled, typically at ${formatCount(shuffled.firstUnfair)}`
    : "";
  return `The tree first turns unfair at ${plural(firstUnfair, "cluster")}${byChance}.`;
}

function treeFinding({ audit, shuffled, aboveZero, firstUnfair = Infinity }: ClusteringAudit): string {
  const shares = `Of all its ${plural(audit.clusters, "cluster")} of two or more rows, ${formatPercent(audit.unfairShare)} are unfair, against ${formatPercent(shuffled.unfairShare)} shuffled${firstUnfair > 1 ? ": small clusters often are by chance" : ""}.`;
  if (!aboveZero || audit.unfairShare === 0 || firstUnfair <= aboveZero.groups) return shares;
  return `${shares} All of those lie inside the ${plural(aboveZero.groups, "cluster")} merged at height 0, such as fairlets, which no cut by height splits.`;
}

function priceFinding({ cut: { clusters, explained }, ours, options, dataset }: ClusteringAudit): string[] {
  if (explained === undefined) return [];
  const scale = dataset.scale === "none" ? "unscaled" : "standardised";
  const cosine = options.distance === "cosine" ? ", as unit vectors" : "";
  const measured = dataset.isMatrix ? "in the matrix" : `of the ${scale} features${cosine}`;
  const own = `${clusters === 1 ? "One cluster explains" : `These ${formatCount(clusters)} clusters explain`} ${formatPercent(explained)} of the variance ${measured}.`;
  if (!ours) return [own];
  const tree = `Our fair tree (--tree ${ours.method.name})`;
  if (ours.explained === undefined) return [own, `${tree} has at most ${plural(ours.cutter.most, "cluster")}.`];
  return [own, `${tree} explains ${formatPercent(ours.explained)} with as many.`];
}

/** A line for each of the largest unfair clusters. */
function breachLines(audit: ClusteringAudit): string[] {
  const { cut, constraint, dataset } = audit;
  const bounds = new Bounds(constraint, dataset.counts);
  const unfair = [...cut.names.keys()]
    .filter((cluster) => !bounds.holds(cut.groupCounts[cluster]))
    .sort((first, second) => cut.sizes[second] - cut.sizes[first]);
  const lines = unfair.slice(0, MOST_LINES).map((cluster) => {
    const name = clusterName(audit, cluster);
    return `Cluster ${name} (${plural(cut.sizes[cluster], "row")}): ${describeBreaches(cut.groupCounts[cluster], bounds, dataset.grouping.names)}.`;
  });
  const more = unfair.length - lines.length;
  return more > 0 ? [...lines, `summary.json has the other ${formatCount(more)}.`] : lines;
}
