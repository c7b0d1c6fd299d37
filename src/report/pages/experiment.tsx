// An experiment's page has the headline, then the picture that answers its question, and then everything else, folded.

import type { JSX } from "preact";
import { type Design, designOf } from "../../results/design.js";
import { contextOf } from "../../results/findings/context.js";
import { guaranteesFinding } from "../../results/findings/guarantees.js";
import { cutHeadlineOf, headlineOf, methodRemarks, statusOf, troublesOf } from "../../results/findings/headline.js";
import { paperHeadline } from "../../results/findings/paper.js";
import { paperTerms } from "../../results/measures.js";
import { type Experiment, isMeasured } from "../../results/results.js";
import { swapCharts } from "../charts/paper.js";
import { DatasetNotes, DatasetTable } from "../parts/datasets.js";
import type { Page } from "../parts/document.js";
import { Figure } from "../parts/figure.js";
import { Guarantees } from "../parts/guarantees.js";
import { ExperimentOrigin } from "../parts/provenance.js";
import { SampleTrees } from "../parts/trees.js";
import { Fold } from "../parts/views.js";
import { ComparisonTables, MethodComparison } from "./comparison.js";
import { DatasetFigures, ExpectedTable } from "./figures.js";
import { PaperParts } from "./paper.js";
import { Sweep, SweepTables } from "./sweep.js";

type Section = (props: { design: Design; budget: number }) => JSX.Element;

function sectionsFor({ numbers, arms, cells }: Design): [answer: Section, details?: Section] {
  if (numbers.length > 0) return cells.some(isMeasured) ? [Sweep, SweepTables] : [SweepTables];
  return arms.length > 1 ? [MethodComparison, ComparisonTables] : [DatasetFigures];
}

export function experimentPage(experiment: Experiment): Page {
  const { name, title, description, synthetic, datasets, notes = [] } = experiment.manifest;
  const design = designOf(experiment);
  const [Answer, Details] = sectionsFor(design);
  const isPaperFirst = paperHeadline(experiment, design) !== undefined;
  const guarantees = guaranteesFinding(experiment);
  const opensWithGuarantees = guarantees && experiment.manifest.opensWith;
  const cutHeadline = cutHeadlineOf(experiment, design);
  const remarks = [...methodRemarks(experiment), ...notes];
  const body = (budget: number): JSX.Element => {
    const answer = <Answer design={design} budget={budget} />;
    const paper = (
      <>
        <PaperParts experiment={experiment} budget={budget}>
          <p class="aside terms">{paperTerms(design)}</p>
        </PaperParts>
        <Figure
          charts={swapCharts(experiment, budget)}
          caption="A line for each seed, with a mark every hundred swaps. d(V) is the sum of all distances."
        />
      </>
    );
    return (
      <>
        <a class="up" href="index.html">
          Overview
        </a>
        <h1>{title}</h1>
        {troublesOf(experiment).map((line) => (
          <p key={line} class="banner">
            {line}
          </p>
        ))}
        <p class="lead">{headlineOf(experiment, design)}</p>
        {cutHeadline && <p class="lead of-cut">{cutHeadline}</p>}
        <p class="aside context">{contextOf(experiment, design)}</p>
        <ExpectedTable experiment={experiment} />
        {opensWithGuarantees && <Guarantees experiment={experiment} budget={budget} />}
        {isPaperFirst && paper}
        {!(isPaperFirst && Details) && answer}
        <p>
          {description} <span class="aside">{statusOf(experiment)}</span>
        </p>
        {!isPaperFirst && paper}
        {Details &&
          (isPaperFirst ? (
            <Fold title="By the audited score">
              {answer}
              <Details design={design} budget={budget} />
            </Fold>
          ) : (
            <Details design={design} budget={budget} />
          ))}
        {remarks.length > 0 && (
          <Fold title="Notes" isOpen={remarks.length <= 6}>
            <ul>
              {remarks.map((remark) => (
                <li key={remark}>{remark}</li>
              ))}
            </ul>
          </Fold>
        )}
        <SampleTrees experiment={experiment} />
        {guarantees && !opensWithGuarantees && (
          <Fold title="The paper's guarantees">
            <p>{guarantees}</p>
            <Guarantees experiment={experiment} budget={budget} />
          </Fold>
        )}
        <Fold title="The data">
          <DatasetTable id="datasets" title="Datasets, counted from their files" datasets={datasets.slice(0, budget)} />
          <DatasetNotes datasets={datasets} synthetic={synthetic} />
        </Fold>
        <ExperimentOrigin experiments={[experiment]} />
      </>
    );
  };
  return { name, title, synthetic, body };
}
