import type { JSX } from "preact";
import { readCatalog } from "../../datasets/uci/catalog.js";
import type { PaperPart } from "../../experiment/config/schema.js";
import { type Comparison, LARGEST_Z } from "../../results/comparison.js";
import type { Experiment } from "../../results/results.js";
import { contestOf, leadersOf } from "../arms/findings.js";
import { type Claim, practicalityClaim, priceClaim, unfairnessClaim, verdictOf } from "../paper/claims.js";
import { ERRATA_TABLE } from "../paper/errata.js";
import { runtimeCaption, runtimeChart, runtimeOf, swapCharts } from "../paper/figures.js";
import { byTable, paperTable } from "../paper/tables.js";
import { DatasetNotes, DatasetTable } from "../parts/datasets.js";
import type { Page } from "../parts/document.js";
import { Figure } from "../parts/figure.js";
import { ExperimentOrigin } from "../parts/provenance.js";
import { Table } from "../parts/table.js";
import { SampleTrees } from "../parts/trees.js";
import { CellMap } from "../sections/cell-map.js";
import { expectedFinding } from "../sections/expected.js";
import { armFindings, costFinding, rangeFinding, statusOf } from "../sections/findings.js";
import { AgainstChance, Unfairness } from "../sections/unfairness.js";

export interface Overview {
  experiments: Experiment[];
  /** Those of the experiments that reproduce a part of the paper. */
  reproductions: Experiment[];
  comparisons: Comparison[];
  synthetic: boolean;
}

export function overviewPage(overview: Overview): Page {
  const { experiments, reproductions, synthetic } = overview;
  const isPaper = reproductions.length > 0;
  const title = !isPaper
    ? "fairhc experiments"
    : synthetic
      ? "The paper's experiments, on synthetic data"
      : "Does “Fair Hierarchical Clustering” reproduce?";
  const body = (budget: number): JSX.Element => (
    <>
      <h1>{title}</h1>
      {isPaper && <Reproduction {...overview} budget={budget} />}
      <ExperimentList
        title={isPaper ? "Beyond the paper" : "Experiments"}
        experiments={experiments.filter((each) => !reproductions.includes(each))}
      />
      <ExperimentList title="The paper's experiments, a page each" experiments={reproductions} />
      {!isPaper && (
        <p>
          <code>fairhc reproduce</code> adds the paper's tables to this page, beside the published figures.
        </p>
      )}
      <ExperimentOrigin experiments={(isPaper ? reproductions : experiments).slice(0, budget)} />
    </>
  );
  return { name: "index", title, synthetic, body };
}

function Reproduction({
  experiments,
  reproductions,
  comparisons,
  synthetic,
  budget,
}: Overview & { budget: number }): JSX.Element {
  // An edited copy of a paper's config does not take the place of the original.
  const partOf = (part: PaperPart): Experiment | undefined =>
    reproductions.find(({ manifest }) => manifest.name === part) ??
    reproductions.find(({ manifest }) => manifest.reproduces.includes(part));
  const [unfairness, swaps, timed] = [partOf("unfairness"), partOf("swaps"), partOf("runtime")];
  const runtime = timed && runtimeOf(timed);
  const chance = partOf("chance");
  const claims = [
    unfairnessClaim(unfairness, chance),
    priceClaim(comparisons, partOf("random-tree")),
    practicalityClaim(timed),
  ];
  const used = reproductions.flatMap(({ manifest }) => manifest.datasets).filter(({ credit }) => credit);
  const datasets = readCatalog().datasets.flatMap(({ name }) => used.find((dataset) => dataset.name === name) ?? []);
  const tables = byTable(comparisons).map((cells) => (
    <Table key={cells[0].published.table} table={paperTable(cells, synthetic)} />
  ));
  return (
    <>
      {!synthetic && (
        <>
          <p class="lead glance-lead">
            {verdictOf(comparisons)}{" "}
            {experiments.some(({ manifest }) => manifest.name === "compare") ? (
              <a href="compare.html">Which method should I use?</a>
            ) : (
              <>
                <code>make compare</code> adds the field's other methods.
              </>
            )}
          </p>
          <div class="claims">
            {claims.map((claim) => (
              <ClaimCard key={claim.title} {...claim} />
            ))}
          </div>
          <CellMap comparisons={comparisons} />
        </>
      )}
      <h2 id="tables">The paper's tables</h2>
      <p>
        Ahmadian et al., NeurIPS 2020. Each cell is five samples, seeds 0 to 4. A tree over the <em>initial</em>, random
        fairlets is already fair; the <em>final</em> fairlets come from the local search.
      </p>
      <DatasetTable
        id="table-1"
        title="Table 1: datasets with two colours"
        datasets={datasets.filter(({ colors }) => colors.length === 2)}
      />
      {tables.slice(0, 4)}
      <DatasetTable
        id="table-6"
        title="Table 6: datasets with four colours"
        datasets={datasets.filter(({ colors }) => colors.length > 2)}
      />
      {tables.slice(4)}
      {(swaps || runtime) && <h2 id="figures">Figure 1</h2>}
      <Figure
        charts={[...(swaps ? swapCharts(swaps, budget) : []), ...(runtime ? [runtimeChart(runtime)] : [])]}
        caption={`(i) and (ii): a line for each seed, with a mark every hundred swaps. (iii): means and the seeds' range. ${runtime ? runtimeCaption(runtime) : ""}`}
      />
      {unfairness && (
        <>
          <h2 id="plain-linkage">How unfair plain average linkage is</h2>
          <Unfairness experiment={unfairness} budget={budget} />
          {chance && <AgainstChance experiment={chance} />}
          <SampleTrees experiment={unfairness} />
        </>
      )}
      <h2 id="method">Errata and method</h2>
      <Table table={ERRATA_TABLE} />
      {!synthetic && <Rules claims={claims} />}
      <h3>Data</h3>
      <DatasetNotes datasets={datasets} synthetic={synthetic} />
    </>
  );
}

function ClaimCard({ title, holds, finding, chart }: Claim): JSX.Element {
  const [style, words] =
    holds === undefined ? ["missing", "? Undecided"] : holds ? ["matches", "✓ Holds"] : ["differs", "✗ Does not hold"];
  return (
    <section>
      <h2>
        {title} <span class={`badge ${style}`}>{words}</span>
      </h2>
      <p>{finding}</p>
      {chart && <Figure charts={[chart]} isSmall />}
    </section>
  );
}

function Rules({ claims }: { claims: Claim[] }): JSX.Element {
  return (
    <>
      <h3>How verdicts are reached</h3>
      <ul>
        <li>
          A cell matches if our mean is within {LARGEST_Z} standard errors of the printed one, beyond its rounding. That
          is a two-sided test at 1%, so one or two cells will differ by chance. The rule and the seeds were fixed before
          any run.
        </li>
        {claims.map(({ title, test }) => (
          <li key={title}>
            “{title}” holds if {test}.
          </li>
        ))}
      </ul>
    </>
  );
}

function findingOf(experiment: Experiment): string {
  const contest = contestOf(experiment);
  if (contest) return leadersOf(contest);
  return (
    expectedFinding(experiment) ?? costFinding(experiment) ?? armFindings(experiment)[0] ?? rangeFinding(experiment)
  );
}

function ExperimentList({ title, experiments }: { title: string; experiments: Experiment[] }): JSX.Element | null {
  if (experiments.length === 0) return null;
  return (
    <>
      <h2>{title}</h2>
      <ul>
        {experiments.map((experiment) => (
          <li key={experiment.manifest.name}>
            <a href={`${encodeURIComponent(experiment.manifest.name)}.html`}>{experiment.manifest.title}</a>.{" "}
            {experiment.manifest.reproduces.length === 0 && findingOf(experiment)}{" "}
            <span class="aside">{statusOf(experiment)}</span>
          </li>
        ))}
      </ul>
    </>
  );
}
