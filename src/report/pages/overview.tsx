import type { ComponentChildren, JSX } from "preact";
import { readCatalog } from "../../datasets/uci/catalog.js";
import type { PaperPart } from "../../experiment/config/schema.js";
import { designOf } from "../../results/design.js";
import { effectsOf } from "../../results/effects.js";
import { type Claim, claimsOf, partAmong } from "../../results/findings/claims.js";
import { headlineOf, troublesOf } from "../../results/findings/headline.js";
import { answerOf, LEAST_SHARE_MATCHED } from "../../results/findings/reproduction.js";
import { LARGEST_Z, type PaperComparison } from "../../results/paper-comparison.js";
import type { Experiment } from "../../results/results.js";
import { timedConditionsOf } from "../../results/runtime.js";
import { ERRATA_TABLE } from "../../results/tables/errata.js";
import { byTable, paperTable } from "../../results/tables/paper.js";
import { runtimeCaption, runtimeChart, swapCharts } from "../charts/paper.js";
import { CellMap, differingOf } from "../parts/cell-map.js";
import { ClaimCards } from "../parts/claim-cards.js";
import { DatasetNotes, DatasetTable } from "../parts/datasets.js";
import type { Page } from "../parts/document.js";
import { Figure } from "../parts/figure.js";
import { MethodPicture } from "../parts/method-picture.js";
import { ExperimentOrigin } from "../parts/provenance.js";
import { ReportTable } from "../parts/table.js";
import { SampleTrees } from "../parts/trees.js";
import { AgainstChance, Unfairness } from "../parts/unfairness.js";
import { Fold } from "../parts/views.js";

export interface Overview {
  experiments: Experiment[];
  /** These are the experiments that reproduce a part of the paper. */
  reproductions: Experiment[];
  comparisons: PaperComparison[];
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
  const partOf = (part: PaperPart): Experiment | undefined => partAmong(reproductions, part);
  const [unfairness, chance, swaps, timed] = (["unfairness", "chance", "swaps", "runtime"] as const).map(partOf);
  const runtime = timed && timedConditionsOf(timed);
  const claims = claimsOf(reproductions, comparisons);
  const differing = differingOf(comparisons).length;
  const used = reproductions.flatMap(({ manifest }) => manifest.datasets).filter(({ credit }) => credit);
  const datasets = readCatalog().datasets.flatMap(({ name }) => used.find((dataset) => dataset.name === name) ?? []);
  const tables = byTable(comparisons).map((cells) => (
    <ReportTable key={cells[0].published.table} table={paperTable(cells, synthetic)} />
  ));
  return (
    <>
      {!synthetic && <p class="lead answer-line">{answerOf(comparisons, claims)}</p>}
      <p class="full">
        The paper (Ahmadian et al., NeurIPS 2020) builds a <dfn>fair tree</dfn>: a hierarchy of clusters in which no
        group, such as one sex, has too large a share of any cluster. It compares that with the <dfn>plain tree</dfn> of
        ordinary average linkage, which ignores the groups. The paper makes three claims.
      </p>
      <nav aria-label="Sections">
        {(swaps || runtime) && <a href="#figures">Figure 1</a>}
        <a href="#method">The method in one picture</a>
        {!synthetic && <a href="#map">Every published result</a>}
        {!synthetic && differing > 0 && (
          <a href="#differing">The {differing === 1 ? "one that differs" : `${differing} that differ`}</a>
        )}
        <a href="#tables">The tables</a>
        <a href="#pages">Other pages</a>
        {experiments.some(({ manifest }) => manifest.name === "compare") && (
          <a href="compare.html">Which method should I use?</a>
        )}
      </nav>
      {!synthetic && <ClaimCards claims={claims} reproductions={reproductions} />}
      {(swaps || runtime) && (
        <h2 id="figures">The paper's Figure 1, from our runs: the progress of its search, and its time</h2>
      )}
      <Figure
        charts={[...(swaps ? swapCharts(swaps, budget) : []), ...(runtime ? [runtimeChart(runtime)] : [])]}
        caption={`The next section explains fairlets, swaps, φ and value. In (i) and (ii) each line is one random sample, with a mark every hundred swaps. In (iii) the lines are means, and the bands span the samples. ${runtime ? runtimeCaption(runtime) : ""}`}
      />
      <MethodPicture />
      {!synthetic && <CellMap comparisons={comparisons} />}
      {children}
      <h2 id="tables">The paper's tables</h2>
      <p>
        Each of our results is the mean of five random samples, drawn with the seeds 0 to 4. The <em>initial</em>{" "}
        fairlets are the random ones, and the <em>final</em> fairlets are those after the search. The paper calls the
        groups colours.
      </p>
      <DatasetTable
        id="table-1"
        title="Table 1: datasets with two groups"
        datasets={datasets.filter(({ colors }) => colors.length === 2)}
      />
      {tables.slice(0, 4)}
      <DatasetTable
        id="table-6"
        title="Table 6: datasets with four groups"
        datasets={datasets.filter(({ colors }) => colors.length > 2)}
      />
      {tables.slice(4)}
      {unfairness && (
        <>
          <h2 id="plain-linkage">How unfair plain average linkage is</h2>
          <Unfairness experiment={unfairness} budget={budget} />
          {chance && <AgainstChance experiment={chance} />}
          <SampleTrees experiment={unfairness} />
        </>
      )}
      <Fold title="Errata, and how verdicts are reached">
        <ReportTable table={ERRATA_TABLE} />
        {!synthetic && <Rules claims={claims} />}
      </Fold>
      <Fold title="The data">
        <DatasetNotes datasets={datasets} synthetic={synthetic} />
      </Fold>
    </>
  );
}

function Rules({ claims }: { claims: Claim[] }): JSX.Element {
  return (
    <ul>
      <li>
        The answer is yes if all three claims hold, and at least {100 * LEAST_SHARE_MATCHED}% of the results match.
      </li>
      <li>
        A result matches if our mean is within {LARGEST_Z} standard errors of the printed one, beyond its rounding. That
        is a two-sided test at 1%. This rule and the seeds were fixed before any run.
      </li>
      {claims.map(({ title, rules }) => (
        <li key={title}>
          <strong>{title}.</strong> {rules}
        </li>
      ))}
    </ul>
  );
}

/** Lists the newest experiment first. The paper's own experiments are on this page already, so they share one line. */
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
      <h2 id="pages">The pages, newest first</h2>
      <ul>
        {own.map((experiment) => {
          const { name, title } = experiment.manifest;
          return (
            <li key={name}>
              {linkTo(experiment, title)} {title !== name && <span class="aside">{name}</span>}
              <br />
              {[
                ...troublesOf(experiment).map((line) => line.replace(/:.*/s, ".")),
                headlineOf(effectsOf(designOf(experiment))),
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
        {paper.length > 0 && !own.some(({ manifest }) => manifest.name === "compare") && (
          <li>
            <code>make compare</code> adds a page that compares the field's other methods.
          </li>
        )}
      </ul>
    </section>
  );
}
