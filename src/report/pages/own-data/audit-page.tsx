import type { JSX } from "preact";
import { formatCount, plural } from "../../../base/words.js";
import { type ClusteringAudit, WHOLE_SHUFFLES } from "../../../own-data/audit/audit.js";
import { SHUFFLES } from "../../../own-data/audit/chance.js";
import { auditFindings, auditWarnings, breachLines } from "../../../own-data/audit/findings.js";
import { explorerDataOfAudit } from "../../../own-data/explorer/build.js";
import { profilesOf } from "../../../own-data/explorer/profile.js";
import { renderPage } from "../../parts/document.js";
import { Figure } from "../../parts/figure.js";
import { chanceChart, choiceChart } from "./charts.js";
import { DataSection, ExplorerSection, ExplorerStyle, packExplorer, type Source, titleOf, Warnings } from "./frame.js";

/** Returns the page of `fairhc audit` and the files that it offers for download, by path. */
export function auditPage(audit: ClusteringAudit, source: Source): Promise<Record<string, string>> {
  const { dataset, constraint, cutter, cut } = audit;
  const title = `An audit of ${cutter ? "a tree" : "the clusters"} of ${titleOf(source)}`;
  const exploration = explorerDataOfAudit(audit, profilesOf(dataset, cut));
  const explorer = packExplorer(exploration);
  const findings = auditFindings(audit);
  const breaches = breachLines(audit);
  const hasFeatures = exploration.hasDistances;
  const body = (): JSX.Element => (
    <>
      <ExplorerStyle />
      <h1>{title}</h1>
      <p class="lead x-wide">
        {findings.cut}
        <br />
        {findings.chance} {findings.firstUnfair}
      </p>
      <Warnings dataset={dataset} more={auditWarnings(audit)} />
      <ExplorerSection explorer={explorer} dataset={dataset} tree={audit.ours?.method} />
      {breaches.length > 0 && (
        <>
          <h2>Which group is short where, at {plural(cut.clusters, "cluster")}</h2>
          <ul>
            {breaches.map((line) => (
              <li key={line} class="x-wide">
                {line}
              </li>
            ))}
          </ul>
        </>
      )}
      {findings.attributes.length > 0 && (
        <>
          <h2>Each protected attribute on its own, at {plural(cut.clusters, "cluster")}</h2>
          {findings.attributes.map((line) => (
            <p key={line}>{line}</p>
          ))}
        </>
      )}
      <h2>Is it chance, and what would fairness cost?</h2>
      <p>
        {findings.cut} {findings.chance} {findings.balance} {findings.tree}
      </p>
      <p>{findings.price}</p>
      {findings.classes && <p>{findings.classes}</p>}
      <p class="aside">
        A shuffle keeps the clusters and deals the groups out to the {formatCount(dataset.points.count)} rows at random.
        A cut is shuffled {SHUFFLES} times{cutter && `, and the whole tree ${WHOLE_SHUFFLES} times`}. The p-value is the
        share of the shuffles, with the real groups as one more, that miss their bounds by at least as many rows as the
        real groups do. Chance is ruled out if it is below 0.05. The balance is 1 if every cluster mirrors the whole
        file, 0.5 if some group has half or twice its share somewhere, and 0 if a cluster lacks a group.
      </p>
      {cutter && <Figure charts={[chanceChart(exploration), ...(hasFeatures ? [choiceChart(exploration)] : [])]} />}
      <DataSection dataset={dataset} constraint={constraint} source={source} />
    </>
  );
  return renderPage({ name: "report", title, body });
}
