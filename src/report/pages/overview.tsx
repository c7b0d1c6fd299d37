import type { ComponentChildren, JSX } from "preact";
import { readCatalog } from "../../datasets/uci/catalog.js";
import type { PaperPart } from "../../experiment/config/schema.js";
import { type Comparison, LARGEST_Z } from "../../results/comparison.js";
import { designOf } from "../../results/design.js";
import {
  type Claim,
  practicalityClaim,
  priceClaim,
  unfairnessClaim,
  verdictOf,
} from "../../results/findings/claims.js";
import { headlineOf, troublesOf } from "../../results/findings/headline.js";
import { FAIRNESS_MEANING } from "../../results/measures.js";
import type { Experiment } from "../../results/results.js";
import { runtimeOf } from "../../results/runtime.js";
import { ERRATA_TABLE } from "../../results/tables/errata.js";
import { byTable, paperTable } from "../../results/tables/paper.js";
import { priceChart, runtimeCaption, runtimeChart, swapCharts, unfairSharesChart } from "../charts/paper.js";
import type { Chart } from "../charts/theme.js";
import { CellMap } from "../parts/cell-map.js";
import { DatasetNotes, DatasetTable } from "../parts/datasets.js";
import type { Page } from "../parts/document.js";
import { Figure } from "../parts/figure.js";
import { ExperimentOrigin } from "../parts/provenance.js";
import { Table } from "../parts/table.js";
import { SampleTrees } from "../parts/trees.js";
import { AgainstChance, Unfairness } from "../parts/unfairness.js";
import { Fold } from "../parts/views.js";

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
  const list = <ExperimentList experiments={experiments} />;
  const body = (budget: number): JSX.Element => (
    <>
      <h1>{title}</h1>
      {isPaper ? (
        <Reproduction {...overview} budget={budget}>
          {list}
        </Reproduction>
      ) : (
        list
      )}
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
  children,
}: Overview & { budget: number; children: ComponentChildren }): JSX.Element {
  // An edited copy of a paper's config does not take the place of the original.
  const partOf = (part: PaperPart): Experiment | undefined =>
    reproductions.find(({ manifest }) => manifest.name === part) ??
    reproductions.find(({ manifest }) => manifest.reproduces.includes(part));
  const [unfairness, swaps, timed] = [partOf("unfairness"), partOf("swaps"), partOf("runtime")];
  const runtime = timed && runtimeOf(timed);
  const chance = partOf("chance");
  const unfair = unfairnessClaim(unfairness, chance);
  const claims = [
    { ...unfair, chart: unfair.shares && unfairSharesChart(unfair.shares) },
    { ...priceClaim(comparisons, partOf("random-tree")), chart: priceChart(comparisons) },
    { ...practicalityClaim(timed), chart: runtime && runtimeChart(runtime, "claim-time", 110) },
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
          <p class="lead">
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
      {children}
      <h2 id="tables">The paper's tables</h2>
      <p>
        Ahmadian et al., NeurIPS 2020. Each cell is five samples, seeds 0 to 4. {FAIRNESS_MEANING} A tree over the{" "}
        <em>initial</em>, random fairlets is already fair; the <em>final</em> fairlets come from the local search.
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
      <Fold title="Errata, and how verdicts are reached">
        <Table table={ERRATA_TABLE} />
        {!synthetic && <Rules claims={claims} />}
      </Fold>
      <Fold title="The data">
        <DatasetNotes datasets={datasets} synthetic={synthetic} />
      </Fold>
    </>
  );
}

function ClaimCard({ title, holds, finding, chart }: Claim & { chart?: Chart }): JSX.Element {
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
  );
}

/** Newest first. The paper's own experiments are on this page already, so they share one line. */
function ExperimentList({ experiments }: { experiments: Experiment[] }): JSX.Element {
  const isAsShipped = ({ manifest }: Experiment): boolean =>
    manifest.reproduces.includes(manifest.name as PaperPart) && manifest.command.startsWith("fairhc reproduce");
  const linkTo = ({ manifest }: Experiment, text: string): JSX.Element => (
    <a href={`${encodeURIComponent(manifest.name)}.html`}>{text}</a>
  );
  const own = experiments
    .filter((each) => !isAsShipped(each))
    .sort((first, second) => (second.manifest.ranAt ?? "").localeCompare(first.manifest.ranAt ?? ""));
  const paper = experiments.filter(isAsShipped);
  return (
    <section class="pages">
      <h2 class="map-title">The pages, newest first</h2>
      <ul>
        {own.map((experiment) => {
          const { name, title } = experiment.manifest;
          return (
            <li key={name}>
              {linkTo(experiment, title)} {title !== name && <span class="aside">{name}</span>}
              <br />
              {[
                ...troublesOf(experiment).map((line) => line.replace(/:.*/s, ".")),
                headlineOf(experiment, designOf(experiment)),
              ].join(" ")}
            </li>
          );
        })}
        {paper.length > 0 && (
          <li>
            The paper's experiments, a page each:
            {paper.map((experiment, at) => [at > 0 ? ", " : " ", linkTo(experiment, experiment.manifest.name)])}
          </li>
        )}
      </ul>
    </section>
  );
}
