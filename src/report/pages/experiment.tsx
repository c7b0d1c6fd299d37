import type { JSX } from "preact";
import { plural } from "../../base/words.js";
import { type Comparison, compareWithPaper, followsProtocol } from "../../results/comparison.js";
import type { Experiment } from "../../results/results.js";
import { contestOf, defeatsOf, leadersOf } from "../arms/findings.js";
import { ArmsAtAGlance, ArmsInDetail, casesTable } from "../arms/section.js";
import { practicalityClaim, unfairnessClaim } from "../paper/claims.js";
import { chanceFinding, randomTreeFinding } from "../paper/controls.js";
import { runtimeCaption, runtimeChart, runtimeOf, swapCharts } from "../paper/figures.js";
import { byTable, paperTable, paperTableCharts } from "../paper/tables.js";
import { DatasetNotes, DatasetTable } from "../parts/datasets.js";
import type { Page } from "../parts/document.js";
import { Figure } from "../parts/figure.js";
import { ExperimentOrigin } from "../parts/provenance.js";
import { Table } from "../parts/table.js";
import { SampleTrees } from "../parts/trees.js";
import { expectedFinding, expectedTable } from "../sections/expected.js";
import { armFindings, armsTable, costFinding, methodRemarks, rangeFinding, statusOf } from "../sections/findings.js";
import { Guarantees } from "../sections/guarantees.js";
import { cellsTable, SweepFigures } from "../sections/sweep.js";
import { AgainstChance, Unfairness } from "../sections/unfairness.js";

const MOST_FINDINGS = 6;

export function experimentPage(experiment: Experiment): Page {
  const { name, title, description, synthetic, datasets, reproduces, notes = [] } = experiment.manifest;
  const contest = contestOf(experiment);
  const cost = contest ? undefined : costFinding(experiment);
  const findings = [
    ...(cost || reproduces.includes("chance") ? [] : armFindings(experiment).slice(0, MOST_FINDINGS)),
    ...methodRemarks(experiment),
  ];
  const checks = experiment.trials.flatMap(({ measurements }) => measurements?.guarantees ?? []).length;
  // The paper's own table or figure says it all, unless the config has been edited into a sweep.
  const isControl = reproduces.includes("chance") || reproduces.includes("random-tree");
  const isAsPublished = isControl || (reproduces.length > 0 && experiment.cells.every(followsProtocol));
  const expected = expectedTable(experiment);
  const body = (budget: number): JSX.Element => {
    const methods = isControl ? undefined : armsTable(experiment, budget);
    return (
      <>
        <a href="index.html">Overview</a>
        <h1>{title}</h1>
        {contest ? (
          <>
            <p class="lead glance-lead">
              {leadersOf(contest)} {defeatsOf(contest)}
            </p>
            <ArmsAtAGlance contest={contest} />
            {description && <p>{description}</p>}
          </>
        ) : (
          <>
            {description && <p>{description}</p>}
            <p class="lead">
              {(isAsPublished && !synthetic && paperFinding(experiment)) ||
                expectedFinding(experiment) ||
                cost ||
                rangeFinding(experiment)}
            </p>
          </>
        )}
        {findings.length > 0 && (
          <ul>
            {findings.map((finding) => (
              <li key={finding}>{finding}</li>
            ))}
          </ul>
        )}
        <p class="aside">
          {statusOf(experiment)} {checks > 0 && <a href="#guarantees">{plural(checks, "guarantee")} checked.</a>}
        </p>
        {contest && <ArmsInDetail contest={contest} />}
        {!contest && (reproduces.length > 0 || methods || expected || experiment.trials[0].parameters.trace) && (
          <h2 id="results">Results</h2>
        )}
        {expected && <Table table={expected} />}
        {methods && <Table table={methods} />}
        <PaperParts experiment={experiment} budget={budget} />
        {!isAsPublished && <SweepFigures experiment={experiment} budget={budget} />}
        <h2 id="numbers">The numbers</h2>
        {contest && contest.cases.length > 1 && <Table table={casesTable(contest, budget)} />}
        <Table table={cellsTable(experiment, budget)} />
        {!isControl && <SampleTrees experiment={experiment} />}
        <Guarantees experiment={experiment} budget={budget} />
        {notes.length > 0 && (
          <>
            <h2 id="notes">Notes</h2>
            <ul>
              {notes.map((note) => (
                <li key={note}>{note}</li>
              ))}
            </ul>
          </>
        )}
        <h2 id="data">Data</h2>
        <DatasetTable id="datasets" title="Datasets, counted from their files" datasets={datasets.slice(0, budget)} />
        <DatasetNotes datasets={datasets} synthetic={synthetic} />
        <ExperimentOrigin experiments={[experiment]} />
      </>
    );
  };
  return { name, title, synthetic, body };
}

function paperTablesOf(experiment: Experiment): Comparison[][] {
  return byTable(compareWithPaper([experiment])).filter(
    (cells) =>
      experiment.manifest.reproduces.some((part) => part === `table-${cells[0].published.table}`) &&
      cells.some(({ cell }) => cell),
  );
}

function paperFinding(experiment: Experiment): string | undefined {
  const { reproduces } = experiment.manifest;
  if (reproduces.includes("chance")) return chanceFinding(experiment);
  if (reproduces.includes("random-tree")) return randomTreeFinding(experiment);
  if (reproduces.includes("unfairness")) return unfairnessClaim(experiment).finding;
  if (reproduces.includes("runtime") || reproduces.includes("table-9")) return practicalityClaim(experiment).finding;
  const cells = paperTablesOf(experiment).flat();
  const matches = cells.filter(({ verdict }) => verdict === "matches").length;
  return cells.length > 0 ? `${matches} of the ${cells.length} published cells match.` : undefined;
}

function PaperParts({ experiment, budget }: { experiment: Experiment; budget: number }): JSX.Element {
  const { reproduces, synthetic } = experiment.manifest;
  const runtime = reproduces.includes("runtime") && runtimeOf(experiment);
  return (
    <>
      {paperTablesOf(experiment).map((cells) => (
        <section key={cells[0].published.table}>
          <Table table={paperTable(cells, synthetic)} />
          <Figure
            charts={paperTableCharts(cells, synthetic)}
            caption={`Lines are our means, and bands span our seeds.${synthetic ? "" : " Crosses are the paper's means."}`}
          />
        </section>
      ))}
      <Figure
        charts={swapCharts(experiment, budget)}
        caption="A line for each seed, with a mark every hundred swaps."
      />
      {runtime && <Figure charts={[runtimeChart(runtime)]} caption={runtimeCaption(runtime)} />}
      {reproduces.includes("chance") && <AgainstChance experiment={experiment} />}
      {reproduces.includes("unfairness") && <Unfairness experiment={experiment} budget={budget} />}
    </>
  );
}
